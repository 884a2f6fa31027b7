//! An `.xba` file: Basic code in one element.

use super::parser::{Parser, Stop};
use super::{Refused, SCRIPT, require_name, require_no_children};
use crate::base::xml::{Element, Location};
use crate::extension::Located;

pub enum Module {
    /// The names of its procedures, in lower case.
    Defines(Vec<String>),
    /// The first reason why it cannot be compiled.
    Faulty(Located<String>),
    /// It is nested too deeply to be followed.
    Unknown,
}

impl Module {
    pub fn read(root: &Element) -> Result<Self, Refused> {
        require_name(root, SCRIPT, &["module"])?;
        require_no_children(root)?;
        Ok(match Parser::new(&root.text).module() {
            Ok(procedures) => Self::Defines(procedures),
            Err(Stop::TooDeep) => Self::Unknown,
            Err(Stop::Fault { line, cause }) => Self::Faulty(Located {
                value: cause,
                at: line_after(&root.at, line),
            }),
        })
    }
}

/// The code starts in line 0, right after the start tag.
fn line_after(tag: &Location, line: usize) -> Location {
    let mut start = tag.span().end;
    let mut lines = tag.file_text()[start..].split_inclusive('\n');
    start += lines.by_ref().take(line).map(str::len).sum::<usize>();
    let text = lines.next().unwrap_or_default().trim_end();
    let indent = text.len() - text.trim_start().len();
    tag.moved_to(start + indent..start + text.len())
}
