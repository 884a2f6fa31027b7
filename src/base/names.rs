//! File names that every part of oxtpack agrees on.

pub(crate) const DESCRIPTION: &str = "description.xml";
pub(crate) const META_INF: &str = "META-INF";
pub(crate) const MANIFEST: &str = "META-INF/manifest.xml";
/// The config that is read unless another is named.
pub(crate) const CONFIG: &str = "oxtpack.toml";
/// A receipt is named after its directory, with this ending.
pub(crate) const RECEIPT_SUFFIX: &str = ".oxtpack.json";
/// Where unfinished work lies, inside the folder that it is meant for.
pub(crate) const STAGING: &str = ".oxtpack-staging";
/// What `sha256sum -c` reads, at the top of a release with named targets.
pub(crate) const CHECKSUMS: &str = "SHA256SUMS";
