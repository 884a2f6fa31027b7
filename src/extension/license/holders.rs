//! Copyright lines.

use super::words::{self, is_of_terms};

const LONGEST_LINE: usize = 300;
/// Lines with these are the licence's own notice, or the blanks of its appendix.
const NOT_OF_THE_WORK: [&str; 10] = [
    "free software foundation",
    "the european union 20",
    "<year>",
    "[year]",
    "{year}",
    "yyyy",
    "name of author",
    "your name",
    "(c) year ",
    "___",
];

/// Who holds a copyright, and since when, in the words of the text.
pub(crate) fn find(text: &str) -> impl Iterator<Item = &str> {
    const HEADING: usize = 4;
    text.lines().enumerate().filter_map(|(index, line)| {
        let bare = || bare_notice(line).filter(|_| index < HEADING);
        let holder = notice(line).or_else(bare)?;
        let lowercase = line.to_ascii_lowercase();
        let is_of_work = !NOT_OF_THE_WORK.iter().any(|sign| lowercase.contains(sign));
        (is_of_work && holder.contains(char::is_alphabetic)).then_some(holder)
    })
}

/// Whether a line says who made the work, and nothing else.
pub(crate) fn is_credit(line: &str) -> bool {
    const PROSE: usize = 3;
    let is_contact = line.contains('@') && line.len() <= LONGEST_LINE;
    if !is_contact && notice(line).or(bare_notice(line)).is_none() {
        return false;
    }
    let is_prose = |word: &&str| {
        word.chars().all(char::is_lowercase)
            && !words::is_in("the and by of rights reserved contributors", word)
    };
    let lowercase = line.to_ascii_lowercase();
    let is_licensing = |word: &&str| is_of_terms(word) || word.starts_with("licens");
    let mut unaddressed = lowercase.split(' ').filter(|part| !part.contains('@'));
    line.split_whitespace().filter(is_prose).count() < PROSE
        && !unaddressed.any(|part| words::split(part).list.iter().any(is_licensing))
}

/// A notice with neither a year nor a sign. Further down in a text, prose may begin so too.
fn bare_notice(line: &str) -> Option<&str> {
    let holder = line.trim().strip_prefix("Copyright ")?;
    let first = holder.split([' ', ':']).next()?.to_ascii_lowercase();
    let is_heading = words::is_in(
        "and notice notices license licence statement information",
        &first,
    );
    (!is_heading && line.len() <= LONGEST_LINE).then_some(holder)
}

/// What follows the signs of a copyright notice.
fn notice(line: &str) -> Option<&str> {
    const SIGNS: [&str; 3] = ["copyright", "(c)", "©"];
    let lowercase = Some(line)
        .filter(|line| line.len() <= LONGEST_LINE)?
        .to_ascii_lowercase();
    let start = SIGNS.iter().filter_map(|sign| lowercase.find(sign)).min()?;
    let (mut rest, mut signs) = (&lowercase[start..], 0);
    while let Some(more) = SIGNS.iter().find_map(|sign| rest.strip_prefix(sign)) {
        (rest, signs) = (more.trim_start_matches([' ', '\t', ':']), signs + 1);
    }
    // The word alone is common in a licence's terms, and `(c)` in its lists.
    let has_year = rest
        .get(..4)
        .is_some_and(|year| year.parse::<u16>().is_ok());
    let is_notice = has_year || signs > 1 || lowercase.trim_start().starts_with('©');
    is_notice.then(|| line[line.len() - rest.len()..].trim_end_matches([' ', '\t', '*']))
}
