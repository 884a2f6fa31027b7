//! Statements that fail each time that they run, and the names that statements bind.

use std::collections::HashSet;

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{Alias, ExceptHandler, Expr, Parameter, Pattern, Stmt};
use ruff_text_size::{Ranged, TextRange};

use super::value::{Scope, Value};

/// Besides the exceptions and the `__names__`. `gettext.install` adds the first two.
const BUILT_IN: &str = "_ ngettext XSCRIPTCONTEXT BaseException BaseExceptionGroup Ellipsis Exception \
    ExceptionGroup GeneratorExit KeyboardInterrupt NotImplemented StopAsyncIteration StopIteration \
    SystemExit abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable chr \
    classmethod compile complex copyright credits delattr dict dir divmod enumerate eval exec exit \
    filter float format frozenset getattr globals hasattr hash help hex id input int isinstance \
    issubclass iter len license list locals map max memoryview min next object oct open ord pow print \
    property quit range repr reversed round set setattr slice sorted staticmethod str sum super tuple \
    type vars zip";

#[derive(Clone)]
pub enum Failure {
    Undefined(String),
    Raises,
    /// By the function that it calls.
    Exits(String),
    EndsProcess(String),
}

/// How a statement fails, in the parts of it that are sure to run.
pub fn failure(statement: &Stmt, scope: &dyn Scope) -> Option<(Failure, TextRange)> {
    let mut search = Search { scope, found: None };
    match statement {
        Stmt::Raise(_) => return Some((Failure::Raises, statement.range())),
        Stmt::Expr(_) | Stmt::Assign(_) | Stmt::Return(_) => {
            visitor::walk_stmt(&mut search, statement)
        }
        Stmt::ClassDef(class) if class.type_params.is_none() => {
            class
                .bases()
                .iter()
                .for_each(|base| search.visit_expr(base));
        }
        _ => {}
    }
    search.found
}

struct Search<'a> {
    scope: &'a dyn Scope,
    found: Option<(Failure, TextRange)>,
}

impl Search<'_> {
    fn ending(&self, function: &Expr) -> Option<Failure> {
        if let Expr::Name(name) = function
            && matches!(name.id.as_str(), "exit" | "quit")
            && self.scope.name(&name.id).is_none()
        {
            return Some(Failure::Exits(name.id.to_string()));
        }
        match Value::of(function, self.scope).as_imported()? {
            name @ "sys.exit" => Some(Failure::Exits(name.into())),
            name @ ("os._exit" | "os.abort") => Some(Failure::EndsProcess(name.into())),
            _ => None,
        }
    }
}

impl<'a> Visitor<'a> for Search<'_> {
    fn visit_expr(&mut self, expression: &'a Expr) {
        let failure = match expression {
            Expr::Name(name) => {
                let is_known = self.scope.name(&name.id).is_some() || is_built_in(&name.id);
                (name.ctx.is_load() && !is_known).then(|| Failure::Undefined(name.id.to_string()))
            }
            Expr::Call(call) => {
                visitor::walk_expr(self, expression);
                self.ending(&call.func)
            }
            Expr::Attribute(_)
            | Expr::BinOp(_)
            | Expr::Dict(_)
            | Expr::FString(_)
            | Expr::List(_)
            | Expr::Subscript(_)
            | Expr::Tuple(_) => return visitor::walk_expr(self, expression),
            _ => None,
        };
        if let Some(failure) = failure {
            self.found.get_or_insert((failure, expression.range()));
        }
    }
}

fn is_built_in(name: &str) -> bool {
    name.starts_with("__")
        || name.ends_with("Error")
        || name.ends_with("Warning")
        || BUILT_IN.split(' ').any(|known| known == name)
}

/// What some code binds in its own scope, or in a comprehension.
#[derive(Default)]
pub struct Bound<'a> {
    pub names: HashSet<&'a str>,
    pub may_return: bool,
}

/// The name that an import binds.
pub fn bound_by(alias: &Alias) -> &str {
    let name = alias.asname.as_ref().unwrap_or(&alias.name).as_str();
    name.split('.').next().unwrap_or(name)
}

impl<'a> Visitor<'a> for Bound<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        self.may_return |= statement.is_return_stmt();
        match statement {
            Stmt::FunctionDef(function) => self.names.extend([function.name.as_str()]),
            Stmt::ClassDef(class) => self.names.extend([class.name.as_str()]),
            _ => visitor::walk_stmt(self, statement),
        }
    }

    fn visit_expr(&mut self, expression: &'a Expr) {
        match expression {
            Expr::Name(name) if name.ctx.is_store() => self.names.extend([name.id.as_str()]),
            Expr::Lambda(_) => {}
            _ => visitor::walk_expr(self, expression),
        }
    }

    fn visit_alias(&mut self, alias: &'a Alias) {
        self.names.insert(bound_by(alias));
    }

    fn visit_parameter(&mut self, parameter: &'a Parameter) {
        self.names.insert(parameter.name.as_str());
    }

    fn visit_except_handler(&mut self, handler: &'a ExceptHandler) {
        let ExceptHandler::ExceptHandler(clause) = handler;
        self.names.extend(clause.name.as_deref());
        visitor::walk_except_handler(self, handler);
    }

    fn visit_pattern(&mut self, pattern: &'a Pattern) {
        self.names.extend(match pattern {
            Pattern::MatchAs(capture) => capture.name.as_deref(),
            Pattern::MatchStar(capture) => capture.name.as_deref(),
            Pattern::MatchMapping(mapping) => mapping.rest.as_deref(),
            _ => None,
        });
        visitor::walk_pattern(self, pattern);
    }
}
