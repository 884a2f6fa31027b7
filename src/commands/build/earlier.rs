//! What the records in `--out` say that earlier builds wrote there.

use std::borrow::Cow;
use std::fs;
use std::path::{Component, Path};

use serde::de::IgnoredAny;

use crate::base::error::{Error, IoContext, Result};
use crate::base::folder::entries;
use crate::base::names::CHECKSUMS;
use crate::base::shown::Shown;
use crate::diagnostic::Findings;
use crate::disk::LEFTOVER;
use crate::format::{Format, Payload};
use crate::plan::record::{Record, RecordedArtifact};
use crate::source;

pub(crate) struct Earlier<'a> {
    out: &'a Path,
    pub record_name: String,
    /// The record that this build overwrites.
    replaced: Option<Record>,
    others: Vec<Record>,
}

impl<'a> Earlier<'a> {
    pub(crate) fn read(out: &'a Path, record_name: String) -> Result<Self> {
        let path = out.join(&record_name);
        let replaced = Record::find_at(&path)?;
        // A record that a power cut has damaged is no JSON at all.
        let is_json = |bytes: Vec<u8>| serde_json::from_slice::<IgnoredAny>(&bytes).is_ok();
        let is_plain_file = path.is_file() && !path.is_symlink();
        if replaced.is_none() && is_plain_file && fs::read(&path).is_ok_and(is_json) {
            return Err(in_the_way(&path));
        }
        Ok(Self {
            out,
            record_name,
            replaced,
            others: Record::among(entries(out).filter(|other| *other != path)).collect(),
        })
    }

    /// Whether this release was built here before, even if its record is damaged.
    pub(crate) fn has_record(&self) -> bool {
        self.out.join(&self.record_name).is_file()
    }

    pub(crate) fn replaced(&self, target: Option<&str>) -> Option<Cow<'_, Record>> {
        self.replaced.as_ref()?.part(target)
    }

    /// That target's part of every record.
    pub(crate) fn all(&self, target: Option<&str>) -> impl Iterator<Item = Cow<'_, Record>> {
        let records = self.replaced.iter().chain(&self.others);
        records.filter_map(move |record| record.part(target))
    }

    /// The record that `SHA256SUMS` ends with, if it has the form that a build gives it.
    pub(crate) fn record_in_checksums(&self) -> Result<Option<String>> {
        let path = self.out.join(CHECKSUMS);
        if !path.is_file() {
            return Ok(None);
        }
        let bytes = fs::read(&path).cannot("read", &path)?;
        let text = String::from_utf8_lossy(&bytes);
        let mut names = text
            .lines()
            .map(|line| line.split_once("  ").unwrap_or_default().1);
        let record = names.next_back().filter(|last| last.ends_with(".json"));
        let is_ours = names.all(|artifact| artifact.contains('/'));
        Ok(record.filter(|_| is_ours).map(str::to_owned))
    }

    pub(crate) fn check_checksums_are_ours(&self) -> Result<()> {
        let path = self.out.join(CHECKSUMS);
        if path.is_file() && self.record_in_checksums()?.is_none() {
            return Err(in_the_way(&path));
        }
        Ok(())
    }

    /// For a target that this build leaves alone: what the record can go on saying about it.
    pub(crate) fn still_valid(&self, target: &str, heading: &Record) -> Result<Option<Record>> {
        let Some(mut part) = self.replaced(Some(target)).map(Cow::into_owned) else {
            return Ok(None);
        };
        let folder = self.out.join(target);
        let mut intact = Vec::new();
        for artifact in part.artifacts {
            if is_there_as_recorded(&artifact, &folder)? {
                intact.push(artifact);
            }
        }
        part.artifacts = intact;
        Ok(Some(part).filter(|part| part.release == heading.release && !part.artifacts.is_empty()))
    }

    /// Reports the files of the targets that the new record no longer has.
    pub(crate) fn report_dropped(&self, record: &Record, leftovers: &mut Findings) -> Result<()> {
        let is_dropped = |old: &&RecordedArtifact| match old.targets.first() {
            Some(target) => !record.targets.contains(target),
            None => !record.targets.is_empty(),
        };
        let artifacts = self.replaced.iter().flat_map(|old| &old.artifacts);
        for old in artifacts.filter(is_dropped) {
            if is_there_as_recorded(old, self.out)? {
                self.report_unlisted(
                    &self.out.join(&old.path),
                    "is for another target",
                    leftovers,
                );
            }
        }
        Ok(())
    }

    pub(crate) fn report_unlisted(&self, artifact: &Path, what: &str, leftovers: &mut Findings) {
        let message = format!(
            "it {what} or another release than this build, so {} no longer lists it",
            self.record_name
        );
        leftovers
            .add(LEFTOVER, artifact, message)
            .help("build that format again, or delete it");
    }
}

pub(crate) fn in_the_way(path: &Path) -> Error {
    let message = format!(
        "{} is in the way, and oxtpack did not write it",
        path.shown()
    );
    Error::usage(message, "move it, or choose another --out")
}

pub(crate) fn is_tree(artifact: &RecordedArtifact) -> bool {
    Format::named(&artifact.format).is_ok_and(|it| it.needs().payload == Payload::Tree)
}

/// Of a tree, it only sees that the folder is there.
pub(crate) fn is_there_as_recorded(artifact: &RecordedArtifact, folder: &Path) -> Result<bool> {
    let mut parts = Path::new(&artifact.path).components();
    let path = folder.join(&artifact.path);
    Ok(parts.all(|part| matches!(part, Component::Normal(_)))
        && match is_tree(artifact) {
            true => path.is_dir(),
            false => path.is_file() && source::sha256_of(&path)? == artifact.sha256,
        })
}
