//! How dpkg and rpm rank the versions and releases that we write: letters, digits and `. + ~`.

use std::cmp::Ordering;
use std::fmt;

use rpm_version::Evr;

use super::{split_epoch, with_epoch};
use crate::target::Family;

/// All that a package manager ranks.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Ranked<'a> {
    pub epoch: u32,
    pub version: &'a str,
    pub release: &'a str,
}

impl<'a> Ranked<'a> {
    /// From a text such as `4:1.2-1`.
    pub(crate) fn parse(text: &'a str) -> Self {
        let (epoch, rest) = split_epoch(text);
        let (version, release) = rest.rsplit_once('-').unwrap_or((rest, "1"));
        Self {
            epoch,
            version,
            release,
        }
    }

    pub(crate) fn compare(self, other: Ranked, family: Family) -> Ordering {
        let by_epoch = self.epoch.cmp(&other.epoch);
        let for_rpm = |it: Ranked| Evr::new(String::new(), it.version.into(), it.release.into());
        match family {
            Family::Rpm => by_epoch.then_with(|| for_rpm(self).cmp(&for_rpm(other))),
            Family::Deb => by_epoch
                .then_with(|| as_dpkg(self.version, other.version))
                .then_with(|| as_dpkg(self.release, other.release)),
        }
    }

    /// Text that sorts as dpkg ranks, for an installer's condition. Machines hold the keys of earlier
    /// releases, so the form cannot change. It begins with a letter, lest it be compared as a number.
    pub(crate) fn key(self) -> String {
        let mut key = "r".to_owned();
        for part in [&self.epoch.to_string(), self.version, self.release] {
            for (codes, length, digits) in runs(part) {
                key.extend(codes.iter().map(|code| format!("{code:02}")));
                key += &format!("{length:02}{digits}");
            }
            key += &format!("{END:02}");
        }
        key
    }
}

impl fmt::Display for Ranked<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let version = with_epoch(self.epoch, self.version);
        write!(formatter, "{version}-{}", self.release)
    }
}

pub(crate) fn as_dpkg(a: &str, b: &str) -> Ordering {
    let ended = |text| runs(text).into_iter().chain([(vec![END], 0, "")]);
    ended(a).cmp(ended(b))
}

/// Only `~` ranks below the end of a text.
const END: u8 = 1;

/// The codes of some text, and the length and digits of the number after it. A missing one is 0.
type Run<'a> = (Vec<u8>, usize, &'a str);

fn runs(mut rest: &str) -> Vec<Run<'_>> {
    let code = |byte| match byte {
        b'~' => 0,
        b'A'..=b'Z' | b'a'..=b'z' => 10 + byte - b'A',
        b'+' => 70,
        _ => 71,
    };
    let mut runs = Vec::new();
    while !rest.is_empty() {
        let after = rest.trim_start_matches(|c: char| !c.is_ascii_digit());
        let codes = rest[..rest.len() - after.len()].bytes().map(code);
        rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = after[..after.len() - rest.len()].trim_start_matches('0');
        runs.push((codes.chain([END]).collect(), digits.len(), digits));
    }
    runs
}
