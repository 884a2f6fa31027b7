//! Statements that fail each time that they run.

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{Expr, Stmt};
use ruff_python_stdlib::builtins::is_python_builtin;
use ruff_text_size::{Ranged, TextRange};

use super::survey::Survey;
use super::value::{Scope, Value};
use super::{FILE, NEWEST, located};
use crate::extension::Located;

/// `gettext.install` adds the first two, and the office the last.
const ADDED: [&str; 3] = ["_", "ngettext", "XSCRIPTCONTEXT"];

#[derive(Clone)]
pub(crate) enum Failure {
    Undefined(String),
    Raises,
    /// By the function that it calls.
    Exits(String),
    EndsProcess(String),
}

/// How a statement fails, in the parts of it that are sure to run.
pub(crate) fn of(statement: &Stmt, scope: &dyn Scope, survey: &Survey) -> Option<Located<Failure>> {
    let mut search = Search { scope, found: None };
    match statement {
        Stmt::Raise(_) => search.found = Some((Failure::Raises, statement.range())),
        Stmt::Expr(_) | Stmt::Assign(_) | Stmt::AugAssign(_) | Stmt::Return(_) => {
            visitor::walk_stmt(&mut search, statement)
        }
        Stmt::AnnAssign(assignment) if let Some(value) = &assignment.value => {
            search.visit_expr(value);
            search.visit_expr(&assignment.target);
        }
        Stmt::If(choice) => search.visit_expr(&choice.test),
        Stmt::FunctionDef(function) => {
            let decorators = function.decorator_list.iter().map(|it| &it.expression);
            let defaults = function
                .parameters
                .iter_non_variadic_params()
                .filter_map(|it| it.default());
            decorators
                .chain(defaults)
                .for_each(|it| search.visit_expr(it));
        }
        Stmt::ClassDef(class) if class.type_params.is_none() => {
            for base in class.bases() {
                search.visit_expr(base);
            }
        }
        _ => {}
    }
    let (failure, range) = search.found?;
    let is_in_doubt = survey.is_open && matches!(failure, Failure::Undefined(_));
    (!is_in_doubt).then(|| located(failure, survey.start, range))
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
    (name.starts_with("__") && name != FILE)
        || name.ends_with("Error")
        || name.ends_with("Warning")
        || ADDED.contains(&name)
        || (is_python_builtin(name, NEWEST, false) && name != FILE)
}
