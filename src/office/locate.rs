//! Finds the machine's office, and the caller's profile in it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::program::has_programs;
use super::rights::{Account, is_root};
use crate::base::error::{Error, Result};
use crate::base::flatpak::ID as FLATPAK;
use crate::base::folder::entries;
use crate::base::layout::Layout;
use crate::base::shown::Shown;
use crate::extension::url;
use crate::extension::version::Version;

/// Where [`office`] looks, for a message.
pub(crate) const PLACES: &str = "on PATH, or in a usual place";

/// The office on `PATH`, or else the first in a usual place.
pub(crate) fn office() -> Option<PathBuf> {
    on_path().or_else(|| usual_places().into_iter().find(|root| has_programs(root)))
}

fn on_path() -> Option<PathBuf> {
    const NAMES: [&str; 3] = ["soffice", "libreoffice", "soffice.exe"];
    let root_of = |program: PathBuf| {
        let real = program.canonicalize().ok()?;
        Some(real.ancestors().find(|root| has_programs(root))?.to_owned())
    };
    env::split_paths(&env::var_os("PATH")?)
        .flat_map(|folder| NAMES.map(|name| folder.join(name)))
        .find_map(root_of)
}

fn usual_places() -> Vec<PathBuf> {
    let home = Caller::find().map(|caller| caller.home);
    let mut shelves = Vec::new();
    if cfg!(windows) {
        shelves.extend(
            ["ProgramFiles", "ProgramFiles(x86)"]
                .into_iter()
                .filter_map(variable),
        );
    } else if cfg!(target_os = "macos") {
        shelves.push("/Applications".into());
        shelves.extend(home.iter().map(|home| home.join("Applications")));
    } else {
        shelves.extend(["/usr/lib64", "/usr/lib", "/usr/local/lib", "/opt"].map(PathBuf::from));
        shelves.push("/snap/libreoffice/current/lib".into());
        let files = format!("app/{FLATPAK}/current/active/files");
        shelves.extend(flatpaks().iter().map(|top| top.join(&files)));
    }
    shelves.iter().flat_map(|shelf| offices_in(shelf)).collect()
}

/// The caller's installation of Flatpak, and then the system's.
pub(crate) fn flatpaks() -> Vec<PathBuf> {
    let usual = || Some(Caller::find()?.home.join(".local/share/flatpak"));
    let own = variable("FLATPAK_USER_DIR").or_else(usual);
    let system = variable("FLATPAK_SYSTEM_DIR").unwrap_or("/var/lib/flatpak".into());
    own.into_iter().chain([system]).collect()
}

/// LibreOffice first, and of one product the newest, where the folder's name has a version.
fn offices_in(shelf: &Path) -> Vec<PathBuf> {
    const PRODUCTS: [&str; 4] = [
        "libreoffice",
        "collaboraoffice",
        "collabora office",
        "openoffice",
    ];
    let rank = |path: PathBuf| {
        let name = path.file_name()?.to_str()?.to_lowercase();
        let product = PRODUCTS.iter().position(|start| name.starts_with(start))?;
        let version = name.trim_matches(|character: char| !character.is_ascii_digit());
        Some((product, Version::new(version), path))
    };
    let mut found = Vec::from_iter(entries(shelf).filter_map(rank));
    found.sort_by(|a, b| (a.0.cmp(&b.0).then(b.1.compare(&a.1))).then(a.2.cmp(&b.2)));
    found.into_iter().map(|(.., path)| path).collect()
}

