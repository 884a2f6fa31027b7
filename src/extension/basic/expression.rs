//! Values and calls. Precedence does not decide what compiles, and is left out.

use super::lexer::Kind;
use super::parser::{Parsed, Parser, fault};

#[rustfmt::skip]
const OPERATORS: &[&str] = &[
    "=", "&", "+", "-", "*", "/", "\\", "^", "<", ">", "<=", ">=", "<>",
    "and", "or", "xor", "eqv", "imp", "mod", "is", "like",
];

impl Parser<'_> {
    pub(crate) fn expression(&mut self) -> Parsed {
        self.operand()?;
        self.operations()
    }

    fn operations(&mut self) -> Parsed {
        while self.accept_any(OPERATORS) {
            self.operand()?;
        }
        Ok(())
    }

    fn operand(&mut self) -> Parsed {
        while self.accept_any(&["-", "+", "not"])
            || (self.lexer.is_compatible && self.accept("typeof"))
        {}
        if matches!(self.token.kind, Kind::Number | Kind::Text) {
            self.take();
            Ok(())
        } else if self.accept("(") {
            self.nested(Self::expression)?;
            self.require(")")
        } else if self.accept("new") {
            self.type_name()
        } else {
            self.term()
        }
    }

    /// Such as `a(1).b`, or `.b` in a `With` block.
    pub(crate) fn term(&mut self) -> Parsed {
        if self.is_at_name() {
            self.take();
        } else if !self.token.is(".") {
            return self.lacks("a value");
        } else if self.scope.blocks.iter().any(|block| block.is("with")) {
            self.member()?;
        } else {
            return fault(self.token, "a name begins with `.` outside a `With` block");
        }
        loop {
            if self.token.is("(") {
                self.parentheses()?;
            } else if self.token.is_any(&[".", "!"]) && !self.token.follows_blank {
                self.member()?;
            } else {
                return Ok(());
            }
        }
    }

    /// A member may be named like any keyword, and even by a string.
    fn member(&mut self) -> Parsed {
        self.take();
        if !matches!(
            self.token.kind,
            Kind::Word | Kind::Name | Kind::Number | Kind::Text
        ) {
            return self.lacks("a name");
        }
        self.take();
        Ok(())
    }

    pub(crate) fn type_name(&mut self) -> Parsed {
        if !self.token.is_word() && self.token.kind != Kind::Text {
            return self.lacks("a type");
        }
        self.take();
        while self.token.is(".") {
            self.member()?;
        }
        Ok(())
    }

    /// Arguments or bounds. Outside its editor, the office lets the end of the line close them.
    pub(crate) fn parentheses(&mut self) -> Parsed {
        self.take();
        self.nested(Self::arguments)?;
        match self.is_at_separator() {
            true => Ok(()),
            false => self.require(")"),
        }
    }

    fn arguments(&mut self) -> Parsed {
        loop {
            while self.accept(",") {}
            if self.is_at_statement_end() || self.token.is(")") {
                return Ok(());
            }
            self.accept("byval");
            if self.second().is(":=") {
                self.take();
                self.take();
            }
            self.expression()?;
            if !self.accept_any(&[",", "to"]) {
                return Ok(());
            }
        }
    }

    pub(crate) fn call_or_assignment(&mut self) -> Parsed {
        self.term()?;
        if self.accept("=") {
            return self.expression();
        }
        // In `a (1) + 2, 3`, the parentheses were only the start of an argument.
        self.operations()?;
        self.arguments()
    }
}
