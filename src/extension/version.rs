//! Versions, in the office's order.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

/// Any text is a version. `==` compares the text, as the office's start-up check does, so `1.0`
/// and `1.0.0` differ although neither is newer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Version(String);

impl Version {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn is_numeric(&self) -> bool {
        let is_number = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        self.0.split('.').all(is_number)
    }

    /// Part by part, without leading zeros: the longer is the greater, then they compare as text.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        fn parts(version: &Version) -> impl Iterator<Item = (usize, &str)> {
            let parts = version.0.split('.').map(|p| p.trim_start_matches('0'));
            let padded = parts.chain(std::iter::repeat(""));
            padded.map(|part| (part.chars().count(), part))
        }
        let count = self.0.split('.').count().max(other.0.split('.').count());
        parts(self).take(count).cmp(parts(other).take(count))
    }

    pub(crate) fn is_older_than(&self, other: &Self) -> bool {
        self.compare(other).is_lt()
    }

    pub(crate) fn highest<'a>(all: impl IntoIterator<Item = &'a Self>) -> Option<&'a Self> {
        all.into_iter().max_by(|a, b| a.compare(b))
    }

    /// What a revision adds to this version: zeros up to the fourth part, at least one, and then its
    /// number. So `1.0.0.0.2` lies between `1.0` and `1.0.0.1` for the office, dpkg and rpm. It
    /// adds only numbers, since an extension's code may parse its own version.
    pub(crate) fn revision_suffix(&self, revision: u32) -> String {
        const USUAL_PARTS: usize = 4;
        let zeros = USUAL_PARTS.saturating_sub(self.0.split('.').count());
        format!("{}.{revision}", ".0".repeat(zeros.max(1)))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compare(a: &str, b: &str) -> Ordering {
        Version::new(a).compare(&Version::new(b))
    }

    #[test]
    fn follows_the_office() {
        assert!(compare("1.02.0", "1.2").is_eq());
        assert!(compare("", "0.0").is_eq());
        assert!(compare("1.10", "1.9").is_gt());
        assert!(compare("4.1-beta", "4.1").is_gt());
        assert!(compare("1.a", "1.10").is_lt());
    }

    #[test]
    fn numeric_versions_compare_as_numbers() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut version = || {
            let mut numbers = [0; 4];
            let parts = numbers[..random.usize(1..=4)].iter_mut().map(|number| {
                *number = [0, 1, 2, 9, 10, 11, 100][random.usize(..7)];
                format!("{number:0width$}", width = random.usize(..4))
            });
            (parts.collect::<Vec<_>>().join("."), numbers)
        };
        for _ in 0..5_000 {
            let ((a, a_numbers), (b, b_numbers)) = (version(), version());
            assert_eq!(compare(&a, &b), a_numbers.cmp(&b_numbers), "{a} and {b}");
        }
    }

    #[test]
    fn any_texts_are_in_one_total_order() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut texts: Vec<String> = (0..200)
            .map(|_| {
                (0..5)
                    .filter_map(|_| random.choice("0019..a-é".chars().collect::<Vec<_>>()))
                    .collect()
            })
            .collect();
        texts.sort_by(|a, b| compare(a, b));
        for (index, a) in texts.iter().enumerate() {
            for b in &texts[index..] {
                assert!(
                    compare(a, b).is_le() && compare(b, a).is_ge(),
                    "{a} and {b}"
                );
            }
        }
    }
}
