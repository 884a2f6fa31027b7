//! Word lists on the `Dictionary` path, like those that a user makes with "Add to Dictionary".

use super::super::resolver::Resolver;
use super::{File, report};
use crate::check::Offered;
use crate::diagnostic::{Harm, Rule};
use crate::extension::configuration::{ACTIVE_WORD_LISTS, LINGUISTIC};
use crate::extension::dictionary::locale;
use crate::extension::settings::{Settings, Value};
use crate::source::{Tree, file_name};

pub(crate) const BROKEN_WORD_LIST: &Rule = &Rule {
    name: "broken-word-list",
    summary: "A `.dic` file on the `Dictionary` path lacks its header, names no language that documents have, is not in UTF-8, or has the name of one of the office's own.",
    effect: "its words are marked as wrong",
    fix: "begin with the lines `OOoUserDict1`, `lang: <none>`, `type: positive` and `---`, and save it as UTF-8 with no byte order mark",
    ..Rule::WARNING
};

pub(crate) const INACTIVE_WORD_LIST: &Rule = &Rule {
    name: "inactive-word-list",
    summary: "`ActiveDictionaries` does not name a word list of the extension, or leaves out the user's `standard.dic`. Leaving out another of the office's lists is a note.",
    effect: "the list's words are marked as wrong until each user switches it on",
    fix: "name it in `org.openoffice.Office.Linguistic/General/DictionaryList/ActiveDictionaries`, beside the office's own lists, which that value replaces",
    ..Rule::WARNING
};

/// "Add to Dictionary" writes to this one.
const USERS_OWN: &str = ACTIVE_WORD_LISTS[0];
/// These come before an extension's of the same name.
const OF_THE_OFFICE: [&str; 2] = ["technical.dic", "en-US.dic"];
fn active(settings: &Settings) -> Option<&Value> {
    let list = settings.node(&format!("{LINGUISTIC}/General/DictionaryList"))?;
    list.value("ActiveDictionaries")
}

fn offered_as(name: &str) -> String {
    format!("active word list {name}")
}

/// Offers the names in `ActiveDictionaries`, and reports the office's own that it lacks.
pub(super) fn activate(resolver: &mut Resolver) {
    let Some(list) = active(resolver.settings) else {
        return;
    };
    for name in &list.items {
        resolver.checker.offer(Offered::Setting, &offered_as(name));
    }
    let mut dropped = Vec::from(ACTIVE_WORD_LISTS);
    dropped.retain(|name| !list.items.iter().any(|item| item == name));
    if !dropped.is_empty() {
        let message = format!(
            "this replaces the office's list, and switches off `{}`",
            dropped.join("`, `")
        );
        let finding = resolver.report(INACTIVE_WORD_LIST, &list.at, message);
        finding
            .help("name them too")
            .harm(Harm::partial_if(dropped.contains(&USERS_OWN)));
    }
}

pub(super) fn check(resolver: &mut Resolver, file: File) {
    let (path, name) = (file.path, file_name(file.path));
    if is_declared_dictionary(resolver.settings, resolver.checker.tree, name) {
        return;
    }
    if OF_THE_OFFICE
        .iter()
        .any(|own| own.eq_ignore_ascii_case(name))
    {
        let fault = "is hidden by the office's own list of that name";
        report(resolver.checker, BROKEN_WORD_LIST, path, fault).help("rename it");
        return;
    }
    if let Some(fault) = fault(&file.bytes) {
        report(resolver.checker, BROKEN_WORD_LIST, path, &fault);
    }
    file.claim(resolver.checker, "word list", &name.to_lowercase());
    if ACTIVE_WORD_LISTS.contains(&name) || resolver.code_may_name("DictionaryList") {
        return;
    }
    let at = active(resolver.settings).map_or(file.at, |list| &list.at);
    let message = format!("`ActiveDictionaries` does not name `{name}`");
    let checker = &mut *resolver.checker;
    if let Some(finding) = checker.expect(
        Offered::Setting,
        &offered_as(name),
        INACTIVE_WORD_LIST,
        message,
    ) {
        finding.at(at);
    }
}

/// The files of Hunspell and Hyphen end in `.dic` too, and may share the folder.
pub(crate) fn is_declared_dictionary(settings: &Settings, tree: &Tree, name: &str) -> bool {
    let nodes = settings.members(&format!("{LINGUISTIC}/ServiceManager/Dictionaries"));
    let (meter, stem) = (
        tree.budget.on(""),
        name.rsplit_once('.').unwrap_or_default().0,
    );
    let start = format!("/{stem}.");
    let mut locations = nodes.map(|node| node.text("Locations"));
    locations.any(|text| meter.work(16 + text.len()).is_err() || text.contains(&start))
}

fn fault(bytes: &[u8]) -> Option<String> {
    const HEADER: &str = "OOoUserDict1";
    // The binary format of StarOffice, which is still read.
    if bytes.starts_with(b"\x06\0WBSWG") {
        return None;
    } else if bytes.starts_with(b"\xEF\xBB\xBF") {
        return Some(format!(
            "has a byte order mark, and must begin with `{HEADER}`"
        ));
    } else if !bytes.starts_with(HEADER.as_bytes()) {
        return Some(format!("does not begin with `{HEADER}`"));
    }
    let text = match str::from_utf8(bytes) {
        Ok(text) => text,
        Err(error) => {
            let line = bytes[..error.valid_up_to()]
                .split(|&byte| byte == b'\n')
                .count();
            return Some(format!("is not UTF-8 on line {line}"));
        }
    };
    let Some((header, _)) = text.split_once("---") else {
        return Some("has no line `---` after its header".to_owned());
    };
    let lines = header
        .split(['\n', '\r'])
        .filter(|line| !line.starts_with('#'));
    let language = lines
        .filter_map(|line| line.split_once("lang: "))
        .next_back()?
        .1
        .trim();
    (!is_served(language)).then(|| format!("is for the language `{language}`, which no text has"))
}

fn is_served(language: &str) -> bool {
    // The office takes what it cannot read for `en-US`.
    matches!(language, "" | "<none>" | "en_US")
        || locale::normal(language).is_some_and(|tag| {
            tag != "all" && locale::has_known_language(&tag) && locale::usual_for(&tag).is_none()
        })
}
