//! From any text to a version that a package format takes, keeping the order of numeric ones.

/// Legal for RPM and deb alike. `4.1-beta` becomes `4.1+beta`, which both rank above `4.1`, as the
/// office does.
pub fn for_package(version: &str) -> String {
    const LONGEST: usize = 64;
    let part = |part: &str| {
        let words = part.split(|c: char| !c.is_ascii_alphanumeric() && c != '~');
        match Vec::from_iter(words.filter(|word| !word.is_empty())) {
            words if words.is_empty() => "0".to_owned(),
            words => words.join("+"),
        }
    };
    let mut legal = Vec::from_iter(version.split('.').map(part)).join(".");
    if !legal.starts_with(|c: char| c.is_ascii_digit()) {
        legal.insert_str(0, "0+");
    }
    legal.truncate(LONGEST);
    legal.trim_end_matches(['.', '+']).to_owned()
}

/// An MSI version has three small numbers. From the first that does not fit, all are at their
/// maximum: a later version then never ranks lower, and an equal one still upgrades.
pub fn for_msi(version: &str) -> String {
    let mut parts = version.split('.');
    let mut overflowed = false;
    let numbers = [255_u32, 255, 65535].map(|maximum| {
        let digits = parts
            .next()
            .unwrap_or_default()
            .chars()
            .map_while(|c| c.to_digit(10));
        let number = digits.fold(0_u32, |sum, digit| {
            sum.saturating_mul(10).saturating_add(digit)
        });
        overflowed |= number > maximum;
        if overflowed { maximum } else { number }.to_string()
    });
    numbers.join(".")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_becomes_a_package_version() {
        for (version, expected) in [
            ("1.02.3", "1.02.3"),
            ("4.1-beta", "4.1+beta"),
            ("1.0~rc1", "1.0~rc1"),
            ("v2", "0+v2"),
            ("1..2", "1.0.2"),
            (" 1.0 (final) ", "1.0+final"),
            ("版", "0"),
            ("", "0"),
        ] {
            assert_eq!(for_package(version), expected);
        }
    }

    #[test]
    fn msi_versions_saturate() {
        assert_eq!(for_msi("2.1"), "2.1.0");
        assert_eq!(for_msi("1.2+beta.3.4"), "1.2.3");
        assert_eq!(for_msi("1.300.2"), "1.255.65535");
        assert_eq!(for_msi("2024.1.99999999999"), "255.255.65535");
    }
}
