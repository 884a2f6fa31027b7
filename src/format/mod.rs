//! One back end for each format, and the compressors. A back end sees the plan, never the settings.

pub(crate) mod backend;
mod compress;
mod deb;
pub(crate) mod dir;
pub(crate) mod msi;
mod named;
mod oxt;
mod rpm;
mod sbom;
mod spec;
mod tar;
pub(crate) mod template;
pub(crate) mod wix;

pub(crate) use backend::{Backend, Needs, Payload, Staged, Workshop};
pub use compress::Compression;
pub(crate) use compress::Compressor;
pub(crate) use rpm::Signer;

use named::named;

named! {
    /// A kind of artifact.
    "format" Format, fn backend() -> &'static dyn Backend {
        /// The tree `share/extensions`.
        Dir "dir" => &dir::Dir,
        /// A tar archive of that tree.
        Tar "tar" => &tar::Tar,
        /// An RPM package.
        Rpm "rpm" => &rpm::Rpm,
        /// A Debian package.
        Deb "deb" => &deb::Deb,
        /// A spec file for `rpmbuild`. It implies `Tar`.
        Spec "spec" => &spec::Spec,
        /// A WiX fragment. It implies `Dir`.
        Wix "wix" => &wix::Fragment,
        /// The WiX source of a whole installer. It implies `Dir`.
        WixProduct "wix-product" => &wix::WholeInstaller,
        /// A Windows installer.
        Msi "msi" => &msi::Msi,
        /// What an audit shows, as a CycloneDX 1.6 bill of materials.
        Sbom "sbom" => &sbom::Sbom,
        /// An `.oxt` file of each extension, for `unopkg add` and the Extension Manager.
        Oxt "oxt" => &oxt::Oxt,
    }
}

impl Format {
    pub(crate) const DEFAULT: [Self; 2] = [Self::Dir, Self::Tar];

    pub(crate) fn needs(self) -> Needs {
        self.backend().needs()
    }

    pub(crate) fn names_where(test: impl Fn(Self) -> bool) -> Vec<&'static str> {
        let passes = |name: &&str| Self::named(name).is_ok_and(&test);
        Self::NAMES.iter().copied().filter(passes).collect()
    }
}
