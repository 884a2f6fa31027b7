//! All that comes before an RPM's payload: the lead, the signature header and the main header.

use std::{env, fs};

use rpm::IndexSignatureTag::{HEADER_SIGNATURES, RPMSIGTAG_LONGARCHIVESIZE, RPMSIGTAG_PAYLOADSIZE};
use rpm::signature::Signing;
use rpm::signature::pgp::Signer;
use rpm::{
    Header, HeaderEntry, IndexTag, Lead, PackageMetadata, RpmFormat, SignatureHeaderBuilder,
    Timestamp,
};

use super::header::{Payload, size};
use crate::base::error::{Error, IoContext, Result};
use crate::config::Settings;
use crate::options::Format;

const PASSPHRASE_VARIABLE: &str = "OXTPACK_SIGN_PASSPHRASE";

/// A signature's size varies a little, so the space that RPM reserves for later signatures gives
/// or takes the difference to a draft's `length`.
pub fn bytes(
    name: &str,
    header: Header<IndexTag>,
    payload: &Payload,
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
            .set_content_length(header.len() as u64 + payload.size)
            .reserved_space(Some(reserved as u32));
        let builder = signed
            .iter()
            .cloned()
            .fold(builder, SignatureHeaderBuilder::add_openpgp_signature);
        let mut entries = builder.build()?.get_all_entries()?;
        entries.retain(|(tag, _)| *tag != HEADER_SIGNATURES as u32);
        // The builder knows no such tag, and rpm2cpio fails without it.
        let (short, long) = (
            RPMSIGTAG_PAYLOADSIZE as u32,
            RPMSIGTAG_LONGARCHIVESIZE as u32,
        );
        entries.push(size(short, long, payload.unpacked_size));
        let entries = entries
            .into_iter()
            .map(|(tag, data)| HeaderEntry::new(tag, data));
        metadata.signature = Header::from_entries(entries, HEADER_SIGNATURES);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Compression;

    #[test]
    fn the_final_headers_fit_the_drafts_place() {
        let length = |size, length| {
            let header = Header::from_entries([], IndexTag::RPMTAG_HEADERIMMUTABLE);
            let payload = Payload {
                size,
                ..Payload::draft(0, Compression::Gzip)
            };
            bytes("a", header, &payload, None, length).unwrap().len()
        };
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
