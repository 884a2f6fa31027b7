//! The office's Flatpak, as its host sees it.

use std::path::{Path, PathBuf};

use super::error::{Error, Result};
use super::shown::Shown;

pub(crate) const ID: &str = "org.libreoffice.LibreOffice";

/// The application, at `<installation>/app/<ID>/<architecture>/<branch>/<commit>`.
pub(crate) struct Deployment {
    pub installation: PathBuf,
    /// `<architecture>/<branch>`, which its add-ons have too.
    pub variant: PathBuf,
}

impl Deployment {
    pub(crate) fn around(root: &Path) -> Option<Self> {
        let root = root.canonicalize().ok()?;
        let application = (root.ancestors()).find(|it| it.ends_with(Path::new("app").join(ID)))?;
        Some(Self {
            installation: application.ancestors().nth(2)?.to_owned(),
            variant: root
                .strip_prefix(application)
                .ok()?
                .iter()
                .take(2)
                .collect(),
        })
    }
}

/// For a command that works on an office's own folder, which add-ons hide and updates replace.
pub(crate) fn refuse(root: &Path, help: &str) -> Result<()> {
    if Deployment::around(root).is_none() {
        return Ok(());
    }
    let message = format!(
        "{} is the Flatpak, whose bundled extensions are add-ons that lie elsewhere",
        root.shown()
    );
    Err(Error::usage(message, help))
}
