//! Text for a terminal.

use std::fmt::Display;

use terminal_size::{Width, terminal_size_of};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Control characters, and those that reverse the direction of the text after them.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Strangers' text, in a form that can neither steer the terminal nor start a line of its own.
pub fn printable(text: impl Display) -> String {
    let mut shown = String::new();
    for character in text.to_string().chars() {
        match is_unsafe(character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

/// JSON escapes only the lowest control characters by itself.
pub fn printable_json(json: &str) -> String {
    let mut shown = String::with_capacity(json.len() + 1);
    for character in json.chars().chain(['\n']) {
        match is_unsafe(character) && character != '\n' {
            true => shown += &format!("\\u{:04x}", character as u32),
            false => shown.push(character),
        }
    }
    shown
}

/// What becomes of a column when the terminal is too narrow.
#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    Kept,
    /// Left out, beginning with the first such column.
    Spare,
    /// Loses the middle of its long cells, once no spare column is left.
    Cut,
}

const GAP: usize = 2;

/// `None` for a file or a pipe, which get every word.
fn terminal_width() -> Option<usize> {
    let given = std::env::var("COLUMNS").ok();
    let given = given.and_then(|columns| columns.parse().ok());
    let measured = || {
        let (Width(columns), _) = terminal_size_of(std::io::stdout())?;
        Some(columns.into())
    };
    given.filter(|&columns| columns > 0).or_else(measured)
}

/// Indented lines, with the columns lined up.
pub fn table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> String {
    fitted_table(&[Column::Kept; N], Vec::from_iter(rows).as_flattened())
}

/// `cells` come row by row.
fn fitted_table(columns: &[Column], cells: &[String]) -> String {
    /// One long cell does not push all rows apart.
    const WIDEST_PADDING: usize = 60;
    let cells = Vec::from_iter(cells.iter().map(printable));
    let rows = cells.chunks(columns.len());
    let widest = |column: usize| rows.clone().map(|row| row[column].width()).max();
    let mut widths = Vec::from_iter((0..columns.len()).map(|it| widest(it).unwrap_or(0)));
    if let Some(room) = terminal_width() {
        narrow(&mut widths, columns, room);
    }
    let line = |row: &[String]| {
        let shown = row.iter().zip(&widths).filter(|&(_, &width)| width > 0);
        let cells = shown.map(|(cell, &width)| {
            let cell = cut(cell, width);
            let padding = width.min(WIDEST_PADDING).saturating_sub(cell.width());
            format!("{:GAP$}{cell}{:padding$}", "", "")
        });
        format!("{}\n", String::from_iter(cells).trim_end())
    };
    rows.map(line).collect()
}

fn narrow(widths: &mut [usize], columns: &[Column], room: usize) {
    const NARROWEST: usize = 8;
    let of_kind = |kind| (0..columns.len()).filter(move |&index| columns[index] == kind);
    for index in of_kind(Column::Spare).chain(of_kind(Column::Cut)) {
        let shown = widths.iter().filter(|&&width| width > 0);
        let taken: usize = shown.map(|width| GAP + width).sum();
        let (width, excess) = (widths[index], taken.saturating_sub(room));
        widths[index] = match columns[index] {
            Column::Spare if excess > 0 => 0,
            _ => width.saturating_sub(excess).max(width.min(NARROWEST)),
        };
    }
}

/// Keeps more of the end, where a path has its file's name.
fn cut(text: &str, width: usize) -> String {
    fn fitting(characters: impl Iterator<Item = char>, mut room: usize) -> Vec<char> {
        let fits = |character: &char| {
            let left = room.checked_sub(character.width().unwrap_or(0));
            left.inspect(|&left| room = left).is_some()
        };
        characters.take_while(fits).collect()
    }
    if text.width() <= width {
        return text.to_owned();
    }
    let start = fitting(text.chars(), width / 4);
    let end = fitting(text.chars().rev(), width - width / 4 - 1);
    String::from_iter(start.iter().chain(&['…']).chain(end.iter().rev()))
}

/// A heading and its table, or nothing if there are no rows.
pub fn section<const N: usize>(
    heading: &str,
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    fitted_section(heading, [Column::Kept; N], rows)
}

/// The same, within the terminal's width.
pub fn fitted_section<const N: usize>(
    heading: &str,
    columns: [Column; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    match fitted_table(&columns, Vec::from_iter(rows).as_flattened()) {
        rows if rows.is_empty() => rows,
        rows => format!("{heading}\n{rows}\n"),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// Nothing if the config has no named targets.
pub fn for_targets(targets: &[String]) -> String {
    match targets {
        [] => String::new(),
        _ => format!("for {}", targets.join(", ")),
    }
}
