//! The tree: extensions, unpacked into a folder.

use std::cmp::Reverse;
use std::io::Write;
use std::path::Path;

use filetime::FileTime;
use rayon::prelude::*;

use super::{Backend, Needs, Payload, Staged, Workshop};
use crate::base::error::{IoContext, Result};
use crate::base::progress::Progress;
use crate::disk::files::{create_file, create_folder, with_mode};
use crate::plan::{Node, Plan, Planned, content_digest};

pub(crate) struct Dir;

impl Backend for Dir {
    fn needs(&self) -> Needs {
        Needs {
            payload: Payload::Tree,
            ..Needs::default()
        }
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        unpack(&plan.all(), workshop.staging, plan.time, workshop.progress)?;
        let files = plan.extensions.iter().flat_map(Planned::files);
        let mut by_path =
            Vec::from_iter(files.map(|(node, content)| (node.path.as_str(), content)));
        by_path.sort_by_key(|(path, _)| *path);
        Ok(vec![Staged {
            path: plan.target.layout.extensions.to_owned(),
            sha256: content_digest(by_path.into_iter()),
            ..Staged::default()
        }])
    }
}

/// `root` is an empty folder, which stands for the folder of extensions.
pub(crate) fn unpack(
    extensions: &[&Planned],
    root: &Path,
    seconds: u32,
    progress: &Progress,
) -> Result<()> {
    let time = FileTime::from_unix_time(seconds.into(), 0);
    let nodes = extensions.iter().flat_map(|planned| &planned.nodes);
    let (mut files, folders): (Vec<&Node>, Vec<_>) = nodes.partition(|node| node.content.is_some());
    for folder in &folders {
        create_folder(&root.join(&folder.path))?;
    }
    // The large ones first, so that no core is left with one of them at the end.
    files.sort_by_key(|node| Reverse(node.size() >> 20));
    let (large, small) = files.split_at(files.partition_point(|node| node.size() >> 20 > 0));
    (large.iter().par_bridge()).try_for_each(|node| write_file(node, root, time, progress))?;
    // Threads that work in different folders do not wait for each other.
    small
        .par_iter()
        .try_for_each(|node| write_file(node, root, time, progress))?;
    folders.iter().try_for_each(|folder| {
        let path = root.join(&folder.path);
        filetime::set_file_mtime(&path, time).cannot("set the time of", &path)
    })
}

fn write_file(node: &Node, root: &Path, time: FileTime, progress: &Progress) -> Result<()> {
    let (path, content) = (root.join(&node.path), node.content.as_ref());
    let file = match content.and_then(|it| it.spooled.as_ref()?.name(&path)) {
        Some(written) => {
            progress.advance(node.size());
            with_mode(written, &path, node.mode.bits())?
        }
        None => {
            let mut file = create_file(&path, node.mode.bits())?;
            if let Some(content) = content {
                content.for_each_chunk(|chunk| {
                    progress.advance(chunk.len() as u64);
                    file.write_all(chunk).cannot("write", &path)
                })?;
            }
            file
        }
    };
    filetime::set_file_handle_times(&file, None, Some(time)).cannot("set the time of", &path)
}
