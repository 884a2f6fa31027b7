//! Operating systems, and the file names that they take.

use crate::extension::binary;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum System {
    Linux,
    Windows,
    MacOs,
    /// The BSDs, Solaris and AIX. OS/2 is counted here too.
    OtherUnix,
}

impl System {
    /// The one that this program runs on.
    pub(crate) const HOST: Self = if cfg!(target_os = "linux") {
        Self::Linux
    } else if cfg!(windows) {
        Self::Windows
    } else if cfg!(target_os = "macos") {
        Self::MacOs
    } else {
        Self::OtherUnix
    };

    pub(crate) fn binary_format(self) -> binary::Format {
        match self {
            Self::Linux | Self::OtherUnix => binary::Format::Elf,
            Self::Windows => binary::Format::Pe,
            Self::MacOs => binary::Format::MachO,
        }
    }

    pub(crate) fn library_ending(self) -> &'static str {
        match self {
            Self::Linux | Self::OtherUnix => ".so",
            Self::Windows => ".dll",
            Self::MacOs => ".dylib",
        }
    }
}

/// Why Windows cannot hold this name.
pub(crate) fn windows_fault(name: &str) -> Option<&'static str> {
    if name.contains(|c: char| c < ' ' || "<>:\"|?*".contains(c)) {
        Some("has a control character or one of `< > : \" | ? *`")
    } else if name.ends_with(['.', ' ']) {
        Some("ends in a dot or a space")
    } else if is_windows_device(name) {
        Some("is that of a device on Windows")
    } else {
        None
    }
}

fn is_windows_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end();
    matches!(
        stem.to_ascii_uppercase().as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'0'..=b'9']
            | [b'L', b'P', b'T', b'0'..=b'9']
    )
}
