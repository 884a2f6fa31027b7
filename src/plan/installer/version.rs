//! From a package's version to the three small numbers of an installer's.

use std::ops::RangeInclusive;

use crate::config::MsiVersion;

/// Within one century, the last two digits keep the order.
const YEARS: RangeInclusive<u32> = 2000..=2099;

pub(crate) fn derived(version: &str) -> MsiVersion {
    MsiVersion::saturating(&with_short_year(numbers(version)))
}

/// The digits that each part begins with.
pub(crate) fn numbers(version: &str) -> Vec<u32> {
    let number = |part: &str| {
        let digits = part.chars().map_while(|c| c.to_digit(10));
        digits.fold(0_u32, |sum, digit| {
            sum.saturating_mul(10).saturating_add(digit)
        })
    };
    version.split('.').map(number).collect()
}

fn with_short_year(mut numbers: Vec<u32>) -> Vec<u32> {
    if let Some(year) = numbers.first_mut().filter(|first| YEARS.contains(first)) {
        *year %= 100;
    }
    numbers
}
