//! The statements and blocks inside a procedure.

use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser, fault};

/// Each keyword that opens a block, and what closes it.
const BLOCKS: [(&str, &str); 9] = [
    ("Sub", "End Sub"),
    ("Function", "End Function"),
    ("Property", "End Property"),
    ("If", "End If"),
    ("Select", "End Select"),
    ("With", "End With"),
    ("For", "Next"),
    ("Do", "Loop"),
    ("While", "Wend"),
];
const PROCEDURES: &[&str] = &["sub", "function", "property"];
/// Statements with a grammar of their own, which is not followed.
#[rustfmt::skip]
const UNFOLLOWED: &[&str] = &[
    "open", "close", "print", "write", "input", "line", "name", "error", "erase", "lset", "rset",
    "attribute", "go",
];

pub(crate) fn lacks_closer(opener: Token) -> String {
    let block = BLOCKS.iter().find(|(keyword, _)| opener.is(keyword));
    let (keyword, closer) = block.copied().unwrap_or_default();
    format!("this `{keyword}` has no `{closer}`")
}

fn unclosed<T>(opener: Token) -> Parsed<T> {
    fault(opener, lacks_closer(opener))
}

impl<'a> Parser<'a> {
    /// The entry of `BLOCKS` that the next tokens close.
    pub(crate) fn closed_block(&self) -> Option<(&'static str, &'static str)> {
        let ended = self.token.is("end").then(|| self.second());
        BLOCKS.into_iter().find(|&(keyword, closer)| match ended {
            Some(ended) => ended.is(keyword) && closer.starts_with("End"),
            None => self.token.is(closer) || (keyword == "If" && self.token.is("endif")),
        })
    }

    fn accept_closer(&mut self, opener: Token<'a>) -> bool {
        let Some((keyword, closer)) = self.closed_block() else {
            return false;
        };
        if !opener.is(keyword) {
            let is_procedure = closer.starts_with("End") && self.second().is_any(PROCEDURES);
            if !(self.is_vba && is_procedure && opener.is_any(PROCEDURES)) {
                return false;
            }
            self.loosely_closed.get_or_insert(opener);
        }
        if self.take().is("end") {
            self.take();
        }
        true
    }

    fn accept_outer_closer(&mut self) -> bool {
        let outer = self.scope.blocks.last().copied();
        outer.is_some_and(|opener| self.accept_closer(opener))
    }

    /// The statements up to the closer, which is taken too.
    pub(crate) fn block(&mut self, opener: Token<'a>) -> Parsed {
        self.scope.blocks.push(opener);
        while !self.accept_closer(opener) {
            self.statement_in(opener)?;
        }
        self.scope.blocks.pop();
        Ok(())
    }

    /// A statement, a label or a separator, in a block whose own closer is not next.
    fn statement_in(&mut self, opener: Token<'a>) -> Parsed {
        let is_outside = self.token.kind == Kind::End
            || self.token.is_any(&["sub", "function"])
            || (self.token.is_any(&["private", "public"]) && self.second().is_any(PROCEDURES));
        if is_outside {
            return unclosed(self.scope.unclosed_if.unwrap_or(opener));
        }
        if let Some((keyword, closer)) = self.closed_block() {
            let is_open = self.scope.blocks.iter().any(|block| block.is(keyword));
            return match self.scope.unclosed_if {
                Some(earlier) => unclosed(earlier),
                None if is_open => unclosed(opener),
                None => {
                    let cause = format!("`{closer}` cannot close the open `{}`", opener.text);
                    fault(self.token, cause)
                }
            };
        }
        if self.is_at_separator() || self.token.kind == Kind::Number {
            self.take();
        } else if self.is_at_name() && self.second().is(":") {
            let label = self.take();
            self.scope.labels.insert(label.key());
        } else {
            self.nested(Self::statement)?;
            self.end_statement()?;
        }
        Ok(())
    }

