//! An `.oxt` file of each extension, for `unopkg add` and the Extension Manager.

use std::collections::HashMap;
use std::io::{self, Read, Write};

use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, Crc32Option, ZipArchiveWriter};

use super::backend::UNPACKAGEABLE;
use super::{Backend, Compressor, Needs, Payload, Staged, Workshop};
use crate::base::error::{IoContext, Result};
use crate::base::limits;
use crate::base::shown::Shown;
use crate::diagnostic::Findings;
use crate::disk::output::Output;
use crate::plan::unbundled::Unbundled;
use crate::plan::{Node, Plan, Planned};
use crate::source::{self, file_name, parent};
use crate::target::windows_fault;

pub(crate) struct Oxt;

impl Backend for Oxt {
    fn needs(&self) -> Needs {
        Needs {
            payload: Payload::Zips,
            ..Needs::default()
        }
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        let mut taken = HashMap::new();
        for (planned, unbundled) in plan.unbundled() {
            let (name, source) = (&unbundled.file_name, &planned.source);
            if !is_file_name(name) {
                let message =
                    format!("it works only as `{name}`, which is no safe name for a file");
                let finding = findings.add(UNPACKAGEABLE, source, message);
                finding.help("change that name in the extension, or rename its source");
            } else if let Some(other) = taken.insert(name.to_lowercase(), source) {
                let message = format!("`{}` would be written as `{name}` too", other.shown());
                let finding = findings.add(UNPACKAGEABLE, source, message);
                finding.help("build one of the two by itself, into another --out");
            }
            unbundled.check(source, findings);
        }
        plan.check_nodes(UNPACKAGEABLE, findings, |node| {
            let path = node.inner_path();
            let found = file_name(path)
                .chars()
                .find(source::office_refuses_in_zip)?;
            Some(format!(
                "`unopkg add` takes no zip with `{path}`, whose name holds `{found}`"
            ))
        });
        Ok(())
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let stage = |(planned, unbundled): (&Planned, &Unbundled)| {
            workshop.file(&unbundled.file_name, |out| {
                write(
                    &unbundled.nodes(planned),
                    plan.time,
                    &workshop.compressor,
                    out,
                )
            })
        };
        plan.unbundled().map(stage).collect()
    }
}

/// The name can come from a stranger's URL.
fn is_file_name(name: &str) -> bool {
    name.len() <= limits::NAME_BYTES
        && !name.starts_with('.')
        && !name.contains(|c: char| c.is_control() || "/\\".contains(c))
        && windows_fault(name).is_none()
}

fn write(nodes: &[&Node], time: u32, compressor: &Compressor, out: &mut Output) -> Result<()> {
    /// A zip's dates begin with 1980.
    const EARLIEST: u32 = 315_532_800;
    const FILE: u32 = 0o100_000;
    const FOLDER: u32 = 0o040_000;
    let (path, time) = (
        out.path.clone(),
        UtcDateTime::from_unix(time.max(EARLIEST).into()),
    );
    let failed = |error: rawzip::Error| match error.into_kind() {
        rawzip::ErrorKind::IO(cause) => cause,
        other => io::Error::other(rawzip::Error::from(other)),
    };
    let mut zip = ZipArchiveWriter::new(out);
    // Only an empty folder needs an entry, and 65,535 entries need zip64.
    for (index, node) in nodes
        .iter()
        .enumerate()
        .filter(|(_, it)| it.content.is_none())
    {
        if (nodes.get(index + 1)).is_none_or(|next| parent(&next.path) != node.path) {
            let name = format!("{}/", node.inner_path());
            let folder = zip.new_dir(&*name).last_modified(time);
            let created = folder.unix_permissions(FOLDER | node.mode.bits()).create();
            created.map_err(failed).cannot("write", &path)?;
        }
    }
    let files = nodes
        .iter()
        .filter_map(|&node| Some((node, node.content.as_ref()?)));
    compressor.deflate_each(files, |node, deflated| {
        let started = (zip.new_file(node.inner_path()))
            .compression_method(CompressionMethod::DEFLATE)
            .last_modified(time)
            .unix_permissions(FILE | node.mode.bits())
            .crc32(Crc32Option::Custom(deflated.file.crc))
            .start();
        let (mut entry, config) = started.map_err(failed).cannot("write", &path)?;
        deflated.copy(|bytes| entry.write_all(bytes).cannot("write", &path))?;
        // rawzip learns the size only by counting, and the content is deflated already.
        let mut counter = config.wrap(io::sink());
        io::copy(&mut io::repeat(0).take(node.size()), &mut counter).cannot("write", &path)?;
        let finished = counter.finish().and_then(|(_, sizes)| entry.finish(sizes));
        finished.map(drop).map_err(failed).cannot("write", &path)
    })?;
    zip.finish()
        .map(drop)
        .map_err(failed)
        .cannot("write", &path)
}
