//! An `.xba` file: Basic code in one element.

use super::parser::{Parser, Stop};
use super::statement::lacks_closer;
use super::{Refused, SCRIPT, require_name, require_no_children, writes};
use crate::base::xml::{Element, Location};
use crate::extension::Located;

pub(crate) enum Module {
    Defines {
        /// Their names, in lower case.
        procedures: Vec<String>,
        /// The first block that another block's closer ends, which only older offices let pass.
        loose_end: Option<Located<String>>,
        /// The first place where it writes into the extension's folder.
        own_write: Option<Location>,
    },
    /// The first reason why it cannot be compiled.
    Faulty(Located<String>),
    /// It is nested too deeply to be followed.
    Unknown,
}

impl Module {
    pub(crate) fn read(root: &Element) -> Result<Self, Refused> {
        require_name(root, SCRIPT, &["module"])?;
        require_no_children(root)?;
        let located = |cause, line| Located {
            value: cause,
            at: line_after(&root.at, line),
        };
        let mut parser = Parser::new(&root.text);
        Ok(match parser.module() {
            Ok(procedures) => Self::Defines {
                procedures,
                own_write: writes::first_line(&root.text).map(|line| line_after(&root.at, line)),
                loose_end: parser
                    .loosely_closed
                    .map(|opener| located(lacks_closer(opener), opener.line)),
            },
            Err(Stop::TooDeep) => Self::Unknown,
            Err(Stop::Fault { line, cause }) => Self::Faulty(located(cause, line)),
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
