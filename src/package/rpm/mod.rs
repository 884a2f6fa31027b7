//! RPM packages: the `rpm` crate's headers, around a payload that is streamed.

mod cpio;
mod header;

use std::{env, fs, io};

use rpm::signature::Signing;
pub use rpm::signature::pgp::Signer;
use rpm::{Header, IndexTag, Lead, PackageMetadata, RpmFormat, SignatureHeaderBuilder, Timestamp};

use super::compress::Compressor;
use super::output::Output;
use crate::config::Settings;
use crate::error::{Error, IoContext, Result};
use crate::options::Format;
use crate::plan::packages::Package;
use crate::plan::{Bundle, Node};

const PASSPHRASE_VARIABLE: &str = "OXTPACK_SIGN_PASSPHRASE";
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
    let mut payload = header::Payload {
        unpacked_size: archive().map(|piece| piece.len()).sum(),
        sha256: "0".repeat(64),
        compression: compressor.compression,
    };
    let path = out.path.clone();
    let front = |payload: &header::Payload, size, length| {
        let header = header::build(package, &files, time, payload);
        let front = front(&package.metadata.name, header, size, signer, length);
        front.map_err(io::Error::other).cannot("write", &path)
    };
    // The headers hold the payload's digest, so a draft keeps their place while it is written.
    out.put(&front(&payload, 0, None)?)?;
    let start = out.len;
    compressor.write(archive(), out)?;
    payload.sha256 = out.sha256_from(start)?;
    out.overwrite(0, &front(&payload, out.len - start, Some(start as usize))?)
}

/// All that comes before the payload. A signature's size varies a little, so the space that RPM
/// reserves for later signatures gives or takes the difference to the draft's `length`.
fn front(
    name: &str,
    header: Header<IndexTag>,
    payload_size: u64,
    signer: Option<&Signer>,
    length: Option<usize>,
) -> Result<Vec<u8>, rpm::Error> {
    const RESERVED: usize = 4096;
    let mut metadata = PackageMetadata {
        lead: Lead::new(name),
        signature: Header::new_empty(),
        header,
    };
    let header = metadata.header_bytes()?;
    // Not the files' time: a signature that is older than its key is refused.
    let signed = signer
        .map(|it| it.sign(&header[..], Timestamp::now()))
        .transpose()?;
    let mut with_reserve = |reserved: usize| {
        let builder = SignatureHeaderBuilder::new()
            .format(RpmFormat::V4)
            .calculate_digests(&header)
            .set_content_length(header.len() as u64 + payload_size)
            .reserved_space(Some(reserved as u32));
        let signatures = signed.iter().cloned();
        metadata.signature = signatures
            .fold(builder, SignatureHeaderBuilder::add_openpgp_signature)
            .build()?;
        let mut bytes = Vec::new();
        metadata.write(&mut bytes).map(|()| bytes)
    };
    // Both lengths are padded to 8 bytes, so their difference moves nothing out of line.
    match (with_reserve(RESERVED)?, length) {
        (bytes, Some(length)) if bytes.len() != length => {
            with_reserve(RESERVED + length - bytes.len())
        }
        (bytes, _) => Ok(bytes),
    }
}

/// Loads the key and tries it, so that a wrong passphrase shows before any work is done.
pub fn signer(settings: &Settings) -> Result<Option<Signer>> {
    let Some(path) = settings
        .sign_key
        .as_ref()
        .filter(|_| settings.builds_any(&[Format::Rpm]))
    else {
        return Ok(None);
    };
    let signer = Signer::from_asc_bytes(&fs::read(path).cannot("read", path)?).map_err(|_| {
        Error::usage(
            format!(
                "{} is not an armoured OpenPGP secret key that can sign",
                path.display()
            ),
            "export one with `gpg --armor --export-secret-keys`",
        )
    })?;
    let signer = signer.with_key_passphrase(env::var(PASSPHRASE_VARIABLE).unwrap_or_default());
    match signer.sign(&b""[..], Timestamp::now()) {
        Ok(_) => Ok(Some(signer)),
        Err(_) => Err(Error::usage(
            format!("cannot unlock the key in {}", path.display()),
            format!("put its passphrase in the environment variable {PASSPHRASE_VARIABLE}"),
        )),
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_final_headers_fit_the_drafts_place() {
        let header = || Header::from_entries([], IndexTag::RPMTAG_HEADERIMMUTABLE);
        let length = |size, length| front("a", header(), size, None, length).unwrap().len();
        let draft = length(0, None);
        // Past 4 GiB the size takes a longer tag.
        for (size, place) in [
            (1, draft),
            (1 << 33, draft),
            (1, draft - 16),
            (1, draft + 24),
        ] {
            assert_eq!(length(size, Some(place)), place);
        }
    }
}
