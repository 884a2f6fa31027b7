//! What each office does, as data. Another version that behaves differently is one more entry.

use super::{OfficeVersion, PlatformSet};

pub(crate) struct Product {
    pub name: &'static str,
    /// As its own configuration calls it.
    pub short_name: &'static str,
    /// Its usual folder in `Program Files`.
    pub windows_folder: &'static str,
    /// Under `HKLM`. Its default value is the office's program folder.
    pub registry_key: &'static str,
    /// How many parts the version of one release has.
    pub version_parts: usize,
    /// Tokens that only other products know.
    foreign_platforms: &'static [&'static str],
    /// It completes "it is an office which …".
    pub why_not_startable: Option<&'static str>,
    /// Oldest first. The first stands for an office of unknown version, which also gets a
    /// warning for what a later one refuses.
    behaviours: &'static [Behaviour],
}

/// How an office treats bundled extensions, from one version on.
pub(crate) struct Behaviour {
    since: &'static str,
    /// What `OpenOffice.org-minimal-version` and `-maximal-version` are compared with. An office
    /// that knows no LibreOffice versions takes its own, and this is its series if none is given.
    pub openoffice_version: &'static str,
    /// If so, a `LibreOffice-minimal-version` also cancels the OpenOffice.org bounds.
    pub knows_libreoffice_versions: bool,
    pub obsolete: &'static [Obsolete],
    /// Those that a `.components` file may have in LibreOffice, and not here.
    pub foreign_component_attributes: &'static [&'static str],
    pub takes_percent_in_identity: bool,
    pub is_fatal_in_directory: fn(&char) -> bool,
    /// It takes a directory with such an ending, or that of a native library, for a component.
    pub component_endings: &'static [&'static str],
    /// Python can import a service or a singleton, as it does a type.
    pub imports_services: bool,
    /// It reads no manifest that declares a version other than 1.x.
    pub checks_manifest_xml_version: bool,
    /// A Basic block ends only at its own closer.
    pub checks_basic_closers: bool,
    /// The URL of a default template may begin with `%origin%`.
    pub expands_default_template: bool,
}

/// Something that older releases take, and newer ones refuse.
pub(crate) struct Tightening {
    /// The first release that was seen to refuse it, such as `LibreOffice 25.2.3`.
    pub release: String,
    /// `None` if the target's version is unknown.
    pub applies: Option<bool>,
}

/// Releases to which the office's own configuration adds a dependency that is never met.
pub(crate) struct Obsolete {
    pub title: &'static str,
    pub identifier_prefix: &'static str,
    pub versions: &'static [&'static str],
}

/// Observed with LibreOffice 7.4.7.
const PORTABLE: Behaviour = Behaviour {
    since: "0",
    openoffice_version: "4.1",
    knows_libreoffice_versions: true,
    obsolete: &[Obsolete {
        title: "the Presenter Console",
        identifier_prefix: "com.sun.PresenterScreen-",
        versions: &["1.0", "1.0.1", "1.0.2", "1.0.3"],
    }],
    foreign_component_attributes: &[],
    takes_percent_in_identity: false,
    is_fatal_in_directory: |&c| !c.is_ascii_graphic() || "%#;?[]{}\\\"^<>`|".contains(c),
    component_endings: &[".py", ".jar", ".rdb"],
    imports_services: false,
    checks_manifest_xml_version: false,
    checks_basic_closers: false,
    expands_default_template: false,
};

/// Observed with LibreOffice 25.2.3. Which release since 7.4.7 made the change is not known.
const SINCE_25_2: Behaviour = Behaviour {
    since: "25.2.3",
    checks_manifest_xml_version: true,
    expands_default_template: true,
    ..PORTABLE
};

/// Observed with LibreOffice 26.8.3. Which release since 25.2.3 made the change is not known.
const SINCE_26_8: Behaviour = Behaviour {
    since: "26.8.3",
    obsolete: &[],
    takes_percent_in_identity: true,
    is_fatal_in_directory: |_| false,
    imports_services: true,
    checks_basic_closers: true,
    ..SINCE_25_2
};

pub(crate) const LIBREOFFICE: Product = Product {
    name: "LibreOffice",
    short_name: "LibreOffice",
    windows_folder: "LibreOffice",
    registry_key: r"SOFTWARE\LibreOffice\UNO\InstallPath",
    version_parts: 4,
    foreign_platforms: &["macosx_x86", "macosx_powerpc", "os2_x86"],
    why_not_startable: None,
    behaviours: &[PORTABLE, SINCE_25_2, SINCE_26_8],
};

/// Read in its source, and never observed.
pub(crate) const APACHE: Product = Product {
    name: "Apache OpenOffice",
    short_name: "OpenOffice",
    windows_folder: "OpenOffice 4",
    registry_key: r"SOFTWARE\OpenOffice\UNO\InstallPath",
    version_parts: 3,
    foreign_platforms: &[
        "linux_aarch64",
        "linux_powerpc64_le",
        "linux_riscv64",
        "linux_loongarch64",
        "linux_sparc64",
        "linux_mips64_el",
        "linux_mips64_eb",
        "windows_x86_64",
        "windows_aarch64",
        "macosx_aarch64",
        "netbsd_x86",
        "netbsd_x86_64",
        "openbsd_x86",
        "openbsd_x86_64",
        "dragonfly_x86",
        "dragonfly_x86_64",
        "aix_powerpc",
    ],
    why_not_startable: Some("lacks the options that oxtpack starts an office with"),
    behaviours: &[Behaviour {
        knows_libreoffice_versions: false,
        foreign_component_attributes: &["environment", "prefix", "constructor", "single-instance"],
        ..PORTABLE
    }],
};

const PRODUCTS: &[&Product] = &[&LIBREOFFICE, &APACHE];

impl Product {
    /// By the name that an office gives itself. Other brands are builds of LibreOffice.
    pub(crate) fn branded(brand: &str) -> &'static Self {
        let is_named = |product: &&Self| brand.contains(product.short_name);
        PRODUCTS
            .iter()
            .copied()
            .find(is_named)
            .unwrap_or(&LIBREOFFICE)
    }

    /// Those that it knows.
    pub(crate) fn platforms(&self) -> PlatformSet {
        PlatformSet::ALL.only(|platform| !self.foreign_platforms.contains(&platform.token()))
    }

    pub(crate) fn behaviour(&self, version: Option<&OfficeVersion>) -> &'static Behaviour {
        let applies = |later: &&Behaviour| version.is_some_and(|it| !it.is_before(later.since));
        self.behaviours
            .iter()
            .rfind(applies)
            .unwrap_or(&self.behaviours[0])
    }

    /// The release from which it behaves so. `None` if it always did, or never.
    pub(crate) fn first_with(&self, behaves: impl Fn(&Behaviour) -> bool) -> Option<&'static str> {
        let first = self.behaviours.iter().position(behaves)?;
        (first > 0).then_some(self.behaviours[first].since)
    }

    /// `None` if no release refuses it.
    pub(crate) fn tightening(
        &self,
        version: Option<&OfficeVersion>,
        refuses: fn(&Behaviour) -> bool,
    ) -> Option<Tightening> {
        let first = self
            .behaviours
            .iter()
            .find(|behaviour| refuses(behaviour))?;
        Some(Tightening {
            release: format!("{} {}", self.name, first.since),
            applies: version.map(|_| refuses(self.behaviour(version))),
        })
    }
}
