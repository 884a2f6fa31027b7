//! Unpacks extensions into a folder.

use std::io::Write;
use std::path::Path;

use filetime::FileTime;
use rayon::prelude::*;

use crate::base::error::{IoContext, Result};
use crate::base::progress::Progress;
use crate::disk::staging::{create_file, create_folder};
use crate::plan::{Bundle, Node};

/// Creates `root`, which stands for `share/extensions`.
pub fn write(bundles: &[&Bundle], root: &Path, time: u32, progress: &Progress) -> Result<()> {
    let time = FileTime::from_unix_time(time.into(), 0);
    let nodes = bundles.iter().flat_map(|bundle| &bundle.nodes);
    let (files, folders): (Vec<&Node>, Vec<_>) = nodes.partition(|node| node.content.is_some());
    create_folder(root)?;
    for folder in &folders {
        create_folder(&root.join(&folder.path))?;
    }
    files
        .par_iter()
        .with_max_len(1)
        .try_for_each(|node| write_file(node, root, time, progress))?;
    folders.iter().try_for_each(|folder| {
        let path = root.join(&folder.path);
        filetime::set_file_mtime(&path, time).cannot("set the time of", &path)
    })
}

fn write_file(node: &Node, root: &Path, time: FileTime, progress: &Progress) -> Result<()> {
    let path = root.join(&node.path);
    let mut file = create_file(&path, node.mode)?;
    if let Some(content) = &node.content {
        content.for_each_chunk(|chunk| {
            progress.advance(chunk.len() as u64);
            file.write_all(chunk).cannot("write", &path)
        })?;
    }
    filetime::set_file_handle_times(&file, None, Some(time)).cannot("set the time of", &path)
}
