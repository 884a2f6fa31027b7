//! Keeps a build's own files and its inputs apart.

use std::fs;
use std::path::{Path, PathBuf};

use super::Request;
use crate::base::error::{Error, IoContext, Result};
use crate::base::layout::Layout;
use crate::base::names::STAGING;
use crate::base::shown::Shown;
use crate::plan::record::Record;
use crate::source::OwnFiles;

/// What is no part of any extension that it lies in.
pub(crate) fn own_files(request: &Request, layout: &Layout) -> Result<OwnFiles> {
    let (settings, file) = (&request.settings, request.settings.file());
    let layers = file.targets.iter().map(|target| &target.layer);
    let keys = (layers.chain([&settings.layer])).flat_map(|it| &*it.build.sign_key);
    Ok(OwnFiles {
        out: to_leave_out(request, layout)?,
        config: file.document.path.canonicalize().ok(),
        sign_keys: keys.flat_map(fs::canonicalize).collect(),
        is_output: Some(holds_a_release),
    })
}

/// A record alone may be one that is kept for `--previous`.
fn holds_a_release(folder: &Path) -> bool {
    let records = Record::all_in(folder);
    let mut artifacts = records.iter().flat_map(|record| &record.artifacts);
    artifacts.any(|artifact| folder.join(&artifact.path).exists())
}

/// The canonical output folder, if it is ours and so no part of any extension around it.
fn to_leave_out(request: &Request, layout: &Layout) -> Result<Option<PathBuf>> {
    let Ok(out) = request.out.canonicalize() else {
        return Ok(None);
    };
    let is_ours = is_empty(&out) || out.join(STAGING).exists() || !Record::all_in(&out).is_empty();
    let folder = out.join(request.name().unwrap_or_default());
    let tree = folder.join(layout.extensions);
    for input in request
        .inputs
        .iter()
        .filter(|it| request.is_build() && it.blueprint.is_none())
    {
        let path = input.path.canonicalize().cannot("read", &input.path)?;
        let is_overwritten = path.starts_with(&tree) || path.starts_with(out.join(STAGING));
        if is_overwritten || path == out || path == folder || (out.starts_with(&path) && !is_ours) {
            let message = format!(
                "the build would write into its input {}",
                input.path.shown()
            );
            return Err(Error::usage(message, "choose another --out"));
        }
    }
    Ok(is_ours.then_some(out))
}

fn is_empty(folder: &Path) -> bool {
    fs::read_dir(folder).into_iter().flatten().next().is_none()
}
