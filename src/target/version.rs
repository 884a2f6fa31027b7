//! An office's version.

use std::fmt;
use std::str::FromStr;

use crate::base::error::Refusal;
use crate::extension::version::Version;

/// With fewer parts than a release has, it is the last release of that series.
#[derive(Clone)]
pub(crate) struct OfficeVersion(Version);

impl OfficeVersion {
    /// As LibreOffice numbers its releases.
    pub(crate) fn is_before(&self, release: &str) -> bool {
        self.last_release_in(4)
            .is_older_than(&Version::new(release))
    }

    /// Where a release has so many parts.
    pub(crate) fn last_release_in(&self, parts: usize) -> Version {
        let missing = parts.saturating_sub(self.parts().count());
        Version::new(format!("{}{}", self.0, ".999999999".repeat(missing)))
    }

    /// Such as `7.4`.
    pub(crate) fn series(&self) -> Option<String> {
        let mut parts = self.parts();
        Some(format!("{}.{}", parts.next()?, parts.next()?))
    }

    fn parts(&self) -> impl Iterator<Item = &str> {
        self.0.as_str().split('.')
    }
}

impl FromStr for OfficeVersion {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        match Version::new(text) {
            version if version.is_numeric() => Ok(Self(version)),
            _ => Err(Refusal::new(
                format!("`{text}` is not an office version"),
                "write numbers and dots, such as 7.4 or 24.8.2.1",
            )),
        }
    }
}

impl fmt::Display for OfficeVersion {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_office_version_is_the_last_of_its_series() {
        let office: OfficeVersion = "7.4".parse().unwrap();
        assert!(!office.is_before("7.4.3"));
        assert!(office.is_before("7.5"));
    }
}
