//! The `Locales` of a dictionary.

use std::collections::{BTreeSet, HashSet};

use crate::check::Checker;
use crate::diagnostic::{Harm, Rule};
use crate::extension::dictionary::locale;
use crate::extension::settings::Value;

pub(crate) const DICTIONARY_LOCALE: &Rule = &Rule {
    name: "dictionary-locale",
    summary: "An item of a dictionary's `Locales` is no language tag, or is one that documents do not have, such as `de` for `de-DE`. An unknown language beside a known one is a note.",
    effect: "the dictionary is not used for text in that language",
    fix: "list tags such as `de-DE de-AT`, with hyphens in them and only spaces between them",
    ..Rule::WARNING
};

/// Returns the well-formed tags, each once.
pub(crate) fn check(checker: &mut Checker, value: &Value) -> Vec<String> {
    let items = value.items.iter().filter(|item| !item.is_empty());
    let tags: BTreeSet<String> = items
        .clone()
        .filter_map(|item| locale::normal(item))
        .collect();
    let with_country: HashSet<&str> = tags
        .iter()
        .filter_map(|tag| Some(tag.split_once('-')?.0))
        .collect();
    // A wrong tag costs nothing where the right one stands beside it.
    let fault = |item: &String| match locale::normal(item) {
        None => {
            let meant = locale::mended(item.trim());
            let is_harmless = meant
                .as_ref()
                .is_some_and(|all| all.iter().all(|tag| tags.contains(tag)));
            let message = format!("`{item}` in `Locales` is no language tag");
            (!is_harmless).then(|| (message, meant.map(|all| all.join(" "))))
        }
        Some(tag) => {
            let usual = locale::usual_for(&tag)?;
            let is_harmless = tags.contains(usual) || with_country.contains(tag.as_str());
            let message = format!("`{item}` in `Locales` does not serve text in `{usual}`");
            (!is_harmless).then(|| (message, Some(usual.to_owned())))
        }
    };
    if let Some((message, meant)) = items.clone().find_map(fault) {
        let finding = checker.report(DICTIONARY_LOCALE, message).at(&value.at);
        if let Some(right) = meant {
            finding.help(format!("write `{right}`, and only spaces between tags"));
        }
    } else if let Some(tag) = tags.iter().find(|tag| !locale::has_known_language(tag)) {
        let is_unused = !tags.iter().any(|tag| locale::has_known_language(tag));
        let message = format!("the office knows no language `{tag}`");
        let finding = checker.report(DICTIONARY_LOCALE, message).at(&value.at);
        finding.harm(Harm::partial_if(is_unused));
        finding.help(
            "use the language's shortest ISO 639 code, or one from `qaa` to `qtz` if it has none",
        );
    }
    tags.into_iter().collect()
}
