//! The temporary folder in which an office is tried. All that the office writes goes there.

use std::path::{Path, PathBuf};
use std::{env, fs};

use tempfile::TempDir;

use crate::base::error::{IoContext, Result};
use crate::disk::files::create_folder;

pub(crate) struct Stage {
    root: PathBuf,
    _removed_on_drop: TempDir,
}

impl Stage {
    /// With no extension, and no profile.
    pub(crate) fn new() -> Result<Self> {
        let folder = tempfile::Builder::new()
            .prefix("oxtpack-verify-")
            .tempdir()
            .cannot("create a folder in", &env::temp_dir())?;
        let stage = Self {
            root: folder.path().canonicalize().cannot("read", folder.path())?,
            _removed_on_drop: folder,
        };
        create_folder(&stage.extensions())?;
        create_folder(&stage.wings())?;
        Ok(stage)
    }

    /// The office's home, and its folder for temporary files.
    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    /// What the office takes for its bundled extensions.
    pub(crate) fn extensions(&self) -> PathBuf {
        self.root.join("extensions")
    }

    /// The folder that holds `user`.
    pub(crate) fn profile(&self) -> PathBuf {
        self.root.join("profile")
    }

    /// What the office takes for its cache of shared extensions.
    pub(crate) fn shared_cache(&self) -> PathBuf {
        self.root.join("shared")
    }

    /// Where extensions wait that the office is not to see.
    fn wings(&self) -> PathBuf {
        self.root.join("wings")
    }

    /// Shows an extension's directory to the office, or hides it.
    pub(super) fn show(&self, directory: &str, is_shown: bool) -> Result<()> {
        let (shown, hidden) = (self.extensions(), self.wings());
        let (from, to) = match is_shown {
            true => (hidden.join(directory), shown.join(directory)),
            false => (shown.join(directory), hidden.join(directory)),
        };
        fs::rename(&from, to).if_exists("move", &from).map(drop)
    }

    /// Begins a new profile. 7.4 and 25.2 test their graphics at each start until a profile has
    /// seen their version, which takes several times as long as the rest.
    pub(super) fn renew_profile(&self) -> Result<()> {
        const SEEN: &str = "<oor:items xmlns:oor='http://openoffice.org/2001/registry'>\
            <item oor:path='/org.openoffice.Setup/Product'>\
            <prop oor:name='ooSetupLastVersion'><value>999.9</value></prop></item></oor:items>";
        self.forget_profile()?;
        let user = self.profile().join("user");
        fs::create_dir_all(&user).cannot("create", &user)?;
        let settings = user.join("registrymodifications.xcu");
        fs::write(&settings, SEEN).cannot("write", &settings)
    }

    pub(super) fn forget_profile(&self) -> Result<()> {
        let profile = self.profile();
        fs::remove_dir_all(&profile)
            .if_exists("remove", &profile)
            .map(drop)
    }
}
