//! What dpkg takes in `Depends` and the other relations.

use crate::target::requirement::{Alternative, has_only};

/// The rule that it breaks.
pub(crate) fn fault(alternative: &Alternative) -> Option<&'static str> {
    if !is_name(&alternative.name) {
        return Some(
            "a Debian package's name has lower-case letters, digits and `+ - .`, begins with a letter or digit, and may end in an architecture such as `:any`",
        );
    }
    (!alternative.version().is_none_or(is_version)).then_some(
        "a Debian version begins with a digit and has letters, digits and `. + ~`, as in `1.2` or `4:1.2~rc1-3`",
    )
}

fn is_name(name: &str) -> bool {
    let is_word = |word: &str, punctuation| {
        word.starts_with(|c: char| c.is_ascii_alphanumeric())
            && !word.contains(|c: char| c.is_ascii_uppercase())
            && has_only(word, punctuation)
    };
    let (package, architecture) = name.split_once(':').unwrap_or((name, "any"));
    is_word(package, "+-.") && is_word(architecture, "-")
}

fn is_version(version: &str) -> bool {
    let (epoch, rest) = version.split_once(':').unwrap_or(("0", version));
    let (upstream, revision) = rest.rsplit_once('-').unwrap_or((rest, "0"));
    epoch.parse::<i32>().is_ok_and(|epoch| epoch >= 0)
        && upstream.starts_with(|c: char| c.is_ascii_digit())
        && has_only(upstream, ".+~-:")
        && has_only(revision, ".+~")
}
