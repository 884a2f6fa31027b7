//! Which of a profile's entries are the user's choices, and which of those may be shown.

use std::collections::BTreeMap;

use serde::Serialize;

use super::FoundSettings;
use super::catalogue::Entry;
use super::line::{self, FoundSetting, SettingValue};
use super::nature::{self, Nature};
use super::query::Query;
use crate::extension::configuration::schema::Shape;
use crate::office::defaults::Defaults;
use crate::office::modifications::Modifications;
use crate::office::written::Values;
use crate::target::registry::Registry;

/// Changes in a profile that are not given.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Withheld {
    /// The setting, or the node above them, as far as the names are the office's own. `None` for
    /// settings that the office lacks.
    pub path: Option<String>,
    /// Why.
    pub reason: WithheldReason,
    /// How many they are.
    pub count: usize,
}

/// Why a change is not given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WithheldReason {
    /// Its value or its name may be private.
    Private,
    /// No line can say it, as with a member that is removed or a value that is nil.
    Unwritable,
    /// The office has no such setting. It is an extension's, or another version's.
    Unknown,
}

enum Outcome {
    Unchanged,
    Shown(FoundSetting),
    Withheld(WithheldReason),
}

pub(super) fn find(
    stored: &Modifications,
    registry: &Registry,
    defaults: &Defaults,
    query: &Query,
) -> FoundSettings {
    let (mut found, mut withheld) = (FoundSettings::default(), BTreeMap::new());
    for (names, values) in stored {
        let nature = nature::of(names);
        if nature == Nature::Recorded {
            found.recorded += 1;
            continue;
        }
        let (outcome, public) = match Entry::find(registry, names) {
            Some(entry) => (
                judge(&entry, values.as_ref(), defaults.get(names), nature),
                &names[..entry.first_new.unwrap_or(names.len())],
            ),
            None => (Outcome::Withheld(WithheldReason::Unknown), &names[..0]),
        };
        // Words match only what is shown, or else they could be used to guess the rest.
        match outcome {
            Outcome::Shown(setting) if query.matches(names) => found.settings.push(setting),
            Outcome::Withheld(reason) if query.matches(public) => {
                let path = (!public.is_empty()).then(|| line::key(public));
                *withheld.entry((reason, path)).or_default() += 1;
            }
            _ => {}
        }
    }
    let counted = |((reason, path), count)| Withheld {
        path,
        reason,
        count,
    };
    found.withheld = withheld.into_iter().map(counted).collect();
    found
}

fn judge(
    entry: &Entry,
    values: Option<&Values>,
    default: Option<&Values>,
    nature: Nature,
) -> Outcome {
    let is_new = entry.first_new.is_some();
    let values = match values {
        Some(values) if matches!(entry.shape, Shape::Property(_)) => values,
        // The user took away what they had added.
        None if is_new => return Outcome::Unchanged,
        _ => return Outcome::Withheld(WithheldReason::Unwritable),
    };
    let setting = FoundSetting::new(entry, Some(values), default);
    let Some(value) = &setting.value else {
        let is_nil = values.values().all(Option::is_none);
        return match (is_nil && setting.default.is_none()) || Some(values) == default {
            true => Outcome::Unchanged,
            false => Outcome::Withheld(WithheldReason::Unwritable),
        };
    };
    let is_same =
        is_default(value, setting.default.as_ref()) || nature::is_untouched(&entry.names, value);
    // The office ignores a user's value for what it has locked.
    if is_same || entry.is_finalized {
        return Outcome::Unchanged;
    }
    let has_own_name = entry
        .first_new
        .is_some_and(|at| !nature::is_made_up_by_office(&entry.names, at));
    match !has_own_name && nature != Nature::Private && value.all_texts(&|text| nature.shows(text))
    {
        true => Outcome::Shown(setting),
        false => Outcome::Withheld(WithheldReason::Private),
    }
}

fn is_default(value: &SettingValue, default: Option<&SettingValue>) -> bool {
    use SettingValue::{List, Text, Translated};
    match (value, default) {
        (Translated(values), Some(Translated(defaults))) => (values.iter())
            .all(|(tag, value)| is_default(value, defaults.get(tag).or(defaults.get("en-US")))),
        (Translated(values), _) => values.values().all(|value| is_default(value, default)),
        (_, Some(Translated(defaults))) => is_default(value, defaults.get("en-US")),
        // A dialog stores an empty field where there was no value.
        (Text(text), None) => text.is_empty(),
        (List(items), None) => items.is_empty(),
        _ => Some(value) == default,
    }
}
