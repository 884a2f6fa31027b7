//! Each distribution's conventions: what `--target` supplies.

use super::product::{APACHE, LIBREOFFICE, Product};
use super::shipped::{self, Maker};
use super::{Platform, System};
use crate::base::error::Refusal;
use crate::base::layout::{self, Layout};
use crate::base::suggest;

/// The package manager that takes a package.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Family {
    Rpm,
    Deb,
}

/// In its texts, `{series}` stands for the first two parts of the office's version.
pub(crate) struct Preset {
    pub name: &'static str,
    pub product: &'static Product,
    pub layout: &'static Layout,
    /// The one system that it is for. `None` if it leaves that to the platform and the formats.
    pub system: Option<System>,
    /// The only kind of package that the distribution has. `None` if it has both.
    pub family: Option<Family>,
    /// No format is its package. Its `family` only says how its paths and needs are worked out.
    pub uses_pacman: bool,
    /// The office's root.
    pub prefix: &'static str,
    /// The office's root on 32-bit processors, where that differs.
    pub prefix_32: Option<&'static str>,
    /// Put before each package's name.
    pub name_prefix: &'static str,
    /// The packages that hold the office. Any one will do.
    pub office: &'static [&'static str],
    /// Their epoch, from each office version on. With none, their versions are not the
    /// office's, and the dependency has no minimum.
    pub epochs: &'static [(&'static str, u32)],
    /// Whose own extensions that office may have.
    pub maker: Option<&'static Maker>,
    /// What extensions with such code also need. Empty where no package is known.
    pub python: &'static [&'static str],
    pub python_macros: &'static [&'static str],
    pub java: &'static [&'static str],
    /// In place of `java`, for the release `{least}` or later.
    pub java_from: &'static [&'static str],
    /// A long-term Java `{release}` that does not answer to those names, and will do as well.
    pub other_java: Option<&'static str>,
    /// The Python `{least}`, and not the release `{next}` after it.
    pub python_of: &'static [&'static str],
    /// For an `{application}`, such as `calc`.
    pub application: &'static [&'static str],
}

const FEDORA: Preset = Preset {
    name: "fedora",
    product: &LIBREOFFICE,
    layout: &layout::USUAL,
    system: None,
    family: Some(Family::Rpm),
    uses_pacman: false,
    prefix: "/usr/lib64/libreoffice",
    prefix_32: Some("/usr/lib/libreoffice"),
    name_prefix: "libreoffice-",
    office: &["libreoffice-core"],
    epochs: &[("0", 1)],
    maker: Some(&shipped::FEDORA),
    // With no version, rpmlint takes each `libreoffice-…` for a library, and gives an error.
    python: &["libreoffice-pyuno >= 1:3.3"],
    python_macros: &["libreoffice-pyuno >= 1:3.3"],
    java: &["java-headless"],
    java_from: &["java-headless >= 1:{least}"],
    // On RHEL, only the default JDK provides `java-headless`.
    other_java: Some("java-{release}-headless"),
    python_of: &["python(abi) = {least}"],
    application: &["libreoffice-{application} >= 1:3.3"],
};

const OPENSUSE: Preset = Preset {
    name: "opensuse",
    office: &["libreoffice"],
    epochs: &[("0", 0)],
    maker: Some(&shipped::OPENSUSE),
    python: &["libreoffice-pyuno >= 3.3"],
    python_macros: &["libreoffice-pyuno >= 3.3"],
    application: &["libreoffice-{application} >= 3.3"],
    other_java: None,
    java: &["jre"],
    java_from: &["jre >= {least}"],
    ..FEDORA
};

const DEBIAN: Preset = Preset {
    name: "debian",
    product: &LIBREOFFICE,
    layout: &layout::USUAL,
    system: None,
    family: Some(Family::Deb),
    uses_pacman: false,
    prefix: "/usr/lib/libreoffice",
    prefix_32: None,
    name_prefix: "libreoffice-",
    office: &["libreoffice-core", "libreoffice-core-nogui"],
    epochs: &[("0", 1), ("7.5", 4)],
    maker: Some(&shipped::DEBIAN),
    python: &["python3", "python3-uno"],
    python_macros: &["python3", "libreoffice-script-provider-python"],
    // A JRE with windows depends on its headless part, and so meets these too.
    java: &[
        "libreoffice-java-common",
        "default-jre-headless | java-runtime-headless | java8-runtime-headless",
    ],
    java_from: &[
        "libreoffice-java-common",
        "default-jre-headless >= 2:1.{least} | java-runtime-headless >= {least} | java{least}-runtime-headless",
    ],
    other_java: None,
    python_of: &["python3 >= {least}", "python3 < {next}"],
    // apt installs the first alternative, even if it must remove the office for it. The first line
    // asks nothing more than the second, and makes apt choose the twin of the office that is there.
    application: &[
        "libreoffice-{application}-nogui | libreoffice-core",
        "libreoffice-{application} | libreoffice-{application}-nogui",
    ],
};

