//! Native libraries and programs. No registry names them, so none has a package URL.

use super::identity::{as_name, as_version};
use super::{Identity, Library, LibraryKind, Place};
use crate::extension::binary::{Binary, Format};
use crate::extension::has_suffix;
use crate::extension::native::install_name::InstallName;
use crate::extension::native::library::soname;
use crate::extension::native::version_info::VersionInfo;
use crate::source::file_name;

pub(crate) fn has_native_suffix(path: &str) -> bool {
    const SUFFIXES: [&str; 6] = [".so", ".dll", ".exe", ".pyd", ".dylib", ".jnilib"];
    let unnumbered = path.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    SUFFIXES.iter().any(|suffix| has_suffix(path, suffix))
        || (unnumbered.ends_with(".so") && path[unnumbered.len()..].starts_with('.'))
}

pub(crate) fn binary(place: &Place, path: &str) -> Option<Library> {
    let file = place.load(path);
    let stated = file.bytes.and_then(|bytes| identify(&bytes, path));
    let identity = stated.unwrap_or_else(|| Identity::of_file(path));
    place.library(LibraryKind::Native, identity, path, file.sha256)
}

fn identify(bytes: &[u8], path: &str) -> Option<Identity> {
    match Binary::parse(bytes)?.format {
        // The number in a soname counts changes of the interface, and is no release's.
        Format::Elf => Some(Identity::new(as_name(&soname(bytes)?)?, None)),
        Format::Pe => Some(windows(&VersionInfo::parse(bytes)?, path)),
        Format::MachO => {
            let own = InstallName::parse(bytes)?;
            let name = as_name(file_name(&own.path))?;
            Some(Identity::new(name, own.current_version.as_deref()))
        }
    }
}

/// A product's version goes with the product's name, and a file's with the file's.
fn windows(info: &VersionInfo, path: &str) -> Identity {
    let version = |key| info.text(key).filter(|text| as_version(text).is_some());
    let product = info.text("ProductName").unwrap_or_default();
    if let (Some(name), Some(version)) = (as_name(&product), version("ProductVersion")) {
        return Identity::new(name, Some(&version));
    }
    let version = version("FileVersion").or_else(|| info.file_version());
    Identity::new(file_name(path), version.as_deref())
}
