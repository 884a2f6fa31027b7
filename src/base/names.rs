//! File names that every part of oxtpack agrees on.

pub const DESCRIPTION: &str = "description.xml";
pub const META_INF: &str = "META-INF";
pub const MANIFEST: &str = "META-INF/manifest.xml";
/// The config that is read unless another is named.
pub const CONFIG: &str = "oxtpack.toml";
/// A receipt is named after its directory, with this ending.
pub const RECEIPT_SUFFIX: &str = ".oxtpack.json";
/// Where unfinished work lies, inside the folder that it is meant for.
pub const STAGING: &str = ".oxtpack-staging";
/// What `sha256sum -c` reads, at the top of a release with named targets.
pub const CHECKSUMS: &str = "SHA256SUMS";
