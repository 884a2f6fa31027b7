//! What a Mach-O library calls itself.

use super::terminated;
use crate::extension::binary::{MACH_O, MACH_O_UNIVERSAL, Order, first_part, tail};

pub(crate) struct InstallName {
    /// Such as `@rpath/libz.1.dylib`.
    pub path: String,
    /// `None` if the linker was given none.
    pub current_version: Option<String>,
}

impl InstallName {
    /// Of a universal file, the first part counts. A program or a plug-in has none.
    pub(crate) fn parse(file: &[u8]) -> Option<Self> {
        const ID_DYLIB: u64 = 0xd;
        let image = match file.starts_with(&MACH_O_UNIVERSAL) {
            true => tail(file, first_part(file)?)?,
            false => file,
        };
        let number = |at| Order::Little.number(image, at, 4);
        let magic = image.first_chunk().filter(|magic| MACH_O.contains(magic))?;
        let mut command = if *magic == MACH_O[0] { 32 } else { 28 };
        for _ in 0..number(16)? {
            if number(command)? == ID_DYLIB {
                let path = terminated(tail(image, command + number(command + 8)?)?)?;
                let version = number(command + 16)?;
                let (major, minor, patch) = (version >> 16, version >> 8 & 0xff, version & 0xff);
                return Some(Self {
                    path: String::from_utf8_lossy(path).into_owned(),
                    current_version: (version != 0).then(|| format!("{major}.{minor}.{patch}")),
                });
            }
            command += number(command + 4).filter(|&size| size >= 8)?;
        }
        None
    }
}
