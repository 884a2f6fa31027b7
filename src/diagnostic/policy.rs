//! Settles each severity, from the harm, the situation, and `allow` and `deny`.

use std::collections::HashMap;
use std::path::{self, Path, PathBuf};

use super::{Finding, Findings, Harm, Observation, Outcome, Rule, Severity};
use crate::base::shown::Shown;

/// What is being done with the source of an observation.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Situation {
    /// It is to be bundled, or is no extension at all.
    Usual,
    /// It does not fit the target, and is left out for that.
    LeftOut,
    /// It would be left out too, but then nothing would remain to build.
    NothingFits,
    /// An office has it as a bundled extension.
    Installed,
    /// `unopkg` or the Extension Manager has added it.
    Added,
    /// It would be replaced or removed, and the observation speaks against that.
    Objection { is_forced: bool },
}

/// What the flags, or one part of the config, say.
#[derive(Default)]
pub(crate) struct Stance {
    pub allow: Vec<&'static Rule>,
    pub deny: Vec<&'static Rule>,
    pub denies_warnings: bool,
}

/// Of its stances, the first that names a rule decides.
#[derive(Default)]
pub(crate) struct Policy {
    pub flags: Stance,
    pub by_input: HashMap<PathBuf, Stance>,
    pub file: Stance,
    /// A help that shows lines for the config names the source from here.
    pub config_folder: PathBuf,
    /// The identifier of each extension that oxtpack makes, by which the config names it.
    pub made: HashMap<PathBuf, String>,
}

impl Findings {
    /// For those that no `allow` or `deny` reaches.
    pub(crate) fn settle(self, situation: Situation) -> Vec<Finding> {
        Policy::default().settle(self, situation)
    }
}

impl Policy {
    pub(crate) fn settle(&self, findings: Findings, situation: Situation) -> Vec<Finding> {
        let settle = |seen: Observation| {
            let severity = self.severity(&seen, situation)?;
            Some(Finding {
                help: self.help(&seen, situation, severity),
                rule: seen.rule.name,
                concern: seen.rule.concern,
                severity,
                source: seen.source,
                path: seen.path,
                line: seen.line,
                snippet: seen.snippet,
                message: match seen.repeats {
                    0 => seen.message,
                    more => format!("{} (and {more} more, too many to list)", seen.message),
                },
                effect: seen.effect,
                targets: Vec::new(),
            })
        };
        findings.0.into_iter().filter_map(settle).collect()
    }

    /// `None` if it is allowed, or does not apply.
    fn severity(&self, seen: &Observation, situation: Situation) -> Option<Severity> {
        let (rule, is_tolerated) = (seen.rule, seen.causes(Outcome::Tolerated));
        let is_about_bundling = is_tolerated || rule.outcomes.contains(&Outcome::OnlyIfBundled);
        let severity = match (situation, seen.harm) {
            (Situation::Added, _) if is_about_bundling => return None,
            (Situation::Installed, _) if is_tolerated => Severity::Warning,
            (Situation::Objection { is_forced: true }, _) => Severity::Warning,
            (Situation::Objection { is_forced: false }, _) => Severity::Error,
            (Situation::LeftOut, _) | (_, Harm::Nil) => Severity::Note,
            (_, Harm::Partial) => Severity::Warning,
            (_, Harm::Fatal | Harm::Certain) => Severity::Error,
        };
        let stances = [
            Some(&self.flags),
            self.by_input.get(&seen.source),
            Some(&self.file),
        ];
        for stance in stances.into_iter().flatten() {
            if stance.deny.contains(&rule) {
                return Some(Severity::Error);
            } else if stance.allow.contains(&rule) && seen.harm != Harm::Certain {
                return None;
            }
        }
        let denies_warnings = self.flags.denies_warnings || self.file.denies_warnings;
        Some(match severity {
            Severity::Warning if denies_warnings => Severity::Error,
            other => other,
        })
    }

    fn help(&self, seen: &Observation, situation: Situation, severity: Severity) -> String {
        let own = seen.help.as_deref().unwrap_or(seen.rule.fix);
        match situation {
            Situation::LeftOut if severity == Severity::Error => {
                "a denied rule refuses what would be left out: remove this input, or do not deny the rule"
            }
            Situation::LeftOut => "nothing to do: it is left out",
            Situation::NothingFits => "no input fits, so nothing is left to build: check the target",
            Situation::Installed if seen.causes(Outcome::Tolerated) && !seen.causes(Outcome::OnlyIfBundled) => "package it again with one",
            _ if seen.settings.is_empty() => own,
            _ => {
                let naming = match self.made.get(&seen.source) {
Some(identifier) => format!("identifier = {}", toml::Value::from(&**identifier)),
None => format!("source = {}", toml::Value::from(self.as_in_config(&seen.source).shown())),
};
let settings = seen.settings.join("\n    ");
                return format!("{own}\n    [[extension]]\n    {naming}\n    {settings}");
            }
        }
        .to_owned()
    }

    fn as_in_config(&self, source: &Path) -> PathBuf {
        match source.strip_prefix(&self.config_folder) {
            _ if self.config_folder == *"" => source.to_owned(),
            Ok(inner) => Path::new(".").join(inner),
            Err(_) => path::absolute(source).unwrap_or(source.to_owned()),
        }
    }
}
