//! A GNU licence's text leaves it to the notices in the code whether later versions apply.

use super::{Expression, Reading};
use crate::extension::{decode_text, has_suffix};
use crate::source::{File, file_name};

const MOST_FILES: usize = 24;
const HEADER_BYTES: u64 = 2048;

/// Whether it is code that is likely the extension's own. `own` are the words of its names.
pub(super) fn is_own_code(path: &str, own: &[&str]) -> bool {
    const SUFFIXES: [&str; 6] = [".py", ".xba", ".bas", ".java", ".js", ".bsh"];
    let is_carried = || {
        let inside = path.split_once("pythonpath/").map(|(_, inside)| inside);
        let package = inside.and_then(|inside| Some(inside.split_once('/')?.0));
        package.is_some_and(|package| !own.iter().any(|it| package.eq_ignore_ascii_case(it)))
    };
    SUFFIXES.iter().any(|it| has_suffix(file_name(path), it)) && !is_carried()
}

/// A file whose header grants `later`, unless another grants `only`.
pub(super) fn granting<'a>(
    mut code: Vec<(&'a str, &File)>,
    only: &Expression,
    later: &Expression,
) -> Option<&'a str> {
    code.sort_by_key(|&(path, _)| (path.matches('/').count(), path));
    let mut found = None;
    for (path, file) in code.into_iter().take(MOST_FILES) {
        let header = decode_text(&file.head(HEADER_BYTES).ok()?);
        if !header.contains("GPL") && !header.contains("GNU") {
            continue;
        }
        let reading = Reading::of(&uncommented(&header), &[]);
        // A mere mention may be of code that was borrowed.
        let is_notice = header.contains("redistribute") && reading.later_name(only);
        if is_notice || reading.grants.contains(later) {
            found.get_or_insert(path);
        } else if reading.grants.contains(only) && !reading.speaks_of_later {
            return None;
        }
    }
    found
}

/// Basic's signs of a comment would be taken for words.
fn uncommented(header: &str) -> String {
    let lines = header.lines().map(|line| {
        let line = line.trim_start();
        let signs = ["&apos;", "REM", "Rem", "rem "];
        let rest = signs.iter().find_map(|sign| line.strip_prefix(sign));
        rest.unwrap_or(line)
    });
    Vec::from_iter(lines).join("\n")
}
