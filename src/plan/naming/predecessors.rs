//! Finds the installed copy of an extension that has no identifier.
//!
//! The office knows such an extension by its directory, which a clash may have given a suffix.

use std::collections::{BTreeMap, HashMap};
use std::iter;
use std::path::Path;

use super::{DIRECTORY_CLASH, Occupant, identifier, natural_name};
use crate::base::identity::identifier_or_legacy;
use crate::base::progress::Progress;
use crate::base::shown::Shown;
use crate::diagnostic::{Findings, Harm};
use crate::plan::{Checked, Receipt, content_digest};
use crate::source::{self, Digests};
use crate::target::DirectoryName;

/// How many suffixes are looked for, beyond one for each extension that wants the name.
const SPARE_SUFFIXES: usize = 64;

/// For each source, the identifier of the copy that it replaces.
pub(crate) type Predecessors<'a> = HashMap<&'a Path, String>;

struct Candidate<'a> {
    identifier: String,
    path: &'a Path,
    receipt: Option<Receipt>,
}

pub(crate) fn predecessors<'a>(
    extensions: &'a [Checked],
    occupants: &[Occupant],
    findings: &mut Findings,
) -> Predecessors<'a> {
    let mut unclaimed: HashMap<&str, &Path> = occupants
        .iter()
        .filter_map(|occupant| Some((occupant.identifier?, occupant.path)))
        .collect();
    let mut namesakes = BTreeMap::<DirectoryName, Vec<&Checked>>::new();
    for checked in extensions {
        if checked.extension.identifier().is_some() || checked.input.settings.directory.is_some() {
            unclaimed.remove(&*identifier(checked));
        } else if !unclaimed.is_empty() {
            let name = natural_name(checked);
            namesakes.entry(name).or_default().push(checked);
        }
    }
    let mut found = Predecessors::new();
    for (name, arriving) in namesakes {
        let attempts = 0..arriving.len() + SPARE_SUFFIXES;
        let suffixed = attempts.map(|attempt| name.with_suffix("", attempt));
        let candidate = |directory: DirectoryName| {
            let identifier = identifier_or_legacy(None, &directory);
            let path = *unclaimed.get(&*identifier)?;
            Some(Candidate {
                identifier,
                path,
                receipt: Receipt::read(path.parent()?, &directory).unwrap_or_default(),
            })
        };
        let directories = iter::once(name.clone()).chain(suffixed);
        let candidates = directories.filter_map(candidate).collect();
        found.extend(pair(arriving, candidates, findings));
    }
    found
}

/// By content, then by file name, then in the order in which suffixes are given out.
fn pair<'a>(
    mut arriving: Vec<&'a Checked>,
    mut candidates: Vec<Candidate>,
    findings: &mut Findings,
) -> Predecessors<'a> {
    let mut pairs = Predecessors::new();
    if arriving.len() * candidates.len() > 1 {
        arriving.retain(|checked| {
            let digest = digest(checked);
            let same = places(&candidates, |receipt| {
                Some(&receipt.digest) == digest.as_ref()
            });
            if let Some(&place) = same.first() {
                pairs.insert(&checked.input.path, candidates.remove(place).identifier);
            }
            same.is_empty()
        });
    }
    arriving.retain(|checked| {
        let same = places(&candidates, |receipt| {
            receipt.source == checked.input.file_name
        });
        if let [place] = same[..] {
            pairs.insert(&checked.input.path, candidates.remove(place).identifier);
        }
        same.len() != 1
    });
    if candidates.len() > arriving.len() {
        for checked in &arriving {
            let (one, other) = (candidates[0].path.shown(), candidates[1].path.shown());
            let message = format!("it has no identifier, and could replace `{one}` or `{other}`");
            findings
                .add(DIRECTORY_CLASH, &checked.input.path, message)
                .help("set its `directory` in the config, or remove the copies that are not wanted")
                .harm(Harm::Certain);
        }
    }
    for (checked, candidate) in arriving.into_iter().zip(candidates) {
        pairs.insert(&checked.input.path, candidate.identifier);
    }
    pairs
}

fn places(candidates: &[Candidate], fits: impl Fn(&Receipt) -> bool) -> Vec<usize> {
    (0..candidates.len())
        .filter(|&place| candidates[place].receipt.as_ref().is_some_and(&fits))
        .collect()
}

/// What cannot be read is reported when the extension is planned.
fn digest(checked: &Checked) -> Option<String> {
    let tree = &checked.extension.tree;
    let scans = source::scan(&[tree], Digests::Sha256, &Progress::default()).ok()?;
    let paths = tree.files().map(|(path, _)| &**path);
    Some(content_digest(paths.zip(&scans.first()?.files)))
}
