//! All that comes before an RPM's payload: the lead, the signature header and the main header.

use rpm::IndexSignatureTag::{HEADER_SIGNATURES, RPMSIGTAG_LONGARCHIVESIZE, RPMSIGTAG_PAYLOADSIZE};
use rpm::{
    Header, HeaderEntry, IndexData, IndexTag, Lead, PackageMetadata, RpmFormat,
    SignatureHeaderBuilder,
};

use super::Signer;
use super::header::BLANK_DIGEST;

/// The bytes that RPM reserves for later signatures.
const RESERVED: usize = 4096;

pub(crate) struct Front<'a> {
    name: &'a str,
    signer: Option<&'a Signer>,
    /// The main header. With thousands of files it is costly, and so is made only once.
    header: Vec<u8>,
    unpacked_size: u64,
    /// The bytes to leave for it while the payload is written.
    pub room: usize,
}

impl<'a> Front<'a> {
    pub(crate) fn new(
        name: &'a str,
        header: Vec<u8>,
        unpacked_size: u64,
        signer: Option<&'a Signer>,
    ) -> Result<Self, rpm::Error> {
        let mut front = Self {
            name,
            signer,
            header,
            unpacked_size,
            room: 0,
        };
        // Digests and signatures of nothing are as long as those of the header, and cost less.
        let sample = front.before(&[], signer.map(Signer::sample), 0, RESERVED)?;
        front.room = sample.len() + front.header.len();
        Ok(front)
    }

    /// What comes before the main header, and that header. A signature's size varies a little, so
    /// the reserved bytes give or take the difference to `room`.
    pub(crate) fn finish(
        mut self,
        payload_size: u64,
        sha256: &str,
    ) -> Result<[Vec<u8>; 2], rpm::Error> {
        // The values lie in the order of their tags, and no text of a user's comes after this one.
        let blank = memchr::memmem::rfind(&self.header, BLANK_DIGEST.as_bytes());
        self.header[blank.expect("the header has the tag")..][..sha256.len()]
            .copy_from_slice(sha256.as_bytes());
        let signature = self.signer.map(|it| it.sign(&self.header)).transpose()?;
        let before =
            |reserved| self.before(&self.header, signature.clone(), payload_size, reserved);
        let mut bytes = before(RESERVED)?;
        // Both lengths are padded to 8 bytes, so their difference moves nothing out of line.
        if bytes.len() + self.header.len() != self.room {
            bytes = before(RESERVED + self.room - bytes.len() - self.header.len())?;
        }
        Ok([bytes, self.header])
    }

    /// The lead and the signature header, for this main header.
    fn before(
        &self,
        header: &[u8],
        signature: Option<Vec<u8>>,
        payload_size: u64,
        reserved: usize,
    ) -> Result<Vec<u8>, rpm::Error> {
        let mut builder = SignatureHeaderBuilder::new()
            .format(RpmFormat::V4)
            .calculate_digests(header)
            .set_content_length(header.len() as u64 + payload_size)
            .reserved_space(Some(reserved as u32));
        if let Some(signature) = signature {
            builder = builder.add_openpgp_signature(signature);
        }
        let mut entries = builder.build()?.get_all_entries()?;
        entries.retain(|(tag, _)| *tag != HEADER_SIGNATURES as u32);
        // The builder knows no such tag, and rpm2cpio fails without it.
        entries.push(match u32::try_from(self.unpacked_size) {
            Ok(size) => (RPMSIGTAG_PAYLOADSIZE as u32, IndexData::Int32(vec![size])),
            Err(_) => (
                RPMSIGTAG_LONGARCHIVESIZE as u32,
                IndexData::Int64(vec![self.unpacked_size]),
            ),
        });
        let tags = entries
            .into_iter()
            .map(|(tag, data)| HeaderEntry::new(tag, data));
        // The crate writes no lead and signature alone, so an empty main header is cut off again.
        let metadata = PackageMetadata {
            lead: Lead::new(self.name),
            signature: Header::from_entries(tags, HEADER_SIGNATURES),
            header: Header::from_entries([], IndexTag::RPMTAG_HEADERIMMUTABLE),
        };
        let mut bytes = Vec::new();
        metadata.write(&mut bytes)?;
        bytes.truncate(bytes.len() - metadata.header_bytes()?.len());
        Ok(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::super::tags::{encode, texts};
    use super::*;

    #[test]
    fn the_finished_headers_fit_their_room() {
        let front = || {
            let header = encode(vec![(
                IndexTag::RPMTAG_PAYLOADSHA256,
                texts([BLANK_DIGEST]),
            )]);
            Front::new("a", header, 0, None).unwrap()
        };
        let (room, digest) = (front().room, "ab".repeat(32));
        // Past 4 GiB the size takes a longer tag.
        for (size, room) in [(1, room), (1 << 33, room), (1, room - 16), (1, room + 24)] {
            let bytes = Front { room, ..front() }
                .finish(size, &digest)
                .unwrap()
                .concat();
            assert_eq!(bytes.len(), room);
            assert!(String::from_utf8_lossy(&bytes).contains(&digest));
        }
    }
}
