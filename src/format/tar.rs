//! Tar archives, with GNU long names: dpkg refuses PAX headers.

use tar::{EntryType, Header};

use super::compress::Piece;
use super::{Backend, Needs, Payload, Staged, Workshop};
use crate::base::error::Result;
use crate::plan::{Node, Plan};

const BLOCK: usize = 512;

pub(crate) struct Tar;

impl Backend for Tar {
    fn needs(&self) -> Needs {
        Needs {
            payload: Payload::Compressed,
            ..Needs::default()
        }
    }

    /// Lists no folder above the extensions, whose times and modes unpacking would reset.
    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let folder = plan.target.layout.extensions;
        let members = plan
            .nodes()
            .map(|node| (format!("{folder}/{}", node.path), node));
        let staged = workshop.file(&file_name(plan, workshop), |out| {
            workshop.compressor.write(archive(members, plan.time), out)
        })?;
        Ok(vec![Staged {
            unpack_in: plan.root(),
            ..staged
        }])
    }
}

pub(crate) fn file_name(plan: &Plan, workshop: &Workshop) -> String {
    format!(
        "{}.tar.{}",
        plan.metadata().stem(),
        workshop.compressor.compression.ending()
    )
}

/// Each member is a name in the archive, and the node that gives its mode and content.
pub(crate) fn archive<'a>(
    members: impl Iterator<Item = (String, &'a Node)>,
    time: u32,
) -> impl Iterator<Item = Piece<'a>> {
    let pieces = members.flat_map(move |(path, node)| {
        let (kind, name) = match node.content {
            Some(_) => (EntryType::Regular, path),
            None => (EntryType::Directory, path + "/"),
        };
        let mut headers = Vec::with_capacity(BLOCK);
        if name.len() >= 100 {
            let size = name.len() + 1;
            headers.extend(header(
                "././@LongLink",
                EntryType::GNULongName,
                size as u64,
                0o644,
                0,
            ));
            headers.extend(name.as_bytes());
            headers.resize(BLOCK + size.next_multiple_of(BLOCK), 0);
        }
        headers.extend(header(&name, kind, node.size(), node.mode.bits(), time));
        let padding = node.size().next_multiple_of(BLOCK as u64) - node.size();
        let content = node.content.as_ref().map(Piece::File);
        [
            Some(Piece::Bytes(headers)),
            content,
            Some(Piece::Bytes(vec![0; padding as usize])),
        ]
    });
    pieces.flatten().chain([Piece::Bytes(vec![0; 2 * BLOCK])])
}

fn header(name: &str, kind: EntryType, size: u64, mode: u32, time: u32) -> [u8; BLOCK] {
    let mut header = Header::new_gnu();
    if let Some(fields) = header.as_gnu_mut() {
        // Set directly, because `set_path` would drop the `./` that a deb's names begin with.
        let start = &name.as_bytes()[..name.floor_char_boundary(fields.name.len())];
        fields.name[..start.len()].copy_from_slice(start);
        fields.uname[..4].copy_from_slice(b"root");
        fields.gname[..4].copy_from_slice(b"root");
    }
    header.set_entry_type(kind);
    header.set_size(size);
    header.set_mode(mode);
    header.set_uid(0);
    header.set_gid(0);
    header.set_mtime(time.into());
    header.set_cksum();
    *header.as_bytes()
}
