//! The state of one pass through Basic code. Where the office's grammar is in doubt, or differs
//! between versions, this one accepts more.

use std::collections::HashSet;

use super::lexer::{Kind, Lexer, Token};
use crate::base::limits;

/// Keywords that are never a variable.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "and", "as", "call", "case", "close", "const", "declare", "dim", "do", "each", "else", "elseif",
    "end", "endif", "erase", "exit", "for", "function", "global", "gosub", "goto", "if", "in", "is",
    "let", "loop", "mod", "new", "next", "not", "on", "open", "option", "or", "print", "private",
    "public", "redim", "resume", "return", "select", "set", "static", "sub", "then", "to", "type",
    "until", "wend", "while", "with", "write", "xor",
];

#[derive(Debug, PartialEq)]
pub(crate) enum Stop {
    Fault { line: usize, cause: String },
    TooDeep,
}

pub(crate) type Parsed<T = ()> = Result<T, Stop>;

pub(crate) fn fault<T>(at: Token, cause: impl Into<String>) -> Parsed<T> {
    Err(Stop::Fault {
        line: at.line,
        cause: cause.into(),
    })
}

/// What is known within one procedure.
#[derive(Default)]
pub(crate) struct Scope<'a> {
    /// The keywords that opened the blocks around this place.
    pub blocks: Vec<Token<'a>>,
    /// Its name, which no variable in it may have.
    pub procedure: Option<String>,
    pub variables: HashSet<String>,
    pub labels: HashSet<String>,
    pub jumps: Vec<Token<'a>>,
    /// An `If` that the end of an outer block closed. That is legal, but leaves the outer one open.
    pub unclosed_if: Option<Token<'a>>,
}

pub(crate) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    /// The next one to be taken.
    pub token: Token<'a>,
    pub is_vba: bool,
    pub types: HashSet<String>,
    pub scope: Scope<'a>,
    /// The opener of the first block that another block's closer ended.
    pub loosely_closed: Option<Token<'a>>,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(code: &'a str) -> Self {
        let mut lexer = Lexer::new(code);
        // Unlike `Option Compatible`, this holds for the lines above it too.
        let is_vba = code.lines().any(|line| {
            let mut lexer = Lexer::new(line);
            lexer.token().is("option")
                && lexer.token().is("vbasupport")
                && lexer.token().text != "0"
        });
        lexer.is_compatible = is_vba;
        Self {
            token: lexer.token(),
            lexer,
            is_vba,
            types: HashSet::new(),
            scope: Scope::default(),
            loosely_closed: None,
            depth: 0,
        }
    }

    pub(crate) fn take(&mut self) -> Token<'a> {
        std::mem::replace(&mut self.token, self.lexer.token())
    }

    /// The token after the next.
    pub(crate) fn second(&self) -> Token<'a> {
        let mut ahead = self.lexer;
        ahead.token()
    }

    pub(crate) fn accept(&mut self, text: &str) -> bool {
        self.accept_any(&[text])
    }

    pub(crate) fn accept_any(&mut self, texts: &[&str]) -> bool {
        let is_there = self.token.is_any(texts);
        if is_there {
            self.take();
        }
        is_there
    }

    pub(crate) fn require(&mut self, text: &str) -> Parsed {
        match self.accept(text) {
            true => Ok(()),
            false => self.lacks(&format!("`{text}`")),
        }
    }

    pub(crate) fn lacks<T>(&self, wanted: &str) -> Parsed<T> {
        let Token { kind, text, .. } = self.token;
        let cause = match kind {
            Kind::Unclosed => format!("a `{}` is not closed in its line", &text[..1]),
            Kind::Foreign => format!("`{}` cannot stand outside a string", text.escape_debug()),
            Kind::LineEnd | Kind::End => format!("the line ends where {wanted} must come"),
            _ => format!("`{text}` stands where {wanted} must come"),
        };
        fault(self.token, cause)
    }

    pub(crate) fn is_at_name(&self) -> bool {
        self.token.is_word() && !self.token.is_any(RESERVED)
    }

    pub(crate) fn name(&mut self) -> Parsed<Token<'a>> {
        match self.is_at_name() {
            true => Ok(self.take()),
            false => self.lacks("a name"),
        }
    }

    pub(crate) fn is_at_separator(&self) -> bool {
        matches!(self.token.kind, Kind::LineEnd | Kind::End) || self.token.is(":")
    }

    pub(crate) fn is_at_statement_end(&self) -> bool {
        self.is_at_separator() || self.token.is("else")
    }

    pub(crate) fn end_statement(&self) -> Parsed {
        match self.is_at_statement_end() {
            true => Ok(()),
            false => self.lacks("the end of the statement"),
        }
    }

    pub(crate) fn skip_separators(&mut self) {
        while self.is_at_separator() && self.token.kind != Kind::End {
            self.take();
        }
    }

    /// For statements whose grammar is not followed.
    pub(crate) fn skip_statement(&mut self) -> Parsed {
        while !self.is_at_statement_end()
            && !matches!(self.token.kind, Kind::Unclosed | Kind::Foreign)
        {
            self.take();
        }
        self.end_statement()
    }

    pub(crate) fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == limits::CODE_DEPTH {
            return Err(Stop::TooDeep);
        }
        self.depth += 1;
        parse(self)?;
        self.depth -= 1;
        Ok(())
    }
}
