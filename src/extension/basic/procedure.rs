//! The top level of a module: options, declarations and procedures.

use std::collections::BTreeSet;

use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser, Scope, fault};

#[rustfmt::skip]
const TYPES: &[&str] = &[
    "any", "boolean", "byte", "currency", "date", "double", "error", "integer", "long", "object",
    "single", "string", "variant",
];
#[rustfmt::skip]
const UNFOLLOWED: &[&str] = &[
    "attribute", "implements", "defbool", "defcur", "defdate", "defdbl", "deferr", "defint",
    "deflng", "defobj", "defsng", "defstr", "defvar",
];

/// The names of a module's procedures.
#[derive(Default)]
struct Defined {
    once: BTreeSet<String>,
    /// Properties, and procedures of other programs.
    repeatable: BTreeSet<String>,
}

impl<'a> Parser<'a> {
    /// The names of the procedures, in lower case.
    pub(crate) fn module(&mut self) -> Parsed<Vec<String>> {
        let mut defined = Defined::default();
        loop {
            self.skip_separators();
            if self.token.kind == Kind::End {
                let names = defined.once.union(&defined.repeatable);
                return Ok(names.map(|name| name.to_lowercase()).collect());
            }
            self.definition(&mut defined)?;
            self.end_statement()?;
        }
    }

    fn definition(&mut self, defined: &mut Defined) -> Parsed {
        let first = self.token;
        if self.accept("option") {
            return self.option();
        }
        if first.is_any(UNFOLLOWED) {
            return self.skip_statement();
        }
        let has_scope = self.accept_any(&["dim", "global", "private", "public"]);
        if self.accept("static") && !self.is_vba {
            return fault(
                first,
                "`Static` outside a procedure needs `Option VBASupport 1`",
            );
        }
        let is_keyword = self.second().is_word() && !self.second().is("as");
        if self.token.is_any(&["property", "enum"]) && is_keyword && !self.lexer.is_compatible {
            return fault(
                first,
                format!("`{}` needs `Option Compatible`", self.token.text),
            );
        }
        if self.token.is_any(&["sub", "function"]) || (self.token.is("property") && is_keyword) {
            self.procedure(defined)
        } else if self.token.is("type") || (self.token.is("enum") && is_keyword) {
            self.members()
        } else if self.accept("declare") {
            self.accept("ptrsafe");
            self.take();
            defined.repeatable.insert(self.token.key());
            self.skip_statement()
        } else if has_scope || self.accept("const") {
            self.variables(first)
        } else if let Some((keyword, closer)) = self.closed_block() {
            fault(first, format!("this `{closer}` has no `{keyword}`"))
        } else {
            self.lacks("`Sub`, `Function` or a declaration")
        }
    }

    fn option(&mut self) -> Parsed {
        const OPTIONS: &[&str] = &["explicit", "base", "private", "compare", "classmodule"];
        if self.token.is("compatible") || (self.token.is("vbasupport") && self.second().text == "1")
        {
            self.lexer.is_compatible = true;
        } else if !self.token.is_any(OPTIONS) && !self.token.is("vbasupport") {
            return self.lacks("an option such as `Explicit`");
        }
        self.skip_statement()
    }

    /// A `Type` or an `Enum`.
    fn members(&mut self) -> Parsed {
        let opener = self.take();
        let name = self.name()?;
        self.types.insert(name.key());
        loop {
            self.skip_separators();
            if self.token.kind == Kind::End {
                return Ok(());
            }
            if self.token.is_any(&["sub", "function", "else"]) {
                return fault(opener, format!("this `{0}` has no `End {0}`", opener.text));
            }
            if self.accept("end") {
                return self.require(opener.text);
            }
            self.skip_statement()?;
        }
    }

    fn procedure(&mut self, defined: &mut Defined) -> Parsed {
        let opener = self.take();
        if opener.is("property") {
            self.take();
        }
        let name = self.name()?;
        if opener.is("property") {
            defined.repeatable.insert(name.key());
        } else if !defined.once.insert(name.key()) {
            return fault(name, format!("`{}` is defined twice", name.text));
        }
        self.scope.procedure = (!opener.is("property")).then(|| name.key());
        if self.accept("(") && !self.accept(")") {
            self.parameters()?;
        }
        self.scope.procedure = Some(name.key());
        self.type_clause()?;
        self.block(opener)?;
        let Scope { jumps, labels, .. } = std::mem::take(&mut self.scope);
        match jumps.iter().find(|jump| !labels.contains(&jump.key())) {
            Some(jump) => fault(
                *jump,
                format!("`{}` has no label `{}`", name.text, jump.text),
            ),
            None => Ok(()),
        }
    }

    fn parameters(&mut self) -> Parsed {
        loop {
            while self.accept_any(&["byval", "byref", "optional"])
                || (self.lexer.is_compatible && self.accept("paramarray"))
            {}
            let name = self.variable()?;
            self.declare(name)?;
            self.type_clause()?;
            if self.accept("=") {
                if !self.lexer.is_compatible {
                    return fault(name, "a default value needs `Option Compatible`");
                }
                self.expression()?;
            }
            if !self.accept(",") {
                return self.require(")");
            }
        }
    }

    /// What follows `Dim` or a keyword like it.
    pub(crate) fn variables(&mut self, keyword: Token) -> Parsed {
        let is_constant = keyword.is("const") || self.accept("const");
        let is_local = keyword.is_any(&["dim", "const"]) && !self.scope.blocks.is_empty();
        self.accept("shared");
        self.accept("preserve");
        loop {
            let name = self.variable()?;
            if is_local {
                self.declare(name)?;
            }
            self.require_known_type()?;
            self.type_clause()?;
            if is_constant {
                self.require("=")?;
                self.expression()?;
            }
            if !self.accept(",") {
                return Ok(());
            }
        }
    }

    fn variable(&mut self) -> Parsed<Token<'a>> {
        self.accept("withevents");
        let name = self.name()?;
        if self.token.is("(") {
            self.parentheses()?;
        }
        Ok(name)
    }

    fn declare(&mut self, name: Token) -> Parsed {
        if self.scope.procedure == Some(name.key()) {
            return fault(
                name,
                format!("`{}` is the name of its own procedure", name.text),
            );
        }
        match self.scope.variables.insert(name.key()) {
            true => Ok(()),
            false => fault(name, format!("`{}` is declared twice", name.text)),
        }
    }

    fn require_known_type(&self) -> Parsed {
        let mut ahead = self.lexer;
        let (name, after) = (ahead.token(), ahead.token());
        let is_plain = name.kind == Kind::Word && !name.is("new") && !after.is(".");
        let is_known = name.is_any(TYPES) || self.types.contains(&name.key());
        if self.token.is("as") && is_plain && !is_known && !self.lexer.is_compatible {
            return fault(name, format!("there is no type `{}`", name.text));
        }
        Ok(())
    }

    fn type_clause(&mut self) -> Parsed {
        if self.accept("as") {
            self.accept("new");
            self.type_name()?;
            // The length of a string.
            if self.accept("*") {
                self.expression()?;
            }
        }
        Ok(())
    }
}
