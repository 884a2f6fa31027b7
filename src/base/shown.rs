//! Paths as people read them. The program includes this file too, so it uses nothing else.

use std::path::Path;

/// Takes the place of `Path::display`, which on Windows shows both separators in a path that was
/// joined from parts, and `\\?\` before a canonical one.
pub(crate) trait Shown {
    fn shown(&self) -> String;
}

impl<P: AsRef<Path> + ?Sized> Shown for P {
    fn shown(&self) -> String {
        let text = self.as_ref().to_string_lossy();
        if !cfg!(windows) {
            return text.into_owned();
        }
        let text = text.replace('/', r"\");
        match text.strip_prefix(r"\\?\") {
            Some(share) if share.starts_with(r"UNC\") => share.replacen("UNC", r"\", 1),
            Some(drive) if drive.get(1..2) == Some(":") => drive.to_owned(),
            _ => text,
        }
    }
}
