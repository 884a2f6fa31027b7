//! Follows a copy along its original, and judges each difference.
//!
//! A share of equal words would not do: one added `not` makes another licence.

use super::words::{is_in, is_number, is_of_terms};

/// Says whether words that were dropped, and those added in their place, leave it the same text.
pub(crate) type Tolerance = fn(dropped: &[&str], added: &[&str]) -> bool;

/// Words of SPDX's texts, and what other faithful copies have in their place.
const VARIANTS: [(&str, &str); 2] = [
    ("", "including the next paragraph"),
    ("sections 3.1 3.2 3.3 3.4 and", "section 3.1"),
];

/// How many words of the copy and of the original agree, from their starts.
pub(crate) fn follow(copy: &[&str], original: &[&str], tolerates: Tolerance) -> (usize, usize) {
    let (mut in_copy, mut in_original) = (0, 0);
    loop {
        let pairs = copy[in_copy..].iter().zip(&original[in_original..]);
        let equal = pairs.take_while(|(a, b)| a == b).count();
        (in_copy, in_original) = (in_copy + equal, in_original + equal);
        match difference(&copy[in_copy..], &original[in_original..]) {
            Some((dropped, added)) if tolerates(dropped, added) => {
                (in_copy, in_original) = (in_copy + added.len(), in_original + dropped.len());
            }
            _ => return (in_copy, in_original),
        }
    }
}

/// The fewest words to drop and to add, after which the two go on alike.
fn difference<'a>(
    copy: &'a [&'a str],
    original: &'a [&'a str],
) -> Option<(&'a [&'a str], &'a [&'a str])> {
    const LONGEST: usize = 50;
    const ALIKE: usize = 3;
    let sizes = (1..=LONGEST).flat_map(|sum| (0..=sum).map(move |added| (sum - added, added)));
    sizes.into_iter().find_map(|(dropped, added)| {
        let next = original.get(dropped..dropped + ALIKE)?;
        let goes_on = copy.get(added..)?.starts_with(next);
        goes_on.then(|| (&original[..dropped], &copy[..added]))
    })
}

/// For the terms themselves: numbering, spelling, and who the holder is.
pub(crate) fn in_terms(dropped: &[&str], added: &[&str]) -> bool {
    const HOLDERS: &str = "holder holders owner owners author authors contributors";
    const LINKS: &str = "the copyright and or its of";
    const LONGEST_NAME: usize = 10;
    let both = || dropped.iter().chain(added);
    let has_number = |words: &[&str]| words.iter().any(|word| is_number(word));
    let is_about_holder = |word: &&str| is_in(HOLDERS, word) || is_in(LINKS, word);
    let is_renumbered =
        both().all(|word| is_list_mark(word)) && !(has_number(dropped) && has_number(added));
    let names_holder = dropped.iter().all(is_about_holder)
        && dropped.iter().any(|word| is_in(HOLDERS, word))
        && is_name(added, LONGEST_NAME);
    is_renumbered
        || names_holder
        || both().all(is_about_holder)
        || is_respelled(&dropped.concat(), &added.concat())
        || VARIANTS.contains(&(&dropped.join(" "), &added.join(" ")))
}

/// For a preamble or an appendix, which grant nothing: cuts, a new address, and filled blanks.
pub(crate) fn around_terms(dropped: &[&str], added: &[&str]) -> bool {
    const LONGEST_FILLING: usize = 30;
    const TITLE: &str = "gnu lesser library general public license";
    let repeats_title = dropped.is_empty() && added.iter().all(|word| is_in(TITLE, word));
    in_terms(dropped, added)
        || repeats_title
        || (!dropped.is_empty() && is_name(added, LONGEST_FILLING))
}

fn is_name(words: &[&str], longest: usize) -> bool {
    words.len() <= longest && !words.iter().any(|word| is_of_terms(word))
}

fn is_list_mark(word: &str) -> bool {
    word.len() == 1 || is_number(word) || is_in("ii iii iv vi vii viii ix", word)
}

fn is_respelled(one: &str, other: &str) -> bool {
    const SHORTEST: usize = 6;
    let is_long_word = one.len() >= SHORTEST && !one.contains(|c: char| c.is_ascii_digit());
    let is_near = one.len().abs_diff(other.len()) <= 1;
    one == other || (is_long_word && is_near && strsim::osa_distance(one, other) <= 1)
}
