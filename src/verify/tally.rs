//! Counts what was tried, and what could not be.

use std::fmt;

use serde::Serialize;

use crate::verify::probe::{Step, Topic};

/// What an office was asked about. It shows as `3 services, 2 dictionaries`.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Probed {
    /// What was tried, whether it worked or not.
    pub tried: Vec<Tally>,
    /// What could not be tried. None of it has passed.
    pub untried: Vec<Tally>,
}

/// Some things of one kind. It shows as `3 services`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// A noun in the singular, such as `service`.
    pub kind: &'static str,
    /// How many.
    pub count: usize,
    /// Why they could not be tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip)]
    plural: &'static str,
}

impl Probed {
    pub(super) fn count(&mut self, step: &Step, why_untried: Option<&str>) {
        self.add(step.topic, step.count, why_untried);
    }

    pub(super) fn add(&mut self, topic: Topic, count: usize, why_untried: Option<&str>) {
        let Topic(one, many) = topic;
        let tallies = match why_untried {
            Some(_) => &mut self.untried,
            None => &mut self.tried,
        };
        let is_same =
            |tally: &&mut Tally| tally.kind == one && tally.reason.as_deref() == why_untried;
        match tallies.iter_mut().find(is_same) {
            Some(tally) => tally.count += count,
            None if count == 0 => {}
            None => tallies.push(Tally {
                kind: one,
                count,
                reason: why_untried.map(str::to_owned),
                plural: many,
            }),
        }
    }

    /// A sentence for each reason, such as `2 services, 1 job: the office has no Java`.
    pub fn untried_by_reason(&self) -> Vec<String> {
        let mut sorted = Vec::from_iter(&self.untried);
        sorted.sort_by_key(|tally| &tally.reason);
        let sentence = |tallies: &[&Tally]| {
            let reason = tallies[0].reason.as_deref().unwrap_or_default();
            format!("{}: {reason}", list(tallies.iter().copied()))
        };
        let groups = sorted.chunk_by(|a, b| a.reason == b.reason);
        groups.map(sentence).collect()
    }
}

fn list<'a>(tallies: impl Iterator<Item = &'a Tally>) -> String {
    Vec::from_iter(tallies.map(Tally::to_string)).join(", ")
}

impl fmt::Display for Probed {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.tried.is_empty() {
            true => formatter.write_str("nothing"),
            false => formatter.write_str(&list(self.tried.iter())),
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.count {
            1 => write!(formatter, "1 {}", self.kind),
            count => write!(formatter, "{count} {}", self.plural),
        }
    }
}
