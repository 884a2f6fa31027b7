//! The bundled extensions that an office's own makers ship.

use super::{Family, LIBREOFFICE, OfficeVersion, Preset, System, Target};

/// One that a machine may have.
pub(crate) struct Shipped {
    /// Such as `Debian`.
    pub maker: &'static str,
    /// The Linux package that holds it.
    pub package: String,
    pub directory: &'static str,
    pub identifier: &'static str,
}

pub(crate) struct Maker {
    name: &'static str,
    /// Each row ends in a directory and an identifier, and may begin with the package.
    table: &'static str,
    /// For the other rows: how the directory begins, and its package. The maker ships no others.
    packages: &'static [(&'static str, &'static str)],
}

pub(crate) const DEBIAN: Maker = Maker {
    name: "Debian",
    table: include_str!("debian.txt"),
    packages: &[],
};

pub(crate) const DOCUMENT_FOUNDATION: Maker = Maker {
    name: "The Document Foundation",
    table: include_str!("upstream.txt"),
    packages: &[
        ("dict-", "libreoffice{series}-{directory}"),
        ("nlpsolver", "libobasis{series}-extension-nlpsolver"),
        (
            "wiki-publisher",
            "libobasis{series}-extension-mediawiki-publisher",
        ),
    ],
};

pub(crate) const COLLABORA: Maker = Maker {
    name: "Collabora",
    packages: &[
        ("dict-", "collaboraoffice-{directory}"),
        ("nlpsolver", "collaboraofficebasis-extension-nlpsolver"),
        (
            "wiki-publisher",
            "collaboraofficebasis-extension-mediawiki-publisher",
        ),
    ],
    ..DOCUMENT_FOUNDATION
};

pub(crate) const FEDORA: Maker = Maker {
    name: "Fedora",
    packages: &[
        ("nlpsolver", "libreoffice-nlpsolver"),
        ("wiki-publisher", "libreoffice-wiki-publisher"),
    ],
    ..DOCUMENT_FOUNDATION
};

pub(crate) const OPENSUSE: Maker = Maker {
    name: "openSUSE",
    packages: &[
        ("nlpsolver", "libreoffice-calc-extensions"),
        ("wiki-publisher", "libreoffice-writer-extensions"),
    ],
    ..DOCUMENT_FOUNDATION
};

pub(crate) const ARCH: Maker = Maker {
    name: "Arch Linux",
    packages: &[
        ("nlpsolver", "libreoffice"),
        ("wiki-publisher", "libreoffice"),
    ],
    ..DOCUMENT_FOUNDATION
};

impl Maker {
    pub(crate) fn extensions(&self, series: &str, family: Option<Family>) -> Vec<Shipped> {
        let read = |row: &'static str| {
            let mut cells = row.rsplit('\t');
            let (identifier, directory) = (cells.next()?, cells.next()?);
            let patterns = self.packages.iter();
            let mut fitting = patterns.filter(|(start, _)| directory.starts_with(start));
            let pattern = cells.next().or_else(|| Some(fitting.next()?.1))?;
            let package = (pattern.replace("{series}", series)).replace("{directory}", directory);
            Some(Shipped {
                maker: self.name,
                package: match family {
                    Some(Family::Deb) => package.to_lowercase(),
                    _ => package,
                },
                directory,
                identifier,
            })
        };
        let rows = self.table.lines().filter(|line| !line.starts_with('#'));
        rows.filter_map(read).collect()
    }
}

impl Target {
    /// What may lie beside extensions that go to this system, in a package of this family.
    pub(crate) fn shipped(
        &self,
        system: System,
        family: Option<Family>,
        prefix: Option<&str>,
    ) -> Vec<Shipped> {
        match system {
            System::Linux => {
                let of = |(preset, series): (&Preset, String)| {
                    Some(preset.maker?.extensions(&series, family))
                };
                let offices = self.linux_offices(family, prefix).into_iter();
                offices.filter_map(of).flatten().collect()
            }
            System::Windows | System::MacOs if self.product.name == LIBREOFFICE.name => {
                DOCUMENT_FOUNDATION.extensions("", None)
            }
            _ => Vec::new(),
        }
    }

    /// Whose office a package of this family may meet, each with its series if that is known.
    pub(crate) fn linux_offices(
        &self,
        family: Option<Family>,
        prefix: Option<&str>,
    ) -> Vec<(&'static Preset, String)> {
        let series_at = |preset: &Preset, root: &str| {
            let root = root.trim_end_matches('/');
            match preset.prefix.strip_suffix("{series}") {
                Some(start) => Some(root.strip_prefix(start)?.to_owned()),
                None => (preset.prefix == root || preset.prefix_32 == Some(root)).then(String::new),
            }
        };
        match (self.preset, family) {
            // A vendor's office can be moved, and a distribution's cannot.
            (Some(preset), _) => {
                let is_its = |root| preset.family.is_none() || series_at(preset, root).is_some();
                let series = self.version.as_ref().and_then(OfficeVersion::series);
                let office = (preset, series.unwrap_or_default());
                Vec::from_iter(prefix.is_none_or(is_its).then_some(office))
            }
            (None, Some(family)) => {
                let root = prefix.unwrap_or(Preset::usual_for(family).prefix);
                let fitting = Preset::all()
                    .filter(|it| !it.uses_pacman && it.family.is_none_or(|own| own == family));
                Vec::from_iter(fitting.filter_map(|it| Some((it, series_at(it, root)?))))
            }
            (None, None) => Vec::new(),
        }
    }
}
