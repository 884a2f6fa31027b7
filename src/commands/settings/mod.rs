//! Finds the lines for `[extension.settings]`, by words or in a profile.

mod catalogue;
mod changes;
mod line;
mod nature;
mod query;

use std::path::PathBuf;

use serde::Serialize;

pub use changes::{Withheld, WithheldReason};
pub use line::{FoundSetting, SettingValue};

use super::status::ProfileChoice;
use crate::base::error::{Error, Result};
use crate::base::stored::lossy_if_any;
use crate::office::defaults::Defaults;
use crate::office::{locate, modifications};
use crate::target::registry::Registry;
use query::Query;

/// What [`settings`] looks for, and where.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SettingsOptions {
    /// A setting must match them all, in any case. A path stands for all below it.
    pub words: Vec<String>,
    /// The office's root. Without it, words search the settings of all known versions, and a
    /// profile is compared with the office on `PATH`, or in a usual place.
    pub office: Option<PathBuf>,
    /// Find what this user changed.
    pub profile: Option<ProfileChoice>,
    /// Give every match of a search, and not only the best.
    pub all: bool,
}

/// What [`settings`] found.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct FoundSettings {
    /// The root of the office that gave the defaults, as it was given or found.
    #[serde(serialize_with = "lossy_if_any")]
    pub office: Option<PathBuf>,
    /// Whether these are the changes in a profile.
    pub profile: bool,
    /// The best match comes first. A profile's are sorted by path.
    pub settings: Vec<FoundSetting>,
    /// How many more match.
    pub more: usize,
    /// The changes in the profile that are not given.
    pub withheld: Vec<Withheld>,
    /// How many of the profile's entries the office has recorded by itself.
    pub recorded: usize,
}

/// Searches the office's settings, or lists those that a user changed. It writes nothing.
pub fn settings(options: &SettingsOptions) -> Result<FoundSettings> {
    let query = Query::new(&options.words);
    let Some(profile) = &options.profile else {
        return search(&query, options);
    };
    let root = (options.office.clone().or_else(locate::office)).ok_or_else(|| {
        let cause = format!("there is no office {}", locate::PLACES);
        Error::usage(
            cause,
            "give its root with --office: its defaults show what was changed",
        )
    })?;
    let stored = modifications::read(&match profile {
        ProfileChoice::Own => locate::own_profile(&root)?,
        ProfileChoice::At(folder) => folder.clone(),
    })?;
    let (registry, defaults) = Defaults::read(&root)?;
    Ok(FoundSettings {
        office: Some(root),
        profile: true,
        ..changes::find(&stored, &registry, &defaults, &query)
    })
}

fn search(query: &Query, options: &SettingsOptions) -> Result<FoundSettings> {
    if query.is_empty() {
        let help = "give words, such as `macro security`, or --profile for what you changed";
        return Err(Error::usage("there is nothing to look for", help));
    }
    let office = options.office.as_deref().map(Defaults::read).transpose()?;
    let (registry, defaults) = match &office {
        Some((registry, defaults)) => (registry, Some(defaults)),
        None => (Registry::of_all_versions(), None),
    };
    let mut matches = Vec::new();
    catalogue::each(registry, &mut |entry| {
        if let Some(rank) = query.rank(entry) {
            matches.push((rank, entry.clone()));
        }
    });
    matches.sort_by_key(|(rank, _)| *rank);
    let shown = match matches.first() {
        Some((best, _)) if !options.all => {
            let peers = matches.iter().take_while(|(rank, _)| rank.is_peer_of(best));
            peers.take(best.limit()).count()
        }
        _ => matches.len(),
    };
    let line = |(_, entry): &(_, catalogue::Entry)| {
        let default = defaults.and_then(|it| it.get(&entry.names));
        FoundSetting::new(entry, default, default)
    };
    Ok(FoundSettings {
        office: options.office.clone(),
        settings: matches[..shown].iter().map(line).collect(),
        more: matches.len() - shown,
        ..FoundSettings::default()
    })
}
