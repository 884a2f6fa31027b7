//! Reads back what an extension's `.xcu` files say, and what its `.xcs` files define.

mod answer;
mod judge;
mod lenient;
mod schemas;
mod written;

use std::collections::HashSet;

use super::origin::Origin;
use super::{Step, Subject, Topic};
use crate::base::suggest;
use crate::extension::has_suffix;
use crate::extension::media_type::Kind;
use crate::target::registry::Registry;
use written::{Setting, Written};

const SETTINGS: Topic = Topic("setting", "settings");

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let mut settings = read(subject, files(subject, Kind::ConfigurationData));
    let has_other_parts = (subject.items())
        .any(|item| !matches!(item.kind, Kind::ConfigurationData | Kind::BundleDescription));
    // A file that the manifest lacks is mostly a leftover, unless the extension has nothing else.
    if settings.is_empty() && !has_other_parts {
        let is_listed = |path: &str| {
            (subject.extension.items().iter()).any(|item| item.path.as_deref() == Some(path))
        };
        let all = subject.extension.tree.files().map(|(path, _)| &**path);
        let unlisted = all.filter(|path| has_suffix(path, ".xcu") && !is_listed(path));
        settings = read(subject, unlisted.collect());
    }
    // What such a toolbar costs the user is judged with the other toolbars.
    settings.retain(|setting| !is_for_apache(setting));

    let mut groups: Vec<Vec<Setting>> = Vec::new();
    for setting in settings {
        let is_beside = |first: &Setting| {
            first.at.path() == setting.at.path() && first.path[0] == setting.path[0]
        };
        match groups.last_mut().filter(|group| is_beside(&group[0])) {
            Some(group) => group.push(setting),
            None => groups.push(vec![setting]),
        }
    }
    let mut steps = schemas::steps(subject);
    let defined = schemas::components(subject);
    steps.extend(groups.into_iter().map(|group| {
        let doing = format!("reading back `{}`", group[0].at.path());
        let is_foreign = has_other_parts && is_foreign(&group[0].path[0], &defined);
        ask(doing, &group)
            .when_answered(move |text, notes| judge::data(&group, is_foreign, text, notes))
    }));
    steps
}

/// Whether a component is meant to be neither the office's nor one of those that are defined.
fn is_foreign(component: &str, defined: &[String]) -> bool {
    let last_name = |full: &str| full.rsplit('.').next().map(str::to_lowercase);
    let own = defined.iter().map(String::as_str);
    let known = || {
        own.clone()
            .chain(Registry::of_all_versions().component_names())
    };
    !component.starts_with("org.openoffice.")
        && suggest::near_miss(component, known()).is_none()
        && known().all(|other| last_name(other) != last_name(component))
}

/// In the manifest's order, and each once.
fn files<'a>(subject: &Subject<'a>, kind: Kind) -> Vec<&'a str> {
    let mut seen = HashSet::new();
    let items = subject.items().filter(|item| item.kind == kind);
    let paths = items.filter_map(|item| item.path.as_deref());
    paths.filter(|path| seen.insert(*path)).collect()
}

fn read(subject: &Subject, paths: Vec<&str>) -> Vec<Setting> {
    let mut written = Written::default();
    // The office goes from the end of the manifest to its start.
    for path in paths.into_iter().rev() {
        if let Some(document) = lenient::read(&subject.extension.tree, path) {
            written.add(
                &document,
                &Origin::of(subject, path),
                subject.extension.tree.budget.on(path),
            );
        }
    }
    written.into_settings()
}

/// Apache OpenOffice gives a toolbar a title, and its items a node of their own.
fn is_for_apache(setting: &Setting) -> bool {
    matches!(&setting.path[..], [component, _, set, _, part, ..]
        if component == "org.openoffice.Office.Addons"
            && matches!(set.as_str(), "OfficeToolBar" | "OfficeNotebookBar")
            && matches!(part.as_str(), "ToolBarItems" | "Title"))
}

/// For settings of one component, of which there is at least one.
fn ask(doing: String, settings: &[Setting]) -> Step {
    Step::new(SETTINGS, "ReadSettings", doing)
        .with([&settings[0].path[0]])
        .with(settings.iter().map(|one| one.path[1..].join("\u{1d}")))
        .counting(settings.len())
        .at(&settings[0].at)
}
