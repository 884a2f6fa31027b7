//! A sound extension, a way to see it work, and changes to it.

use std::collections::BTreeMap;

use crate::support::*;

/// What a real office does with a case. CI shows that it does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    Works,
    /// The office runs, and the probe fails.
    Dead,
    /// The office crashes, hangs, or cannot make, save and reopen a document.
    Stops,
}

/// The sound twin of some cases.
///
/// Many cases share one office, so each gets a tag: three letters, such as `qaf`, that no other
/// has. Put it into every name that must be unique. It is also a language of private use.
#[derive(Clone, Copy)]
pub struct Subject {
    pub name: &'static str,
    pub make: fn(tag: &str) -> Oxt,
    /// A Python expression that is true if the extension works. It can use `tag`, `office`, and all
    /// that the files in `probes/` define.
    pub probe: &'static str,
}

type Change = Box<dyn Fn(Oxt, &str) -> Oxt + Sync>;

/// A change that replaces a piece of a file.
pub fn edit(path: &'static str, old: &'static str, new: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, _| oxt.replace(path, old, new)
}

pub struct Case {
    pub title: String,
    /// Each error and warning of `check`, and any note that the case is about, as `warning rule`.
    pub findings: Vec<&'static str>,
    /// On 7.4, which is the office that `findings` are for.
    pub effect: Effect,
    later_effects: BTreeMap<Series, Effect>,
    /// The later series for which `check` knowingly disagrees with the office, and why.
    pub disagreements: BTreeMap<Series, &'static str>,
    pub probe: &'static str,
    /// It changes what other cases would see, and so gets an office to itself.
    pub is_alone: bool,
    subject: Subject,
    change: Change,
    others: Vec<fn(&str) -> Oxt>,
}

impl Subject {
    /// The subject as it is.
    pub fn sound(self) -> Case {
        self.works("sound", |oxt, _| oxt)
    }

    /// A change that does no harm, and gets no error or warning.
    pub fn works(self, title: &str, change: impl Fn(Oxt, &str) -> Oxt + Sync + 'static) -> Case {
        Case {
            title: format!("{}: {title}", self.name),
            findings: Vec::new(),
            effect: Effect::Works,
            later_effects: BTreeMap::new(),
            disagreements: BTreeMap::new(),
            probe: self.probe,
            is_alone: false,
            subject: self,
            change: Box::new(change),
            others: Vec::new(),
        }
    }

    pub fn dead(
        self,
        finding: &'static str,
        title: &str,
        change: impl Fn(Oxt, &str) -> Oxt + Sync + 'static,
    ) -> Case {
        Case {
            effect: Effect::Dead,
            ..self.works(title, change).finding(finding)
        }
    }

    pub fn stops(
        self,
        finding: &'static str,
        title: &str,
        change: impl Fn(Oxt, &str) -> Oxt + Sync + 'static,
    ) -> Case {
        Case {
            effect: Effect::Stops,
            ..self.works(title, change).finding(finding)
        }
    }
}

impl Case {
    pub fn finding(mut self, finding: &'static str) -> Self {
        self.findings.push(finding);
        self
    }

    /// Offices from this series on do something else with it.
    pub fn since(mut self, series: Series, effect: Effect) -> Self {
        self.later_effects.insert(series, effect);
        self
    }

    /// With this series as its target, `check` says the opposite of what the office does.
    pub fn disagreeing_on(mut self, series: Series, reason: &'static str) -> Self {
        self.disagreements.insert(series, reason);
        self
    }

    pub fn varies_by_office(&self) -> bool {
        !self.later_effects.is_empty()
    }

    pub fn effect_on(&self, series: Series) -> Effect {
        let latest = self.later_effects.range(..=series).next_back();
        latest.map_or(self.effect, |(_, &effect)| effect)
    }

    pub fn probed_by(self, probe: &'static str) -> Self {
        Self { probe, ..self }
    }

    pub fn alone(self) -> Self {
        Self {
            is_alone: true,
            ..self
        }
    }

    /// Adds another extension, whose directory sorts after the subject's.
    pub fn beside(mut self, other: fn(&str) -> Oxt) -> Self {
        self.others.push(other);
        self
    }

    pub fn extensions(&self, tag: &str) -> Vec<Oxt> {
        let changed = (self.change)((self.subject.make)(tag), tag);
        [changed]
            .into_iter()
            .chain(self.others.iter().map(|other| other(tag)))
            .collect()
    }

    pub fn subject(&self) -> &'static str {
        self.subject.name
    }
}
