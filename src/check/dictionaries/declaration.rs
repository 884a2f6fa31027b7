//! A node of `Dictionaries`: the office needs its `Format`, `Locales` and `Locations`.

use std::collections::HashSet;

use super::{locales, locations};
use crate::base::suggest;
use crate::base::xml::Location;
use crate::check::{Checker, Offered};
use crate::diagnostic::Rule;
use crate::extension::configuration::LINGUISTIC;
use crate::extension::dictionary::Format;
use crate::extension::settings::{Node, Settings, Value};

/// A dictionary whose files the office would find in the extension.
pub(crate) struct Declared<'a> {
    pub name: &'a str,
    pub format: Format,
    /// The path of its files, without their endings.
    pub stem: String,
    pub locales: Vec<String>,
    pub locales_at: &'a Location,
}

pub(crate) const UNUSED_DICTIONARY: &Rule = &Rule {
    name: "unused-dictionary",
    summary: "A dictionary lacks `Format`, `Locales` or `Locations`, has a format that nothing reads, or its locations do not lead to its files.",
    effect: "the office passes over the dictionary, and says nothing",
    fix: "give it a `Format` such as `DICT_SPELL`, `Locales` such as `de-DE de-AT`, and `Locations` such as `%origin%/de.aff %origin%/de.dic`",
    ..Rule::WARNING
};

pub(crate) fn check<'a>(checker: &mut Checker, nodes: &[&'a Node]) -> Vec<Declared<'a>> {
    let mut declared = Vec::new();
    for &node in nodes {
        let given = |name| {
            node.value(name)
                .filter(|value| !value.text.trim().is_empty())
        };
        match PROPERTIES.map(given) {
            [Some(format), Some(tags), Some(urls)] => {
                declared.extend(read(checker, node, [format, tags, urls]));
            }
            // What it seems to lack may be misspelt there.
            _ if node.is_incomplete => {}
            _ => {
                let absent = PROPERTIES.into_iter().filter(|name| given(name).is_none());
                let names = Vec::from_iter(absent).join("` and no `");
                let message = format!("the dictionary `{}` has no `{names}`", node.name);
                checker.report(UNUSED_DICTIONARY, message).at(&node.at);
            }
        }
    }
    without_word_lists_as_patterns(checker, declared)
}

const PROPERTIES: [&str; 3] = ["Format", "Locales", "Locations"];

fn read<'a>(checker: &mut Checker, node: &'a Node, values: [&'a Value; 3]) -> Option<Declared<'a>> {
    let [format_name, tags, urls] = values;
    let format = format(checker, format_name)?;
    let locales = locales::check(checker, tags);
    let stem = locations::stem(checker.tree, format, urls).unwrap_or_else(|(message, help)| {
        checker
            .report(UNUSED_DICTIONARY, message)
            .at(&urls.at)
            .help(help);
        None
    })?;
    Some(Declared {
        name: &node.name,
        format,
        stem,
        locales,
        locales_at: &tags.at,
    })
}

/// `None` also for the format of another checker than the office's.
fn format(checker: &mut Checker, value: &Value) -> Option<Format> {
    let written = value.text.as_str();
    let known = Format::ALL
        .into_iter()
        .find(|format| format.name() == written);
    if known.is_none() {
        let help = match suggest::nearest(written.trim(), Format::ALL.map(Format::name)) {
            Some(near) => format!("write exactly `{near}`"),
            None => "write `DICT_SPELL`, `DICT_HYPH` or `DICT_THES`".to_owned(),
        };
        let message = format!("nothing reads the dictionary format `{written}`");
        let name = format_setting(written);
        if let Some(finding) = checker.expect(Offered::Setting, &name, UNUSED_DICTIONARY, message) {
            finding.at(&value.at).help(help);
        }
    }
    known
}

const FORMATS: &str = "SupportedDictionaryFormats";

fn format_setting(format: &str) -> String {
    format!("{FORMATS}/{format}")
}

/// An extension can bring a checker with formats of its own.
pub(crate) fn offer_formats(checker: &mut Checker, settings: &Settings) {
    let kinds = settings.members(&format!("{LINGUISTIC}/ServiceManager"));
    let services = kinds.flat_map(|kind| kind.children());
    for value in services.filter_map(|service| service.value(FORMATS)) {
        for format in &value.items {
            checker.offer(Offered::Setting, &format_setting(format));
        }
    }
}

/// Both kinds of file end in `.dic`.
fn without_word_lists_as_patterns<'a>(
    checker: &mut Checker,
    mut declared: Vec<Declared<'a>>,
) -> Vec<Declared<'a>> {
    let spelling = declared.iter().filter(|one| one.format == Format::Spelling);
    let word_lists: HashSet<String> = spelling.map(|one| one.stem.clone()).collect();
    let is_both =
        |one: &mut Declared| one.format == Format::Hyphenation && word_lists.contains(&one.stem);
    for one in declared.extract_if(.., is_both) {
        let message = format!(
            "`{}.dic` is declared both as a word list and as hyphenation patterns",
            one.stem
        );
        checker
            .report(UNUSED_DICTIONARY, message)
            .at(one.locales_at)
            .help("give each dictionary the `Locations` of its own file");
    }
    declared
}