/// Where this office keeps the profile of the caller or, under `sudo`, of who called that.
pub(crate) fn own_profile(root: &Path) -> Result<PathBuf> {
    let unknown = |why: &str| {
        let message = format!("cannot tell where your profile is: {why}");
        Error::usage(message, "give its folder after --profile")
    };
    let (origin, setting) = user_installation(root).ok_or_else(|| {
        unknown(&format!(
            "{} has no `bootstraprc` that says so",
            root.shown()
        ))
    })?;
    let (start, rest) = setting.split_once('/').unwrap_or((&setting, ""));
    let caller = || Caller::find().ok_or_else(|| unknown("your home folder is not known"));
    let base = match start.replace(['{', '}'], "").as_str() {
        _ if rest.contains('$') => None,
        // Apache OpenOffice means the home folder by this name.
        "$SYSUSERCONFIG" if rest.starts_with('.') => Some(caller()?.home),
        "$SYSUSERCONFIG" => Some(caller()?.configuration(root)),
        "$SYSUSERHOME" => Some(caller()?.home),
        "$ORIGIN" => Some(origin),
        "file:" => Some(if cfg!(windows) { "" } else { "/" }.into()),
        _ => None,
    };
    let base = base.ok_or_else(|| unknown(&format!("the office has it at `{setting}`")))?;
    let profile = base.join(url::decode(rest.trim_start_matches('/')));
    match profile.try_exists() {
        Ok(false) => Err(Error::usage(
            format!("you have no profile: {} does not exist", profile.shown()),
            "start the office once, or give another user's profile after --profile",
        )),
        _ => Ok(profile),
    }
}

/// The setting, and the folder of the file that has it. The environment overrules that file.
fn user_installation(root: &Path) -> Option<(PathBuf, String)> {
    const KEY: &str = "UserInstallation";
    let programs = root.join(Layout::of(root).programs);
    if let Ok(setting) = env::var(KEY) {
        return Some((programs, setting));
    }
    let files = ["bootstraprc", "bootstrap.ini", "../Resources/bootstraprc"];
    files.into_iter().find_map(|name| {
        let file = programs.join(name);
        let text = String::from_utf8_lossy(&fs::read(&file).ok()?).into_owned();
        let mut settings = text.lines().filter_map(|line| line.split_once('='));
        let (_, value) = settings.find(|(key, _)| key.trim() == KEY)?;
        Some((file.parent()?.to_owned(), value.trim().to_owned()))
    })
}

struct Caller {
    home: PathBuf,
    uses_sudo: bool,
}

impl Caller {
    fn find() -> Option<Self> {
        let name = env::var("SUDO_USER").ok().filter(|_| is_root());
        let home = match &name {
            Some(name) => variable("SUDO_HOME").or_else(|| home_of(name)),
            None => env::home_dir(),
        };
        Some(Self {
            home: home?,
            uses_sudo: name.is_some(),
        })
    }

    /// What the office means by `$SYSUSERCONFIG`.
    fn configuration(&self, root: &Path) -> PathBuf {
        let root = root.canonicalize().unwrap_or_default();
        let usual = |folder: &str| self.home.join(folder);
        if cfg!(windows) {
            variable("APPDATA").unwrap_or_else(|| usual("AppData/Roaming"))
        } else if cfg!(target_os = "macos") {
            usual("Library/Application Support")
        } else if root.iter().any(|name| name == FLATPAK) {
            usual(&format!(".var/app/{FLATPAK}/config"))
        } else if root.starts_with("/snap/libreoffice") {
            usual("snap/libreoffice/current/.config")
        } else {
            // Under `sudo` it may be root's.
            let is_own = |folder: &PathBuf| !self.uses_sudo || folder.starts_with(&self.home);
            (variable("XDG_CONFIG_HOME").filter(is_own)).unwrap_or_else(|| usual(".config"))
        }
    }
}

fn variable(name: &str) -> Option<PathBuf> {
    let value = env::var_os(name).filter(|value| !value.is_empty());
    value.map(PathBuf::from)
}

fn home_of(name: &str) -> Option<PathBuf> {
    let listed = Account::find(|account| account.name == name).map(|account| account.home);
    let usual = ["/home", "/Users"].map(|homes| Path::new(homes).join(name));
    listed.or_else(|| usual.into_iter().find(|home| home.is_dir()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_libreoffice_comes_first() {
        let shelf = tempfile::tempdir().unwrap();
        let expected = [
            "libreoffice25.2",
            "libreoffice7.6",
            "libreoffice",
            "openoffice4",
        ];
        for name in expected.iter().chain(&["other"]) {
            fs::create_dir(shelf.path().join(name)).unwrap();
        }
        let found = offices_in(shelf.path());
        assert_eq!(found, expected.map(|name| shelf.path().join(name)));
    }
}
