//! Why Python refuses to compile a file.

use ruff_python_ast::ModModule;
use ruff_python_ast::token::TokenKind;
use ruff_python_parser::{Parsed, UnsupportedSyntaxErrorKind};
use ruff_text_size::Ranged;

use super::{Role, located};
use crate::base::xml::Location;
use crate::extension::Located;

pub(crate) enum Flaw {
    ByteOrderMark,
    NotUtf8,
    Syntax(String),
    /// Another Python 3 takes it.
    Version(String),
}

/// Python itself lets any byte pass in a comment. The loader of components does not.
pub(crate) fn undecoded(
    parsed: &Parsed<ModModule>,
    start: &Location,
    role: Role,
) -> Option<Located<Flaw>> {
    let mut replaced = start.file_text().match_indices(char::REPLACEMENT_CHARACTER);
    let is_in_comment = |place: usize| {
        let tokens = parsed.tokens();
        let next = tokens.partition_point(|token| token.end().to_usize() <= place);
        tokens
            .get(next)
            .is_some_and(|token| token.kind() == TokenKind::Comment)
    };
    let (place, _) =
        replaced.find(|&(place, _)| role == Role::Component || !is_in_comment(place))?;
    Some(Located {
        value: Flaw::NotUtf8,
        at: start.moved_to(place..place + 1),
    })
}

pub(crate) fn syntax_error(parsed: &Parsed<ModModule>, start: &Location) -> Option<Located<Flaw>> {
    let first = parsed.errors().first()?;
    let before = start.file_text().get(..first.location.start().to_usize());
    let cause = match before.is_some_and(|text| text.ends_with("print ")) {
        true => "`print` needs parentheses in Python 3".to_owned(),
        false => first.error.to_string(),
    };
    Some(located(Flaw::Syntax(cause), start, first.location))
}

pub(crate) fn version_error(parsed: &Parsed<ModModule>, start: &Location) -> Option<Located<Flaw>> {
    let first = parsed.unsupported_syntax_errors().first()?;
    let value = match first.kind {
        // Python 3.14 reads it as two types, which is seldom what was meant.
        UnsupportedSyntaxErrorKind::UnparenthesizedExceptionTypes => {
            Flaw::Syntax("`except Error, name` is `except Error as name` in Python 3".into())
        }
        _ => Flaw::Version(first.to_string()),
    };
    Some(located(value, start, first.range))
}
