//! RPM packages: the `rpm` crate's headers, around a payload that is streamed.

mod cpio;
mod header;

use std::{env, fs};

use rpm::signature::Signing;
pub use rpm::signature::pgp::Signer;
use rpm::{Header, Lead, PackageMetadata, RpmFormat, SignatureHeaderBuilder, Timestamp};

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
    let mut files: Vec<(&Bundle, &Node)> = (package.bundles.iter())
        .flat_map(|&bundle| bundle.nodes.iter().map(move |node| (bundle, node)))
        .collect();
    // rpm looks files up by binary search.
    files.sort_by_key(|(_, node)| &node.path);

    let mut payload = out.part()?;
    let nodes = files.iter().map(|(_, node)| *node);
    let summary = header::Payload {
        unpacked_size: compressor
            .write(cpio::archive(&package.folder, nodes, time), &mut payload)?,
        sha256: payload.sha256(),
        compression: compressor.compression,
    };
    let mut metadata = PackageMetadata {
        lead: Lead::new(&package.metadata.name),
        signature: Header::new_empty(),
        header: header::build(package, &files, time, &summary),
    };
    let written = seal(&mut metadata, payload.len, signer).and_then(|()| metadata.write(out));
    let as_io = |error| match error {
        rpm::Error::Io(error) => error,
        other => std::io::Error::other(other),
    };
    written.map_err(as_io).cannot("write", &out.path)?;
    out.append(payload)
}

fn seal(
    metadata: &mut PackageMetadata,
    payload_size: u64,
    signer: Option<&Signer>,
) -> Result<(), rpm::Error> {
    let header = metadata.header_bytes()?;
    let mut signature = SignatureHeaderBuilder::new()
        .format(RpmFormat::V4)
        .calculate_digests(&header)
        .set_content_length(header.len() as u64 + payload_size);
    if let Some(signer) = signer {
        // Not the files' time: a signature that is older than its key is refused.
        signature = signature.add_openpgp_signature(signer.sign(&header[..], Timestamp::now())?);
    }
    metadata.signature = signature.build()?;
    Ok(())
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
