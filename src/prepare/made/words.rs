//! Makes the office's kind of word list from files with one word on each line.

use std::fs;
use std::io::Read;
use std::path::PathBuf;

use indexmap::IndexSet;
use unicode_normalization::UnicodeNormalization;

use super::refuse;
use crate::base::error::{Refusal, Result};
use crate::base::shown::Shown;
use crate::base::{limits, text};
use crate::extension::Located;
use crate::target::directory;

/// With no language, the words pass beside every language's own.
const HEADER: &str = "OOoUserDict1\nlang: <none>\ntype: positive\n---\n";

/// Users see it in the office's options. It is none of the office's own, which would hide it.
pub(super) fn list_name(identifier: &str) -> String {
    format!("{}-words.dic", directory::reduce(identifier))
}

pub(super) fn list(files: &[Located<PathBuf>]) -> Result<String> {
    let mut words = IndexSet::new();
    for Located { value: path, at } in files {
        let mut bytes = Vec::new();
        let read = fs::File::open(path)
            .and_then(|file| file.take(limits::XML_BYTES + 1).read_to_end(&mut bytes));
        if let Err(cause) = read {
            return refuse(
                at,
                format!("cannot read {}: {cause}", path.shown()),
                "name a text file, relative to the config",
            );
        } else if bytes.len() as u64 > limits::XML_BYTES {
            return refuse(
                at,
                format!(
                    "{} is larger than {} MiB",
                    path.shown(),
                    limits::XML_BYTES >> 20
                ),
                "ship so many words as a dictionary",
            );
        }
        let at_line = |(line, refusal): (_, Refusal)| refusal.at(path, line);
        let own = words_in(&text::decode(&bytes).map_err(at_line)?).map_err(at_line)?;
        if own.is_empty() {
            return refuse(
                at,
                format!("{} has no word", path.shown()),
                "write one word on each line",
            );
        }
        words.extend(own);
    }
    Ok(words
        .into_iter()
        .fold(HEADER.to_owned(), |list, word| list + &word + "\n"))
}

/// The text may be a list that the office has saved, in which `=` marks a place for a hyphen.
fn words_in(text: &str) -> Result<Vec<String>, (usize, Refusal)> {
    let mut lines = (1..).zip(
        text.lines()
            .map(|line| line.trim_matches(|it: char| it.is_whitespace() || it == '\u{feff}')),
    );
    let is_the_offices = text.starts_with("OOoUserDict1");
    for (number, line) in lines
        .by_ref()
        .take_while(|(_, line)| *line != "---")
        .take(if is_the_offices { usize::MAX } else { 0 })
    {
        if line == "type: negative" {
            return Err((
                number,
                Refusal::new("this is a list of wrong words", "name a list of right ones"),
            ));
        }
    }
    let word = |(number, line): (usize, &str)| {
        let (cause, help) = if line.contains(char::is_control) {
            (
                "this line has a tab or another control character",
                "write one word on each line",
            )
        } else if line.contains(['=', '[']) && !is_the_offices {
            (
                "the office takes `=` and `[` in a word for marks of hyphenation",
                "remove the line, or list the parts of the word",
            )
        } else {
            return Ok(line.nfc().collect());
        };
        Err((number, Refusal::new(cause, help)))
    };
    lines
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
        .map(word)
        .collect()
}
