//! Which installers upgrade each other.

use super::Architecture;
use crate::target::{LIBREOFFICE, System, Target};

/// The kind of office that an installer fills. Two kinds can lie side by side on one machine, so
/// their installers share no code, no component and no registry key.
#[derive(Clone, Copy)]
pub(crate) struct Host {
    pub architecture: Architecture,
    /// `None` for LibreOffice, whose codes name no office.
    pub brand: Option<&'static str>,
}

impl Host {
    pub(crate) fn of(target: &Target) -> Self {
        let platform = target.platform_on(System::Windows);
        Self {
            architecture: match platform.map(|platform| platform.processor()) {
                Some("x86") => Architecture::X86,
                Some("aarch64") => Architecture::Arm64,
                _ => Architecture::X64,
            },
            brand: Some(target.product.short_name).filter(|&name| name != LIBREOFFICE.short_name),
        }
    }

    /// No package's name and no number of bits has a space, so the result is nobody else's.
    pub(crate) fn qualify(self, name: &str) -> String {
        match self.brand {
            Some(brand) => format!("{name} for {brand}"),
            None => name.to_owned(),
        }
    }

    /// Names the releases of this package that upgrade each other.
    pub(crate) fn line(self, package: &str) -> String {
        let package = self.qualify(&package.to_lowercase());
        format!("{package}/{}", self.architecture.name())
    }
}
