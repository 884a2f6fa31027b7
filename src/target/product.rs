//! What each office does, as data. Another version that behaves differently is one more entry.

use super::OfficeVersion;
use crate::extension::version::Version;

#[derive(Debug)]
pub struct Product {
    pub name: &'static str,
    /// As its folder on Windows begins, and as its own configuration calls it.
    pub short_name: &'static str,
    /// Under `HKLM`. Its default value is the office's program folder.
    pub registry_key: &'static str,
    /// Oldest first. The first is the strictest, and stands for an office of unknown version.
    behaviours: &'static [Behaviour],
}

/// How an office treats bundled extensions, from one version on.
#[derive(Debug)]
pub struct Behaviour {
    since: &'static str,
    /// What `OpenOffice.org-minimal-version` and `-maximal-version` are compared with.
    pub openoffice_version: &'static str,
    /// If so, a `LibreOffice-minimal-version` also cancels the OpenOffice.org bounds.
    pub knows_libreoffice_versions: bool,
    pub obsolete: &'static [Obsolete],
    pub fatal_in_identity: &'static [char],
    pub is_fatal_in_directory: fn(&char) -> bool,
    /// It takes a directory with such an ending, or that of a native library, for a component.
    pub component_endings: &'static [&'static str],
}

/// Releases to which the office's own configuration adds a dependency that is never met.
#[derive(Debug)]
pub struct Obsolete {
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
    fatal_in_identity: &['%', '\n', '\r'],
    is_fatal_in_directory: |&c| !c.is_ascii_graphic() || "%#;?[]{}\\\"^<>`|".contains(c),
    component_endings: &[".py", ".jar", ".rdb"],
};

pub const LIBREOFFICE: Product = Product {
    name: "LibreOffice",
    short_name: "LibreOffice",
    registry_key: r"SOFTWARE\LibreOffice\UNO\InstallPath",
    behaviours: &[PORTABLE],
};

pub const APACHE: Product = Product {
    name: "Apache OpenOffice",
    short_name: "OpenOffice",
    registry_key: r"SOFTWARE\OpenOffice\UNO\InstallPath",
    behaviours: &[Behaviour {
        knows_libreoffice_versions: false,
        ..PORTABLE
    }],
};

const PRODUCTS: &[&Product] = &[&LIBREOFFICE, &APACHE];

impl Product {
    /// By the name that an office gives itself. Other brands are builds of LibreOffice.
    pub fn branded(brand: &str) -> &'static Self {
        let is_named = |product: &&Self| brand.contains(product.short_name);
        PRODUCTS
            .iter()
            .copied()
            .find(is_named)
            .unwrap_or(&LIBREOFFICE)
    }

    pub fn behaviour(&self, version: Option<&OfficeVersion>) -> &'static Behaviour {
        let release = version.map(OfficeVersion::last_release).unwrap_or_default();
        let applies =
            |behaviour: &&Behaviour| !release.is_older_than(&Version::new(behaviour.since));
        self.behaviours
            .iter()
            .rfind(applies)
            .unwrap_or(&self.behaviours[0])
    }
}
