//! Statements that plainly write to a path which begins with the extension's folder.

use std::collections::HashSet;

use super::lexer::{Kind, Lexer, Token};

/// These write to their first argument, and `FileCopy` to its second.
const WRITERS: [&str; 5] = [
    "openFileWrite",
    "openFileReadWrite",
    "writeFile",
    "storeToURL",
    "storeAsURL",
];

/// A path is followed through the variables of one procedure.
pub(super) fn first_line(code: &str) -> Option<usize> {
    let (mut lexer, mut statement) = (Lexer::new(code), Vec::new());
    let mut own = HashSet::new();
    loop {
        let token = lexer.token();
        match token.kind {
            Kind::End if statement.is_empty() => return None,
            Kind::End | Kind::LineEnd => {}
            _ if token.is_any(&[":", "Then", "Else"]) => {}
            _ => {
                statement.push(token);
                continue;
            }
        }
        if written(&statement).is_some_and(|path| is_own(path, &own)) {
            return Some(token.line);
        }
        match &statement[..] {
            [end, block] if end.is("End") && block.is_any(&["Sub", "Function"]) => own.clear(),
            [name, equals, value @ ..] if equals.is("=") && is_own(value, &own) => {
                _ = own.insert(name.key())
            }
            [name, equals, ..] if equals.is("=") => _ = own.remove(&name.key()),
            _ => {}
        }
        statement.clear();
    }
}

/// The tokens from the path on.
fn written<'s, 'a>(statement: &'s [Token<'a>]) -> Option<&'s [Token<'a>]> {
    let after =
        |words: &[&str]| Some(&statement[statement.iter().position(|it| it.is_any(words))? + 1..]);
    match statement {
        [open, path @ ..] if open.is("Open") => after(&["Output", "Append"]).and(Some(path)),
        [copy, ..] if copy.is("FileCopy") => after(&[","]),
        _ => after(&WRITERS),
    }
}

fn is_own(expression: &[Token], own: &HashSet<String>) -> bool {
    let is_wrapper = |it: &&Token| it.is_any(&["(", "ConvertFromURL", "ConvertToURL"]);
    let bare = expression.iter().skip_while(is_wrapper);
    let mut first_term = bare.take_while(|it| !it.is_any(&["&", "+", ","]));
    let is_variable = first_term
        .clone()
        .next()
        .is_some_and(|it| it.is_word() && own.contains(&it.key()));
    let leaves_it = expression
        .iter()
        .any(|it| it.kind == Kind::Text && it.text.contains(".."));
    !leaves_it && (is_variable || first_term.any(|it| it.is("getPackageLocation")))
}
