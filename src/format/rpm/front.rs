//! All that comes before an RPM's payload: the lead, the signature header and the main header.

use rpm::IndexSignatureTag::{HEADER_SIGNATURES, RPMSIGTAG_LONGARCHIVESIZE, RPMSIGTAG_PAYLOADSIZE};
use rpm::{
    Header, HeaderEntry, IndexTag, Lead, PackageMetadata, RpmFormat, SignatureHeaderBuilder,
};

use super::Signer;
use super::header::{Payload, size};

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
    let header_bytes = metadata.header_bytes()?;
    let signature = signer
        .map(|signer| signer.sign(&header_bytes))
        .transpose()?;
    let mut with_reserve = |reserved: usize| {
        let mut builder = SignatureHeaderBuilder::new()
            .format(RpmFormat::V4)
            .calculate_digests(&header_bytes)
            .set_content_length(header_bytes.len() as u64 + payload.size)
            .reserved_space(Some(reserved as u32));
        if let Some(signature) = &signature {
            builder = builder.add_openpgp_signature(signature.clone());
        }
        let mut entries = builder.build()?.get_all_entries()?;
        entries.retain(|(tag, _)| *tag != HEADER_SIGNATURES as u32);
        // The builder knows no such tag, and rpm2cpio fails without it.
        let (short, long) = (
            RPMSIGTAG_PAYLOADSIZE as u32,
            RPMSIGTAG_LONGARCHIVESIZE as u32,
        );
        entries.push(size(short, long, payload.unpacked_size));
        let tags = entries
            .into_iter()
            .map(|(tag, data)| HeaderEntry::new(tag, data));
        metadata.signature = Header::from_entries(tags, HEADER_SIGNATURES);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::Compression;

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
