//! How much an RPM's header holds.

use std::collections::HashSet;

use crate::base::error::Refusal;
use crate::plan::Node;
use crate::plan::packages::Package;
use crate::source::{file_name, parent};

/// `HEADER_ARRAY_MAX` in rpm's `lib/header.c`: the items in one tag.
const MOST_FILES: usize = 0xf_ffff;
/// `headerMaxbytes` there.
const MOST_BYTES: usize = 256 << 20;
/// For the index, the short tags, and the signatures and such that rpm adds when it installs.
const RESERVE: usize = 16 << 10;

pub(crate) fn check(package: &Package, more_per_file: usize) -> Result<(), Refusal> {
    let (name, files) = (&package.metadata.name, package.nodes().count());
    // Installing adds a byte for each file's state.
    let bytes = file_list_bytes(package) + files * (1 + more_per_file) + text_bytes(package);
    let cause = if files > MOST_FILES {
        format!("an RPM holds {MOST_FILES} files and folders, and `{name}` would have {files}")
    } else if bytes + RESERVE >= MOST_BYTES {
        format!("the names and texts of `{name}` would pass the 256 MiB of an RPM's header")
    } else {
        return Ok(());
    };
    let help = match package.extensions.len() {
        0 | 1 => "leave out files with `exclude`, or leave out that format",
        _ => "pass --split, which makes a package of each extension",
    };
    Err(Refusal::new(cause, help))
}

/// Of the tags that `header::file_list` makes, without making them.
fn file_list_bytes(package: &Package) -> usize {
    // Seven long numbers, two short ones, `root` twice, and the ends of four more texts.
    const FIXED: usize = 7 * 4 + 2 * 2 + 2 * 5 + 4;
    const DIGEST: usize = 64;
    let entry = |node: &Node| {
        FIXED + file_name(&node.path).len() + node.content.as_ref().map_or(0, |_| DIGEST)
    };
    let folders = HashSet::<_>::from_iter(package.nodes().map(|node| parent(&node.path)));
    let folder = |path: &str| package.folder.len() + "/".len() + path.len() + "/\0".len();
    (package.nodes().map(entry))
        .chain(folders.into_iter().map(folder))
        .sum()
}

fn text_bytes(package: &Package) -> usize {
    let metadata = &package.metadata;
    // The changelog repeats the maintainer.
    let (maintainer, license) = (&metadata.maintainer, &metadata.license);
    let optional = [
        maintainer,
        maintainer,
        license,
        &metadata.vendor,
        &metadata.url,
    ];
    let texts = optional
        .into_iter()
        .flatten()
        .chain([&metadata.summary, &metadata.description]);
    let requirements = package.wanted().map(|needed| needed.for_rpm());
    let others = package.relations.iter().map(|(_, other)| other.to_string());
    // With its flags, and the ends of two texts.
    let relations = requirements.chain(others).map(|text| text.len() + 6);
    texts.map(String::len).chain(relations).sum()
}
