//! Where an office keeps its extensions, programs and registry.

use std::path::{Path, PathBuf};

use super::error::{Error, IoContext, Result};
use super::shown::Shown;

/// Each path is relative to the office's root, with `/` between its parts.
#[derive(Debug)]
pub(crate) struct Layout {
    /// The bundled extensions.
    pub extensions: &'static str,
    /// What `unopkg add --shared` installed.
    pub shared_cache: &'static str,
    pub programs: &'static str,
    /// The name, in `programs`, of the office itself, and not of a script that starts it.
    pub program: &'static str,
    /// The office's own configuration: `*.xcd`.
    pub registry: &'static str,
    /// Lists of the office's own UNO services: files, or folders of them.
    pub services: &'static [&'static str],
    /// The office's own Basic libraries.
    pub basic: &'static str,
    /// Where a Python that comes with the office has its version in a name.
    pub python: &'static str,
    /// Whether `extensions` holds Flatpak's add-ons, and not the directories themselves.
    pub has_add_ons: bool,
}

/// On Linux and Windows, and in a staging tree.
pub(crate) const USUAL: Layout = Layout {
    extensions: "share/extensions",
    shared_cache: "share/uno_packages/cache",
    programs: "program",
    program: "soffice.bin",
    registry: "share/registry",
    services: &["program/services", "program/services.rdb"],
    basic: "share/basic",
    python: "program",
    has_add_ons: false,
};

/// The office's extension point, and the dot that joins a directory's name to it.
pub(crate) const ADD_ON_PREFIX: &str = "org.libreoffice.LibreOffice.BundledExtension.";

/// What is built for the Flatpak. Its root is that of a Flatpak installation, and not the office's:
/// the office sees each add-on as a directory in the usual layout.
pub(crate) const FLATPAK: Layout = Layout {
    extensions: "extension",
    has_add_ons: true,
    ..USUAL
};

/// `LibreOffice.app`, on macOS.
pub(crate) const BUNDLE: Layout = Layout {
    extensions: "Contents/Resources/extensions",
    shared_cache: "Contents/Resources/uno_packages/cache",
    programs: "Contents/MacOS",
    program: "soffice",
    registry: "Contents/Resources/registry",
    services: &[
        "Contents/Resources/services",
        "Contents/Resources/ure/share/misc/services.rdb",
    ],
    basic: "Contents/Resources/basic",
    python: "Contents/Frameworks/LibreOfficePython.framework/Versions",
    has_add_ons: false,
};

/// `OpenOffice.app`, which has the usual folders in `Contents`.
const APACHE_BUNDLE: Layout = Layout {
    extensions: "Contents/share/extensions",
    shared_cache: "Contents/share/uno_packages/cache",
    registry: "Contents/share/registry",
    services: &["Contents/program/services.rdb"],
    basic: "Contents/share/basic",
    python: "Contents/program",
    ..BUNDLE
};

impl Layout {
    /// The layout of the office at this root. For the usual one, it takes a single `stat`.
    pub(crate) fn of(root: &Path) -> &'static Self {
        let has = |path| root.join(path).symlink_metadata().is_ok();
        if !has("Contents") {
            &USUAL
        } else if has(APACHE_BUNDLE.registry) {
            &APACHE_BUNDLE
        } else if has(BUNDLE.programs) || has("Contents/Resources") {
            &BUNDLE
        } else {
            &USUAL
        }
    }

    /// The name, in `extensions`, of what holds this directory. Its receipt is named after that.
    pub(crate) fn entry(&self, directory: &str) -> String {
        let prefix = if self.has_add_ons { ADD_ON_PREFIX } else { "" };
        format!("{prefix}{directory}")
    }

    /// As the running office finds it.
    pub(crate) fn seen_by_the_office(&self) -> &Self {
        if self.has_add_ons { &USUAL } else { self }
    }

    /// The office itself, from its root.
    pub(crate) fn program_path(&self) -> PathBuf {
        Path::new(self.programs).join(self.program)
    }

    fn has_program(&self, root: &Path) -> bool {
        root.join(self.program_path()).exists()
    }

    /// Whether this path, from the root, lies in the top folder of the programs or the extensions.
    fn owns(&self, inner: &Path) -> bool {
        let top = |path: &'static str| path.split('/').next().unwrap_or(path);
        inner.starts_with(top(self.programs)) || inner.starts_with(top(self.extensions))
    }
}

const USUAL_ROOT: &str = if cfg!(windows) {
    r"C:\Program Files\LibreOffice"
} else {
    "/usr/lib/libreoffice"
};

/// Catches the usual slip of naming a folder inside the office.
pub(crate) fn check_root(root: &Path) -> Result<()> {
    let real = root.canonicalize().cannot("read", root)?;
    let extensions = Layout::of(&real).extensions;
    let help = if let Some(office) = office_around(&real) {
        format!("give {}", office.shown())
    } else if !real.is_dir() || real.ends_with(extensions) || real.join(USUAL.program).exists() {
        let extensions = extensions.shown();
        format!("give the folder that holds {extensions}, such as {USUAL_ROOT}")
    } else {
        return Ok(());
    };
    let message = format!("{} is not the root of an office", root.shown());
    Err(Error::usage(message, help))
}

/// Whether it has an office's program, its registry or, as a staging tree has, its extensions.
pub(crate) fn is_office(root: &Path) -> bool {
    let layout = Layout::of(root);
    let script = Path::new(layout.programs).join("soffice");
    let signs = [
        layout.extensions.into(),
        layout.registry.into(),
        layout.program_path(),
        script,
    ];
    (signs.iter()).any(|sign| root.join(sign).symlink_metadata().is_ok())
}

/// For a command that would take any other folder for an office that has lost its extensions.
pub(crate) fn check_office(root: &Path) -> Result<()> {
    check_root(root)?;
    if is_office(root) {
        return Ok(());
    }
    let layout = Layout::of(root);
    let (program, extensions) = (layout.program_path().shown(), layout.extensions.shown());
    Err(Error::usage(
        format!(
            "{} is no office: it has neither {program} nor {extensions}",
            root.shown()
        ),
        format!("give the root of an office, such as {USUAL_ROOT}"),
    ))
}

/// The office of which this is a part, and which would not look for its extensions there.
fn office_around(part: &Path) -> Option<&Path> {
    let own = Layout::of(part);
    if own.has_program(part) {
        return None;
    }
    part.ancestors().skip(1).find(|root| {
        let layout = Layout::of(root);
        let is_bundle = layout.extensions != USUAL.extensions;
        let is_office =
            is_bundle || layout.has_program(root) || root.join(layout.extensions).exists();
        is_office
            && part.strip_prefix(root).is_ok_and(|it| layout.owns(it))
            && root.join(layout.extensions) != part.join(own.extensions)
    })
}
