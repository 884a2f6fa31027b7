//! The files of dictionaries, which are large, and so are checked while they are read whole.

use std::collections::HashSet;

use super::declaration::Declared;
use super::wording;
use crate::diagnostic::{Findings, Harm, NOT_CHECKED};
use crate::extension::Extension;
use crate::extension::dictionary::{Format, Part, Reading};
use crate::source::Watch;

/// What is left to check when the extension's files are read whole.
#[derive(Default)]
pub(crate) struct Pending(Vec<Files>);

#[derive(Clone)]
struct Files {
    format: Format,
    stem: String,
}

impl Pending {
    pub(super) fn of(declared: &[Declared]) -> Self {
        let mut seen = HashSet::new();
        let distinct = declared
            .iter()
            .filter(|one| seen.insert((one.format, &one.stem)));
        let files = distinct.map(|one| Files {
            format: one.format,
            stem: one.stem.clone(),
        });
        Self(files.collect())
    }

    pub(crate) fn begin(&self) -> Contents {
        let readings = self
            .0
            .iter()
            .map(|files| (files.clone(), Reading::new(files.format)));
        Contents(readings.collect())
    }

    /// For an extension that no scan will read. Of files that cannot be read, it says nothing.
    pub(crate) fn check_now(&self, extension: &Extension, findings: &mut Findings) {
        let mut contents = self.begin();
        if (contents.watches().into_iter()).all(|watch| watch.run(&extension.tree).is_ok()) {
            contents.report(extension, findings);
        }
    }
}

/// The dictionaries of one extension, as far as they have been read.
pub(crate) struct Contents(Vec<(Files, Reading)>);

impl Contents {
    pub(crate) fn watches(&mut self) -> Vec<Watch<'_>> {
        let watches = self.0.iter_mut().map(|(files, reading)| Watch {
            paths: Vec::from_iter(
                files
                    .format
                    .parts()
                    .iter()
                    .map(|part| part.path(&files.stem)),
            ),
            watcher: reading,
        });
        watches.collect()
    }

    /// One finding for each dictionary, since its flaws mostly follow from the first.
    pub(crate) fn report(self, extension: &Extension, findings: &mut Findings) {
        for (Files { stem, .. }, reading) in self.0 {
            let affixes = Part::Affixes.path(&stem);
            let worded = reading.into_flaws().into_iter().map(|(part, flaw)| {
                let wording = match part == Part::Words && !extension.tree.contains(&affixes) {
                    true => wording::without_affixes(&flaw.cause, &affixes),
                    false => wording::of(&flaw.cause, part),
                };
                (part, flaw.line, wording)
            });
            let (unchecked, flaws): (Vec<_>, Vec<_>) =
                worded.partition(|(.., wording)| wording.rule == NOT_CHECKED);
            let first_grave = flaws
                .into_iter()
                .min_by_key(|(.., wording)| wording.harm == Harm::Nil);
            for (part, line, wording) in first_grave.into_iter().chain(unchecked) {
                let finding = findings.add(wording.rule, &extension.source, wording.message);
                finding.harm(wording.harm).help(wording.help);
                finding.in_file(&part.path(&stem)).on_line(line);
            }
        }
    }
}
