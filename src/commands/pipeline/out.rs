//! Keeps a build's own files and its inputs apart.

use std::fs;
use std::path::{self, Path, PathBuf};

use super::Request;
use crate::base::error::{Error, IoContext, Result};
use crate::base::folder::entries;
use crate::base::layout::Layout;
use crate::base::names::STAGING;
use crate::base::shown::Shown;
use crate::format::Format;
use crate::plan::record::Record;
use crate::source::OwnFiles;

/// What is no part of any extension that it lies in.
pub(crate) fn own_files(request: &Request, layout: &Layout) -> Result<OwnFiles> {
    keep_out_of_overlays(request)?;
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

/// Unlike a source, which may hold its own `dist`, an overlay holds nothing but what is packaged.
fn keep_out_of_overlays(request: &Request) -> Result<()> {
    let out = path::absolute(request.folder()).cannot("read", &request.out)?;
    let nearest = out.ancestors().find_map(|it| it.canonicalize().ok());
    let holds_out = |overlay: &&PathBuf| {
        let both = overlay.canonicalize().ok().zip(nearest.as_ref());
        request.is_build() && both.is_some_and(|(overlay, out)| out.starts_with(overlay))
    };
    let mut overlays = (request.inputs.iter()).filter_map(|it| it.settings.overlay.as_ref());
    overlays.find(holds_out).map_or(Ok(()), |overlay| {
        let message = format!("the build would write into the overlay {}", overlay.shown());
        Err(Error::usage(message, "choose another --out"))
    })
}

/// Those that the records in the output folder list.
pub(super) fn oxt_files(out: &Path) -> impl Iterator<Item = PathBuf> {
    let artifacts = Record::all_in(out).flat_map(|it| it.artifacts);
    let files = artifacts.filter(|it| it.format == Format::Oxt.to_string());
    files.map(|it| out.join(it.path))
}

/// A record alone may be one that is kept for `--previous`.
fn holds_a_release(folder: &Path) -> bool {
    let mut artifacts = Record::all_in(folder).flat_map(|record| record.artifacts);
    artifacts.any(|artifact| folder.join(&artifact.path).exists())
}

/// The canonical output folder, if it is ours and so no part of any extension around it.
fn to_leave_out(request: &Request, layout: &Layout) -> Result<Option<PathBuf>> {
    let Ok(out) = request.out.canonicalize() else {
        return Ok(None);
    };
    let is_ours = entries(&out).next().is_none()
        || out.join(STAGING).exists()
        || Record::all_in(&out).next().is_some();
    let folder = out.join(request.name().unwrap_or_default());
    let tree = folder.join(layout.extensions);
    let inputs = || request.inputs.iter().filter(|_| request.is_build());
    let sources = inputs()
        .filter(|it| it.blueprint.is_none())
        .map(|it| &it.path);
    // A missing overlay has an error of its own.
    let overlays = inputs().filter_map(|it| it.settings.overlay.as_ref().filter(|it| it.is_dir()));
    for input in sources.chain(overlays) {
        let path = input.canonicalize().cannot("read", input)?;
        let is_overwritten = path.starts_with(&tree) || path.starts_with(out.join(STAGING));
        if is_overwritten || path == out || path == folder || (out.starts_with(&path) && !is_ours) {
            let message = format!("the build would write into its input {}", input.shown());
            return Err(Error::usage(message, "choose another --out"));
        }
    }
    Ok(is_ours.then_some(out))
}
