//! The versions of Linux packages: how any text becomes one, and whether it will upgrade.

pub(crate) mod pre_release;
mod rank;
mod revision;
pub(crate) mod upgrade;

pub(crate) use rank::Ranked;
pub(crate) use revision::revision_after;

use crate::extension::version::Version;

/// The office ranks `2.0-beta` above `2.0`, but takes up any other version, so what its authors
/// meant counts.
pub(crate) fn is_downgrade(from: &Version, to: &Version) -> bool {
    let versions = [from, to].map(Version::as_str);
    let is_special = |it: &str| pre_release::is_marked(it) || it.contains(['~', ':']);
    if !versions.into_iter().any(is_special) {
        return to.is_older_than(from);
    }
    let [(old_epoch, old), (new_epoch, new)] = versions.map(for_package);
    (new_epoch.cmp(&old_epoch))
        .then(rank::as_dpkg(&new, &old))
        .is_lt()
}

/// The epoch of a version such as `4:1.2`, and the rest. With none, it is 0.
pub(crate) fn split_epoch(version: &str) -> (u32, &str) {
    let split = version.trim().split_once(':').and_then(|(epoch, rest)| {
        // dpkg holds it in a signed number.
        let number = u32::try_from(epoch.parse::<i32>().ok()?).ok()?;
        Some((number, rest))
    });
    split.unwrap_or((0, version))
}

pub(crate) fn with_epoch(epoch: u32, version: &str) -> String {
    match epoch {
        0 => version.to_owned(),
        _ => format!("{epoch}:{version}"),
    }
}

/// The epoch, and a version that is legal for RPM and deb alike. Both rank a pre-release below its
/// final version.
pub(crate) fn for_package(version: &str) -> (u32, String) {
    let (epoch, rest) = split_epoch(version);
    let marked = pre_release::with_tilde(rest);
    (epoch, legal(marked.as_deref().unwrap_or(rest)))
}

/// `4.1-2` becomes `4.1+2`, which ranks above `4.1`, as it does in the office.
pub(crate) fn legal(version: &str) -> String {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_becomes_a_package_version() {
        for (version, expected) in [
            ("1.02.3", "1.02.3"),
            ("4.1-2", "4.1+2"),
            ("4.1-beta", "4.1~beta"),
            ("1.0b2.0.0.2", "1.0~b2.0.0.2"),
            ("4:1.2-rc1", "4:1.2~rc1"),
            ("0:1.2", "1.2"),
            ("a:1.2", "0+a+1.2"),
            ("2147483648:1", "2147483648+1"),
            ("1.0~rc1", "1.0~rc1"),
            ("v2", "0+v2"),
            ("1..2", "1.0.2"),
            (" 1.0 (final) ", "1.0+final"),
            ("版", "0"),
            ("", "0"),
        ] {
            let (epoch, legal) = for_package(version);
            assert_eq!(with_epoch(epoch, &legal), expected);
        }
    }
}
