//! Two dictionaries or grammar checkers for one locale. Only word lists combine.

use std::collections::HashMap;

use super::declaration::Declared;
use crate::check::set::{Claimed, RIVAL_SERVICE};
use crate::check::{Checker, Offered};
use crate::diagnostic::Rule;
use crate::extension::configuration::LINGUISTIC;
use crate::extension::dictionary::{Format, Part, locale};
use crate::extension::settings::Settings;
use crate::target::System;

pub(crate) const RIVAL_DICTIONARY: &Rule = &Rule {
    name: "rival-dictionary",
    summary: "Two hyphenation dictionaries or two thesauri serve one locale. Or, on Linux, a short word list for `en-US` takes the place of the system's dictionary.",
    effect: "the office uses only one of them",
    fix: "ship only one of them, or take the locale out of the other's `Locales`",
    ..Rule::WARNING
};

pub(crate) fn check(checker: &mut Checker, declared: &[Declared]) {
    let (word_lists, mut others): (Vec<_>, Vec<_>) = declared
        .iter()
        .partition(|one| one.format == Format::Spelling);
    for list in word_lists {
        system_dictionary(checker, list);
    }
    // The office lists nodes by length, and takes the first thesaurus and the last hyphenation.
    others.sort_by_key(|one| (one.name.len(), one.name));
    let thesauri = others.iter().filter(|one| one.format == Format::Thesaurus);
    let hyphenations = others
        .iter()
        .rev()
        .filter(|one| one.format == Format::Hyphenation);
    winners_first(checker, "thesaurus for", thesauri.copied());
    winners_first(checker, "hyphenation for", hyphenations.copied());
}

pub(crate) fn claim_grammar(checker: &mut Checker, settings: &Settings) {
    for node in settings.members(&format!("{LINGUISTIC}/ServiceManager/GrammarCheckers")) {
        let Some(locales) = node.value("Locales") else {
            continue;
        };
        for tag in locales.items.iter().filter_map(|item| locale::normal(item)) {
            let what = Claimed::Other(RIVAL_SERVICE, "grammar checker for");
            checker.claim_content(what, &tag, &node.name, &locales.at);
        }
    }
}

fn winners_first<'a>(
    checker: &mut Checker,
    noun: &'static str,
    ranked: impl Iterator<Item = &'a Declared<'a>>,
) {
    let mut winners: HashMap<&str, &Declared> = HashMap::new();
    for one in ranked {
        let mut lost = None;
        for tag in &one.locales {
            let winner = *winners.entry(tag).or_insert(one);
            if winner.name == one.name {
                // Under one node name, it is `duplicate-dictionary`.
                let what = Claimed::Other(RIVAL_DICTIONARY, noun);
                checker.claim_content(what, tag, one.name, one.locales_at);
            } else if winner.stem != one.stem {
                lost = lost.or(Some((winner.name, tag)));
            }
        }
        if let Some((winner, tag)) = lost {
            let message = format!("the {noun} `{tag}` is `{winner}`, and not `{}`", one.name);
            checker.report(RIVAL_DICTIONARY, message).at(one.locales_at);
        }
    }
}

/// Nearly every Linux desktop has this one, whatever its language.
const ALWAYS_THERE: &str = "en-US";
/// No general dictionary of English is as small.
const SHORT_LIST_BYTES: u64 = 200_000;

fn system_dictionary(checker: &mut Checker, list: &Declared) {
    if !list.locales.iter().any(|tag| tag == ALWAYS_THERE) {
        return;
    }
    let general = format!("DICT_SPELL/{ALWAYS_THERE}");
    let path = Part::Words.path(&list.stem);
    if (checker.tree.file(&path)).is_some_and(|file| file.size >= SHORT_LIST_BYTES) {
        return checker.offer(Offered::Setting, &general);
    }
    if !checker.may_run_on(System::Linux) {
        return;
    }
    let message = format!(
        "where the office has its `{ALWAYS_THERE}` dictionary from the system, the short list `{path}` takes its place, and ordinary words are marked as wrong"
    );
    if let Some(finding) = checker.expect(Offered::Setting, &general, RIVAL_DICTIONARY, message) {
        let help = "ship a general dictionary beside it: the word lists of extensions combine";
        finding.at(list.locales_at).help(help);
    }
}
