//! Tells a setting that is lost from one that does no harm by its absence.

use std::collections::HashSet;

use super::answer::{Answer, Parent};
use super::written::{Path, Setting, Wish, Written};
use crate::base::suggest;
use crate::diagnostic::Budget;
use crate::extension::configuration::NAMESPACE;
use crate::extension::configuration::document::Document;
use crate::target::registry::Registry;
use crate::verify::probe::Notes;
use crate::verify::probe::origin::Origin;

const ELSEWHERE: &str = "the office lacks the module or extension that they are for";

enum Fate {
    Arrived,
    /// It is for another version, or for a module that is not installed.
    Elsewhere,
    /// No office has such a name. Many working extensions hold some.
    Unknown(String),
    Lost(String),
}

/// `is_foreign` says that their component may well be that of an extension which is not there.
pub(crate) fn data(settings: &[Setting], is_foreign: bool, text: &str, notes: &mut Notes) {
    if text.is_empty() {
        return absent_component(settings, is_foreign, notes);
    }
    let mut answers = text.split('\u{1d}');
    let changed = changed_paths(answers.next().unwrap_or_default());
    let named = HashSet::from_iter(settings.iter().flat_map(|one| prefixes(&one.path)));
    let fate = |(setting, answer): (&Setting, &str)| {
        // The office or an extension's code has changed it since the start.
        match prefixes(&setting.path).any(|prefix| changed.contains(prefix)) {
            true => Fate::Arrived,
            false => fate(setting, &Answer::parse(answer), &named),
        }
    };
    let fates = Vec::from_iter(settings.iter().zip(answers).map(fate));
    let is_all_lost = (fates.iter()).all(|fate| matches!(fate, Fate::Unknown(_) | Fate::Lost(_)));
    let losses = settings
        .iter()
        .zip(&fates)
        .filter_map(|(setting, fate)| match fate {
            Fate::Lost(cause) => Some((setting, cause.clone())),
            Fate::Unknown(cause) if is_all_lost && !is_idle(setting) => {
                Some((setting, cause.clone()))
            }
            _ => None,
        });
    report(losses.collect(), notes);
    if fates.iter().all(|fate| matches!(fate, Fate::Elsewhere)) {
        notes.untried(ELSEWHERE);
    }
}

pub(crate) fn schema(leaves: &[Setting], text: &str, notes: &mut Notes) {
    if text.is_empty() {
        return no_component(&leaves[0].path[0], notes);
    }
    let answers = text.split('\u{1d}').skip(1).map(Answer::parse);
    let losses = leaves
        .iter()
        .zip(answers)
        .filter_map(|(leaf, answer)| match answer {
            Answer::Absent(depth, _) => Some((leaf, lacking(absent_part(&leaf.path, depth)))),
            _ => None,
        });
    report(losses.collect(), notes);
}

/// The later ones mostly follow from the first.
fn report(losses: Vec<(&Setting, String)>, notes: &mut Notes) {
    let Some((setting, cause)) = losses.first() else {
        return;
    };
    let more = match losses.len() {
        1 => String::new(),
        count => format!(" ({count} settings are lost)"),
    };
    notes.failed(&format!("{cause}{more}")).at(&setting.at);
}

fn absent_component(settings: &[Setting], is_foreign: bool, notes: &mut Notes) {
    let component = &settings[0].path[0];
    let is_known = Registry::of_all_versions().component(component).is_some();
    match is_known || is_foreign || settings.iter().all(is_idle) {
        true => notes.untried(ELSEWHERE),
        false => no_component(component, notes),
    }
}

fn no_component(name: &str, notes: &mut Notes) {
    notes.failed(&format!("the office has no component `{name}`"));
}

/// `named` has each path that the file names.
fn fate(setting: &Setting, answer: &Answer, named: &HashSet<&[String]>) -> Fate {
    let path = setting.path.join("/");
    match (&setting.wish, answer) {
        (Wish::Removed, Answer::Absent(..)) => Fate::Arrived,
        (Wish::Removed, _) => Fate::Lost(format!("the office still has `{path}`")),
        (_, Answer::Absent(depth, parent)) => absence(setting, *depth, parent, named),
        (Wish::Node, _) => Fate::Arrived,
        (Wish::Property(values), _) => match answer.difference(values) {
            Some(difference) => Fate::Lost(format!("in the office, `{path}` {difference}")),
            None => Fate::Arrived,
        },
    }
}

fn absence(setting: &Setting, depth: usize, parent: &Parent, named: &HashSet<&[String]>) -> Fate {
    let (absent, offices) = (
        absent_part(&setting.path, depth),
        Registry::of_all_versions(),
    );
    let cause = lacking(absent);
    let is_property = absent == setting.path && matches!(setting.wish, Wish::Property(_));
    match (parent, absent.split_last()) {
        (Parent::Set | Parent::Extensible, _) if offices.has_member(absent) => Fate::Elsewhere,
        (Parent::Set, _) if is_property => Fate::Unknown(cause),
        // Only the extension's own code reads such a name, and it may well have a default.
        (Parent::Extensible, _) => Fate::Unknown(cause),
        (Parent::Fixed(_), _) if offices.allows(absent) => Fate::Elsewhere,
        (Parent::Fixed(known), Some((name, way))) => {
            let is_given = |near: &str| named.contains(&[way, &[near.to_owned()]].concat()[..]);
            match suggest::near_miss(name, known.iter().copied()) {
                Some(near) if !is_given(near) && !is_idle(setting) => {
                    Fate::Lost(format!("{cause}, but it has `{near}`"))
                }
                _ => Fate::Unknown(cause),
            }
        }
        _ => Fate::Lost(cause),
    }
}

/// It gives no value that could be missed.
fn is_idle(setting: &Setting) -> bool {
    match &setting.wish {
        Wish::Node | Wish::Removed => true,
        Wish::Property(values) => {
            (values.iter().flat_map(|one| &one.text)).all(|text| text.trim().is_empty())
        }
    }
}

/// The path up to the first name that the office lacks.
fn absent_part(path: &Path, depth: usize) -> &[String] {
    path.get(..depth + 2).unwrap_or(path)
}

fn lacking(path: &[String]) -> String {
    format!("the office has no `{}`", path.join("/"))
}

fn prefixes(path: &Path) -> impl Iterator<Item = &[String]> {
    (1..=path.len()).map(|length| &path[..length])
}

/// From the items of a profile's list of changes.
fn changed_paths(items: &str) -> HashSet<Path> {
    let list = format!("<oor:items xmlns:oor='{NAMESPACE}'>{items}</oor:items>");
    let mut written = Written::default();
    written.add(
        &Document::parse("", list.as_bytes()),
        &Origin::none(),
        Budget::default().on(""),
    );
    HashSet::from_iter(written.into_settings().into_iter().map(|one| one.path))
}
