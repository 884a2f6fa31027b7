//! Python source.

use std::collections::HashMap;

use super::Located;
use crate::base::xml::Location;

/// The names in `addImplementation(Class, NAME, …)` calls, where `NAME` is a string or a constant
/// of the module. Only running the script could tell the others.
pub fn python_implementations(script: &Location) -> impl Iterator<Item = Located<&str>> {
    const CALL: &str = ".addImplementation(";
    const LONGEST_CALL: usize = 500;
    let text = script.file_text();
    let constants: HashMap<&str, &str> = text
        .lines()
        .filter_map(|line| line.split_once('='))
        .filter_map(|(name, value)| Some((name.trim_end(), string_literal(value)?)))
        .collect();
    let named = move |(start, _)| {
        let at = script.moved_to(start + 1..start + CALL.len() - 1);
        let (line, marked) = at.excerpt();
        let is_commented_out = line[..marked.start].contains('#');
        let arguments = &text[start..text.floor_char_boundary(start + LONGEST_CALL)];
        let second = arguments.split(',').nth(1).filter(|_| !is_commented_out)?;
        let argument = second.trim_start_matches(|c: char| c == '\\' || c.is_whitespace());
        let value = string_literal(argument).or_else(|| constants.get(argument.trim()).copied())?;
        Some(Located { value, at })
    };
    text.match_indices(CALL).filter_map(named)
}

fn string_literal(code: &str) -> Option<&str> {
    const QUOTES: [char; 2] = ['"', '\''];
    let inside = code.trim().strip_prefix(QUOTES)?.strip_suffix(QUOTES)?;
    Some(inside).filter(|text| !text.contains(QUOTES))
}
