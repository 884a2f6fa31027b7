//! Writes each artifact of a build, and the record that lists them.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use rayon::prelude::*;

use super::destination::{Destination, link_on_the_way};
use super::earlier::{Earlier, is_tree};
use super::{Artifact, Build, Order};
use crate::base::error::{Error, IoContext, Result};
use crate::base::names::CHECKSUMS;
use crate::base::stored::Stored;
use crate::diagnostic::{Findings, Situation};
use crate::disk::{Durability, Place, Site, Transaction};
use crate::format::{Backend, Compression, Compressor, Payload, Staged, Workshop};
use crate::plan::Plan;
use crate::plan::record::{Record, RecordedArtifact};

/// Writes all or nothing, and tells `build` what was written. There is at least one order.
pub(crate) fn write(orders: &[Order], build: &mut Build) -> Result<()> {
    let Order { request, plan, .. } = orders[0];
    let (out, record_name) = (
        &request.out,
        record_name(orders.iter().map(|order| order.plan))?,
    );
    fs::create_dir_all(out).cannot("create", out)?;
    let extensions = plan.target.layout.extensions;
    let is_reachable = link_on_the_way(out, extensions).is_none();
    let site = Site::lock(out, is_reachable.then(|| out.join(extensions)))?;
    let earlier = Earlier::read(out, record_name)?;
    if request.name().is_some() {
        earlier.check_checksums_are_ours()?;
    }
    let destinations = orders
        .iter()
        .map(|order| Destination::open(order, &earlier));
    let destinations: Vec<_> = destinations.collect::<Result<_>>()?;
    let places: &[Place] = match destinations.iter().any(Destination::changes_extensions) {
        true => &[Place::Top, Place::Extensions],
        false => &[Place::Top],
    };
    let mut transaction = Transaction::begin(&site, places, Durability::FlushedIfReplacing)?;
    let compressor = compressor(orders, &transaction)?;

    let (mut parts, mut leftovers) = (HashMap::new(), Findings::default());
    let mut written = write_all(orders, &destinations, &compressor, &transaction)?.into_iter();
    for (order, destination) in orders.iter().zip(&destinations) {
        let mut part = order.record(destination, &mut written, &mut build.artifacts);
        destination.arrange(&mut part, &mut transaction, &mut leftovers)?;
        parts.insert(order.request.name(), part);
    }
    let record = join(parts, &orders[0], &earlier)?;
    earlier.report_dropped(&record, &mut leftovers)?;

    let workshop = Workshop {
        staging: &transaction.new_files(Place::Top),
        out,
        compressor,
        signer: None,
        progress: &request.progress,
    };
    let staged = workshop.file(&earlier.record_name, |file| {
        record.write_json(file).cannot("write", &file.path)
    })?;
    if !record.targets.is_empty() {
        workshop.file(CHECKSUMS, |file| {
            file.put(checksums(&record, &staged).as_bytes())
        })?;
        transaction.put(Place::Top, CHECKSUMS);
        build.checksums = Some(out.join(CHECKSUMS));
    } else if earlier.record_in_checksums()?.as_ref() == Some(&staged.path) {
        transaction.remove(Place::Top, CHECKSUMS);
    }
    // Last, so that where the record is, all that it lists is too.
    transaction.put(Place::Top, &staged.path);
    transaction.commit()?;

    site.sweep_and_report(&mut leftovers);
    build
        .report
        .findings
        .extend(leftovers.settle(Situation::Usual));
    build.record = Some(out.join(staged.path));
    Ok(())
}

/// A target with a lone extension is named after that, unless the config says otherwise.
pub(crate) fn record_name<'a>(plans: impl Iterator<Item = &'a Plan>) -> Result<String> {
    let mut stems = plans.map(|plan| plan.metadata().stem());
    let first = stems.next().unwrap_or_default();
    match stems.find(|stem| *stem != first) {
        None => Ok(format!("{first}.json")),
        Some(other) => Err(Error::usage(
            format!("one target would be named {first}, and another {other}"),
            "give the release a `name` and a `version` in the config's `[package]`",
        )),
    }
}

