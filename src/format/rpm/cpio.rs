//! An RPM's payload: a cpio archive in the `newc` format.

use super::full_mode;
use crate::format::compress::Piece;
use crate::plan::Node;

pub(crate) fn archive<'a>(
    folder: &str,
    nodes: impl Iterator<Item = &'a Node>,
    time: u32,
) -> impl Iterator<Item = Piece<'a>> {
    let members = nodes.zip(1..).flat_map(move |(node, inode)| {
        // No file reaches 4 GiB: an extension's limit is below that.
        let size = node.size() as u32;
        let name = format!(".{folder}/{}", node.path);
        let padding = vec![0; (size.next_multiple_of(4) - size) as usize];
        let header = header(&name, inode, full_mode(node), time, size);
        [
            Some(header),
            node.content.as_ref().map(Piece::File),
            Some(Piece::Bytes(padding)),
        ]
    });
    members.flatten().chain([header("TRAILER!!!", 0, 0, 0, 0)])
}

fn header(name: &str, inode: u32, mode: u32, time: u32, size: u32) -> Piece<'static> {
    let (owner, links, device, checksum) = (0, 1, 0, 0);
    let name_size = name.len() as u32 + 1;
    let fields = [
        inode, mode, owner, owner, links, time, size, device, device, device, device, name_size,
        checksum,
    ];
    let mut digits = [0; 13 * 8];
    hex::encode_to_slice(fields.map(u32::to_be_bytes).as_flattened(), &mut digits)
        .expect("eight digits a field");
    let mut bytes = [b"070701", &digits[..], name.as_bytes(), b"\0"].concat();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    Piece::Bytes(bytes)
}
