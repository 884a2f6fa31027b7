//! The names that statements bind, and the values that they get.

use std::collections::{HashMap, HashSet};

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{Alias, ExceptHandler, Expr, Parameter, Pattern, Stmt};

use super::survey::absolute;
use super::value::{Scope, Value};

/// What one statement does to the scope that it runs in.
pub(crate) struct Effect<'a> {
    pub values: HashMap<&'a str, Value>,
    pub may_return: bool,
}

impl<'a> Effect<'a> {
    pub(crate) fn of(statement: &'a Stmt, scope: &dyn Scope, package: &str) -> Self {
        let mut known = known_values(statement, scope, package);
        let mut bound = Bound::default();
        bound.visit_stmt(statement);
        let with_value = |name| (name, known.remove(name).unwrap_or(Value::Unknown));
        Self {
            values: bound.names.into_iter().map(with_value).collect(),
            may_return: bound.may_return,
        }
    }
}

/// The values that an assignment or an import gives to names.
fn known_values<'a>(
    statement: &'a Stmt,
    scope: &dyn Scope,
    package: &str,
) -> HashMap<&'a str, Value> {
    let assigned = |target: &'a Expr, value: Option<&Expr>| {
        Some((target.as_name_expr()?.id.as_str(), Value::of(value?, scope)))
    };
    match statement {
        Stmt::Assign(assignment) if let [target] = &assignment.targets[..] => {
            HashMap::from_iter(assigned(target, Some(&assignment.value)))
        }
        // As in `__version__ = version = "1.0"`.
        Stmt::Assign(chain) if chain.value.is_string_literal_expr() => {
            let text = Value::of(&chain.value, scope);
            let names = chain.targets.iter().filter_map(Expr::as_name_expr);
            HashMap::from_iter(names.map(|name| (name.id.as_str(), text.clone())))
        }
        Stmt::AnnAssign(assignment) => {
            HashMap::from_iter(assigned(&assignment.target, assignment.value.as_deref()))
        }
        Stmt::Import(import) => {
            let names = import.names.iter();
            HashMap::from_iter(names.map(|it| (bound_by(it), Value::imported(imported_by(it)))))
        }
        Stmt::ImportFrom(import)
            if let Some(Value::Imported(module)) =
                absolute(import, package).map(|name| Value::imported(&name)) =>
        {
            let value = |name| Value::imported(&format!("{module}.{name}"));
            HashMap::from_iter(
                import
                    .names
                    .iter()
                    .map(|alias| (bound_by(alias), value(&alias.name))),
            )
        }
        _ => HashMap::new(),
    }
}

/// What some code binds in its own scope, or in a comprehension.
#[derive(Default)]
pub(crate) struct Bound<'a> {
    pub names: HashSet<&'a str>,
    may_return: bool,
}

/// The name that an import binds.
pub(super) fn bound_by(alias: &Alias) -> &str {
    let name = alias.asname.as_ref().unwrap_or(&alias.name).as_str();
    name.split('.').next().unwrap_or(name)
}

/// The module that `import` binds it to.
pub(super) fn imported_by(alias: &Alias) -> &str {
    match alias.asname {
        Some(_) => &alias.name,
        None => bound_by(alias),
    }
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