fn compressor(orders: &[Order], transaction: &Transaction) -> Result<Compressor> {
    let progress = &orders[0].request.progress;
    for Order { request, plan, .. } in orders {
        let passes = request
            .needs()
            .filter(|needs| needs.payload != Payload::Absent);
        progress.expect(passes.count() as u64 * plan.bytes());
    }
    let deflates = |order: &&Order| {
        order.request.needs().any(|needs| match needs.payload {
            Payload::Compressed => order.request.compression == Compression::Gzip,
            other => other == Payload::Zips,
        })
    };
    let nodes = orders
        .iter()
        .filter(deflates)
        .flat_map(|order| order.plan.nodes());
    let files = nodes.filter_map(|node| node.content.as_ref());
    Compressor::gzip(files, &transaction.scratch(), progress)
}

/// Writes into the staging folder. Returns the artifacts of each format of each order.
fn write_all(
    orders: &[Order],
    destinations: &[Destination],
    compressor: &Compressor,
    transaction: &Transaction,
) -> Result<Vec<Vec<Staged>>> {
    let mut tasks = Vec::new();
    for (order, destination) in orders.iter().zip(destinations) {
        for backend in order.request.formats.iter().map(|format| format.backend()) {
            let staging = destination.stage(backend.needs().payload, transaction)?;
            tasks.push((order, backend, staging, &destination.folder));
        }
    }
    let write = |(order, backend, staging, out): &(&Order, &dyn Backend, PathBuf, &PathBuf)| {
        let workshop = Workshop {
            staging,
            out,
            compressor: compressor.switched_to(order.request.compression),
            signer: order.signer,
            progress: &order.request.progress,
        };
        backend.write(order.plan, &workshop)
    };
    // Splicing leaves cores idle. The other compressors do not, and each takes much memory.
    let outcomes: Vec<_> = match orders
        .iter()
        .all(|it| it.request.compression == Compression::Gzip)
    {
        true => tasks.par_iter().map(write).collect(),
        false => tasks.iter().map(write).collect(),
    };
    outcomes.into_iter().collect()
}

impl Order<'_> {
    /// The target's part of the record. It takes an item of `written` for each of its formats.
    fn record(
        &self,
        destination: &Destination,
        written: impl Iterator<Item = Vec<Staged>>,
        artifacts: &mut Vec<Artifact>,
    ) -> Record {
        let (request, plan) = (self.request, self.plan);
        let mut recorded = Vec::new();
        for (&format, all_staged) in request.formats.iter().zip(written) {
            let backend = format.backend();
            let installer =
                (backend.needs().is_installer).then(|| backend.product(plan).identity());
            for staged in all_staged {
                artifacts.push(Artifact {
                    format,
                    path: destination.folder.join(&staged.path),
                    sha256: staged.sha256.clone(),
                    installs_to: staged.installs_to,
                    unpack_in: staged.unpack_in,
                    signed: (backend.needs().signs).then_some(self.signer.is_some()),
                    targets: Vec::from_iter(request.name().map(str::to_owned)),
                    installer: installer.clone(),
                });
                recorded.push(RecordedArtifact {
                    format: format.to_string(),
                    path: staged.path,
                    sha256: staged.sha256,
                    targets: Vec::new(),
                    packages: staged.packages,
                    installer: installer.clone(),
                });
            }
        }
        let metadata = plan.metadata();
        Record {
            version: metadata.version_with_epoch(),
            name: metadata.name,
            release: metadata.release,
            targets: Vec::new(),
            extensions: plan.extensions.iter().map(Into::into).collect(),
            artifacts: recorded,
        }
    }
}

/// A target that `--only` left out keeps what an earlier build of this release recorded, so the
/// record is the same whichever target was built first.
fn join(
    mut parts: HashMap<Option<&str>, Record>,
    any: &Order,
    earlier: &Earlier,
) -> Result<Record> {
    if let Some(whole) = parts.remove(&None) {
        return Ok(whole);
    }
    let mut record = parts[&any.request.name()].heading();
    for target in &any.request.settings.file().targets {
        let name = target.name.as_str();
        let part = match parts.get(&Some(name)) {
            Some(built) => Some(built.clone()),
            None => earlier.still_valid(name, &record)?,
        };
        if let Some(part) = part {
            record.add_part(name, part);
        }
    }
    Ok(record)
}

/// As `sha256sum` prints them. A tree is no file, and has its digest only in the record.
fn checksums(record: &Record, record_file: &Staged) -> String {
    let files = record
        .artifacts
        .iter()
        .filter(|artifact| !is_tree(artifact));
    let sums = files.map(|file| (&file.sha256, &file.path));
    sums.chain([(&record_file.sha256, &record_file.path)])
        .map(|(sha256, path)| format!("{sha256}  {path}\n"))
        .collect()
}