    fn statement(&mut self) -> Parsed {
        if self.token.is_any(UNFOLLOWED) {
            return self.skip_statement();
        }
        if self.is_at_name() || self.token.is(".") {
            return self.call_or_assignment();
        }
        if self.token.kind != Kind::Word {
            return self.lacks("a statement");
        }
        let first = self.take();
        match first.key().as_str() {
            "call" | "let" | "set" => self.call_or_assignment(),
            "dim" | "const" | "redim" | "static" => self.variables(first),
            "if" => self.condition(first),
            "select" => self.select(first),
            "for" => self.for_loop(first),
            "do" => self.do_loop(first),
            "while" | "with" => self.expression().and_then(|()| self.block(first)),
            "exit" => self.exit(),
            "on" => self.on(),
            "goto" | "gosub" if self.is_at_statement_end() => self.lacks("a label"),
            "goto" | "gosub" | "return" | "resume" => self.jumps(),
            "end" => Ok(()),
            "else" | "elseif" => fault(first, format!("this `{}` has no `If`", first.text)),
            _ => fault(
                first,
                format!("`{}` cannot begin a statement here", first.text),
            ),
        }
    }

    fn condition(&mut self, opener: Token<'a>) -> Parsed {
        self.expression()?;
        self.require("Then")?;
        if !self.is_at_separator() {
            return self.rest_of_line(opener);
        }
        while !self.accept_closer(opener) {
            if self.accept("else") {
                return self.block(opener);
            } else if self.accept("elseif") {
                self.expression()?;
                self.require("Then")?;
            } else if self.accept_outer_closer() {
                self.scope.unclosed_if.get_or_insert(opener);
                self.loosely_closed.get_or_insert(opener);
                break;
            } else {
                self.statement_in(opener)?;
            }
        }
        Ok(())
    }

    /// The branches of an `If` on one line.
    fn rest_of_line(&mut self, opener: Token<'a>) -> Parsed {
        while !matches!(self.token.kind, Kind::LineEnd | Kind::End) && !self.accept_outer_closer() {
            if !self.accept("else") {
                self.statement_in(opener)?;
            }
        }
        Ok(())
    }

    fn select(&mut self, opener: Token<'a>) -> Parsed {
        self.require("Case")?;
        self.expression()?;
        self.skip_separators();
        if !self.token.is_any(&["case", "end"]) {
            return self.lacks("`Case`");
        }
        while !self.accept_closer(opener) {
            if !self.accept("case") {
                self.statement_in(opener)?;
            } else if !self.accept("else") {
                self.case_values()?;
            }
        }
        Ok(())
    }

    fn case_values(&mut self) -> Parsed {
        loop {
            self.accept("is");
            self.accept_any(&["=", "<>", "<", ">", "<=", ">="]);
            self.expression()?;
            if !self.accept_any(&[",", "to"]) {
                return self.end_statement();
            }
        }
    }

    fn for_loop(&mut self, opener: Token<'a>) -> Parsed {
        let is_each = self.accept("each");
        let counter = self.token;
        self.term()?;
        self.require(if is_each { "In" } else { "=" })?;
        self.expression()?;
        if !is_each {
            self.require("To")?;
            self.expression()?;
            if self.accept("step") {
                self.expression()?;
            }
        }
        self.end_statement()?;
        self.block(opener)?;
        if !self.is_at_name() {
            return Ok(());
        }
        let named = self.token;
        if counter.is_word() && named.key() != counter.key() && !self.second().is(".") {
            let (named_text, counted) = (named.text, counter.text);
            let cause = format!("`Next {named_text}` closes the loop that counts `{counted}`");
            return fault(named, cause);
        }
        self.term()
    }

    fn do_loop(&mut self, opener: Token<'a>) -> Parsed {
        if self.accept_any(&["while", "until"]) {
            self.expression()?;
            return self.block(opener);
        }
        self.block(opener)?;
        if self.accept_any(&["while", "until"]) {
            self.expression()?;
        }
        Ok(())
    }

    fn exit(&mut self) -> Parsed {
        if !self.token.is_any(PROCEDURES) && !self.token.is_any(&["for", "do"]) {
            return self.lacks("`Sub`, `Function`, `For` or `Do`");
        }
        let left = self.take();
        let is_inside = self.scope.blocks.iter().any(|block| block.is(left.text));
        if is_inside || (self.lexer.is_compatible && left.is_any(PROCEDURES)) {
            return Ok(());
        }
        fault(left, format!("`Exit {0}` is not inside a `{0}`", left.text))
    }

    fn on(&mut self) -> Parsed {
        while !self.is_at_statement_end() {
            if self.take().is_any(&["goto", "gosub"]) {
                return self.jumps();
            }
        }
        Ok(())
    }

    fn jumps(&mut self) -> Parsed {
        while self.is_at_name() {
            let label = self.take();
            self.scope.jumps.push(label);
            if !self.accept(",") {
                break;
            }
        }
        self.skip_statement()
    }
}
