//! The language tags for which a dictionary is declared.

use std::collections::HashMap;
use std::sync::LazyLock;

/// Languages that documents have only with a country, each with its usual one.
const USUAL: &str = "af-ZA am-ET an-ES ar-SA az-AZ be-BY bg-BG bn-BD br-FR bs-BA ca-ES cs-CZ cy-GB \
    da-DK de-DE el-GR en-US es-ES et-EE eu-ES fa-IR fi-FI fo-FO fr-FR fy-NL ga-IE gd-GB gl-ES gu-IN \
    he-IL hi-IN hr-HR hu-HU hy-AM id-ID is-IS it-IT ja-JP ka-GE kk-KZ km-KH kn-IN ko-KR ky-KG lb-LU \
    lo-LA lt-LT lv-LV mk-MK ml-IN mn-MN mr-IN ms-MY mt-MT my-MM nb-NO ne-NP nl-NL nn-NO pa-IN pl-PL \
    pt-PT ro-RO ru-RU si-LK sk-SK sl-SI sq-AL sr-RS sv-SE sw-TZ ta-IN te-IN tg-TJ th-TH tk-TM tr-TR \
    tt-RU uk-UA ur-PK uz-UZ vi-VN xh-ZA zh-CN zu-ZA";
/// Countries whose code gets written for their language, and is no language's.
const NO_LANGUAGES: &str = "by cn cz dk gr il ir jp kz rs ua vn";

/// In the usual letter case, which the office ignores. `None` if it is no BCP 47 tag.
pub(crate) fn normal(tag: &str) -> Option<String> {
    let mut parts = tag.split('-');
    let mut normal = parts.next()?.to_ascii_lowercase();
    if !(2..=3).contains(&normal.len()) || !normal.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return None;
    }
    for part in parts {
        if !(1..=8).contains(&part.len()) || !part.bytes().all(|byte| byte.is_ascii_alphanumeric())
        {
            return None;
        }
        let capitals = match part.len() {
            2 => 2,
            4 => 1,
            _ => 0,
        };
        normal += "-";
        normal += &part[..capitals].to_ascii_uppercase();
        normal += &part[capitals..].to_ascii_lowercase();
    }
    Some(normal)
}

/// The tags that a malformed one, such as `de_DE.UTF-8` or `de-DE,de-AT`, stands for.
pub(crate) fn mended(written: &str) -> Option<Vec<String>> {
    let pieces = written.split([',', ';']).filter(|piece| !piece.is_empty());
    let mend = |piece: &str| {
        normal(
            &piece
                .trim_matches(['"', '\''])
                .split('.')
                .next()?
                .replace('_', "-"),
        )
    };
    pieces.map(mend).collect()
}

/// For a well-formed tag that no document has, the one that was probably meant.
pub(crate) fn usual_for(tag: &str) -> Option<&'static str> {
    let (language, country) = tag.split_once('-').unwrap_or((tag, ""));
    let is_doubled = language.eq_ignore_ascii_case(country);
    let mut usual = USUAL.split(' ');
    if tag == "en-UK" {
        Some("en-GB")
    } else if is_doubled && NO_LANGUAGES.split(' ').any(|code| code == language) {
        usual.find(|known| known.ends_with(country))
    } else if is_doubled || country.is_empty() {
        usual.find(|known| known[..2] == *language && *known != tag)
    } else {
        None
    }
}

/// Whether the office takes the language of a normal tag: it is registered, or for private use.
pub(crate) fn has_known_language(tag: &str) -> bool {
    // By their first two letters. `scripts/languages.py` makes the file.
    static ENDINGS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        let words = include_str!("languages.txt").split_ascii_whitespace();
        words.filter_map(|word| word.split_at_checked(2)).collect()
    });
    let language = tag.split('-').next().unwrap_or_default();
    let (start, rest) = language.split_at_checked(2).unwrap_or_default();
    let ending = rest.chars().next().unwrap_or('.');
    (("qaa"..="qtz").contains(&language) && !rest.is_empty())
        || ENDINGS.get(start).is_some_and(|all| all.contains(ending))
}
