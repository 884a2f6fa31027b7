//! The settings of a Windows installer.

use std::fmt;
use std::str::FromStr;

use crate::base::error::Refusal;

/// All that the Windows Installer compares of a product's version.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MsiVersion([u32; 3]);

impl MsiVersion {
    const HIGHEST: Self = Self([255, 255, 65535]);

    /// From the first number that does not fit, all are at their maximum, so that later numbers
    /// never rank lower. A missing one is 0, and a fourth is dropped.
    pub(crate) fn saturating(numbers: &[u32]) -> Self {
        let (mut numbers, mut has_overflowed) = (numbers.iter().copied(), false);
        Self(Self::HIGHEST.0.map(|maximum| {
            let number = numbers.next().unwrap_or(0);
            has_overflowed |= number > maximum;
            if has_overflowed { maximum } else { number }
        }))
    }

    /// `None` if something would be lost.
    pub(crate) fn exactly(numbers: &[u32]) -> Option<Self> {
        let version = Self::saturating(numbers);
        let held = version.0.iter().chain(std::iter::repeat(&0));
        (numbers.iter().zip(held).all(|(a, b)| a == b)).then_some(version)
    }
}

impl FromStr for MsiVersion {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let number = |part: &str| part.parse().ok().filter(|_| !part.starts_with('+'));
        let numbers: Option<Vec<u32>> = text.split('.').map(number).collect();
        numbers.as_deref().and_then(Self::exactly).ok_or_else(|| {
            Refusal::new(
                format!("`{}` is not an MSI version", text.escape_debug()),
                format!("give up to three numbers, at most {}", Self::HIGHEST),
            )
        })
    }
}

impl fmt::Display for MsiVersion {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [major, minor, build] = self.0;
        write!(formatter, "{major}.{minor}.{build}")
    }
}

/// The language of a WiX fragment.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum WixVersion {
    /// wixl reads this one too.
    #[default]
    Three,
    /// Later releases of WiX have kept it.
    Four,
}

impl FromStr for WixVersion {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        match text {
            "3" => Ok(Self::Three),
            "4" => Ok(Self::Four),
            _ => Err(Refusal::new(
                format!("`{}` is not a WiX version to write", text.escape_debug()),
                "give 3 for WiX 3 and wixl, or 4 for WiX 4 and later",
            )),
        }
    }
}