const ARCH: Preset = Preset {
    name: "arch",
    uses_pacman: true,
    // `libreoffice-fresh` and `libreoffice-still` each hold the whole office, and provide this
    // name with no version.
    office: &["libreoffice"],
    epochs: &[],
    maker: Some(&shipped::ARCH),
    python: &["python"],
    python_macros: &["python"],
    java: &["java-runtime"],
    java_from: &["java-runtime >= {least}"],
    python_of: &["python >= {least}", "python < {next}"],
    application: &["libreoffice"],
    ..DEBIAN
};

const TDF: Preset = Preset {
    name: "tdf",
    product: &LIBREOFFICE,
    layout: &layout::USUAL,
    system: None,
    family: None,
    uses_pacman: false,
    prefix: "/opt/libreoffice{series}",
    prefix_32: None,
    name_prefix: "libobasis{series}-extension-",
    office: &["libobasis{series}-core"],
    epochs: &[("0", 0)],
    maker: Some(&shipped::DOCUMENT_FOUNDATION),
    python: &["libobasis{series}-pyuno"],
    // The provider does not require the loader.
    python_macros: &[
        "libobasis{series}-pyuno",
        "libobasis{series}-python-script-provider",
    ],
    // These offices bring their own Python, and take any Java that the machine has.
    java: &[],
    java_from: &[],
    other_java: None,
    python_of: &[],
    application: &["libobasis{series}-{application}"],
};

const APACHE_OPENOFFICE: Preset = Preset {
    name: "apache",
    product: &APACHE,
    prefix: "/opt/openoffice4",
    name_prefix: "openoffice-",
    office: &["openoffice-core01"],
    epochs: &[],
    maker: None,
    python: &["openoffice-pyuno"],
    python_macros: &["openoffice-pyuno"],
    application: &["openoffice-{application}"],
    ..TDF
};

const COLLABORA: Preset = Preset {
    name: "collabora",
    prefix: "/opt/collaboraoffice",
    name_prefix: "collaboraofficebasis-extension-",
    office: &["collaboraofficebasis-core"],
    maker: Some(&shipped::COLLABORA),
    python: &["collaboraofficebasis-pyuno"],
    python_macros: &[
        "collaboraofficebasis-pyuno",
        "collaboraofficebasis-python-script-provider",
    ],
    application: &["collaboraofficebasis-{application}"],
    ..TDF
};

/// The office runs in a sandbox, which no package of the host but Flatpak itself concerns.
const FLATPAK: Preset = Preset {
    name: "flatpak",
    layout: &layout::FLATPAK,
    system: Some(System::Linux),
    prefix: "/var/lib/flatpak",
    name_prefix: "libreoffice-flatpak-",
    office: &["flatpak"],
    epochs: &[],
    // Add-ons are mounted in place of the office's own extensions.
    maker: None,
    ..TDF
};

/// No format of this system is a package, so only the layout and the prefix count.
const MACOS: Preset = Preset {
    name: "macos",
    layout: &layout::BUNDLE,
    system: Some(System::MacOs),
    prefix: "/Applications/LibreOffice.app",
    ..TDF
};

const PRESETS: &[&Preset] = &[
    &APACHE_OPENOFFICE,
    &ARCH,
    &COLLABORA,
    &DEBIAN,
    &FEDORA,
    &FLATPAK,
    &MACOS,
    &OPENSUSE,
    &TDF,
];

impl Preset {
    /// Whose paths a package has when no preset is given.
    pub(crate) fn usual_for(family: Family) -> &'static Self {
        match family {
            Family::Rpm => &FEDORA,
            Family::Deb => &DEBIAN,
        }
    }

    /// The office's root. It can still hold `{series}`.
    pub(crate) fn prefix_on(&self, platform: Platform) -> &'static str {
        let other = self.prefix_32.filter(|_| !platform.is_64_bit());
        other.unwrap_or(self.prefix)
    }

    pub(crate) fn all() -> impl Iterator<Item = &'static Self> + Clone {
        PRESETS.iter().copied()
    }

    /// A vendor's packages come in both families, and bring their own Python. The Flatpak has that
    /// of its runtime.
    pub(crate) fn has_the_systems_python(&self) -> bool {
        self.family.is_some()
    }

    /// Whether a package of this name is for an office that no distribution packages.
    pub(crate) fn is_a_vendors_name(package: &str) -> bool {
        let vendors = Self::all().filter(|preset| preset.family.is_none());
        let mut starts = vendors.filter_map(|preset| preset.name_prefix.split('{').next());
        starts.any(|start| package.starts_with(start))
    }

    pub(crate) fn named(name: &str) -> Result<&'static Self, Refusal> {
        let found = Self::all().find(|preset| preset.name == name);
        found.ok_or_else(|| suggest::unknown("preset", name, Self::all().map(|it| it.name)))
    }
}
