//! RPM packages: the `rpm` crate's headers, around a payload that is streamed.

mod cpio;
mod front;
mod header;

use std::io;

pub use front::signer;
pub use rpm::signature::pgp::Signer;

use super::compress::Compressor;
use crate::base::error::{IoContext, Result};
use crate::disk::output::Output;
use crate::plan::packages::Package;
use crate::plan::{Bundle, Node};
use header::Payload;

/// RPM requires a licence, and an extension names none that a program could read.
pub const UNKNOWN_LICENSE: &str = "LicenseRef-See-Extension";

pub fn architecture(package: &Package) -> &'static str {
    match package.platform.map_or("noarch", |it| it.processor()) {
        "x86" => "i686",
        "arm_eabi" => "armv7hl",
        "arm_oabi" => "armv4l",
        "powerpc" => "ppc",
        "powerpc64" => "ppc64",
        "powerpc64_le" => "ppc64le",
        "mips_el" => "mipsel",
        "mips_eb" => "mips",
        "mips64_el" => "mips64el",
        "mips64_eb" => "mips64",
        "hppa" => "parisc",
        same => same,
    }
}

pub fn file_name(package: &Package) -> String {
    let it = &package.metadata;
    format!(
        "{}-{}-{}.{}.rpm",
        it.name,
        it.version,
        it.release,
        architecture(package)
    )
}

pub fn write(
    package: &Package,
    time: u32,
    compressor: &Compressor,
    signer: Option<&Signer>,
    out: &mut Output,
) -> Result<()> {
    // The package owns its directories and receipts, and nothing above them.
    let mut files: Vec<(&Bundle, &Node)> = package
        .bundles
        .iter()
        .flat_map(|&bundle| bundle.nodes.iter().map(move |node| (bundle, node)))
        .collect();
    // rpm looks files up by binary search.
    files.sort_by_key(|(_, node)| &node.path);

    let archive = || cpio::archive(&package.folder, files.iter().map(|(_, node)| *node), time);
    let unpacked_size = archive().map(|piece| piece.len()).sum();
    let mut payload = Payload::draft(unpacked_size, compressor.compression);
    let path = out.path.clone();
    let front = |payload: &Payload, length| {
        let header = header::build(package, &files, time, payload);
        let bytes = front::bytes(&package.metadata.name, header, payload, signer, length);
        bytes.map_err(io::Error::other).cannot("write", &path)
    };
    // The headers hold the payload's digest, so a draft keeps their place while it is written.
    out.put(&front(&payload, None)?)?;
    let start = out.len;
    compressor.write(archive(), out)?;
    (payload.size, payload.sha256) = (out.len - start, out.sha256_from(start)?);
    out.overwrite(0, &front(&payload, Some(start as usize))?)
}

/// With the bits that tell a file from a folder.
fn full_mode(node: &Node) -> u32 {
    node.mode
        | if node.content.is_some() {
            0o100_000
        } else {
            0o040_000
        }
}
