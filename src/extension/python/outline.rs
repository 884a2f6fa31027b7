//! Follows the statements that run when a module is loaded.

use std::collections::HashMap;

use ruff_python_ast::visitor::Visitor;
use ruff_python_ast::{CmpOp, ExceptHandler, Expr, ExprCall, Stmt, StmtClassDef};

use super::binding::{Bound, Effect};
use super::class::{self, Class};
use super::failure::{self, Failure};
use super::survey::Survey;
use super::value::{Scope, Value};
use super::{FILE, Role, locate};
use crate::base::xml::Location;
use crate::extension::Located;

pub(crate) const HELPER: &str = "g_ImplementationHelper";

/// A call of `addImplementation`.
pub(crate) struct Registration {
    pub class: Value,
    pub name: Value,
    /// `None` if the argument is left out.
    pub services: Option<Value>,
    pub at: Location,
}

#[derive(Default)]
pub(crate) struct Outline {
    pub names: HashMap<String, Value>,
    pub classes: Vec<Class>,
    pub registrations: Vec<Registration>,
    pub helper_calls: usize,
    pub failure: Option<Located<Failure>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Runs {
    Always,
    Perhaps,
}

struct Walk<'a> {
    outline: Outline,
    /// That of each class in the outline.
    definitions: Vec<&'a StmtClassDef>,
    survey: &'a Survey<'a>,
}

pub(crate) fn of<'a>(body: &'a [Stmt], survey: &'a Survey, role: Role) -> Outline {
    let mut walk = Walk {
        outline: Outline::default(),
        definitions: Vec::new(),
        survey,
    };
    for name in &survey.globals {
        walk.bind(name, Value::Unknown, Runs::Always);
    }
    if role != Role::Script {
        walk.bind(FILE, Value::Unknown, Runs::Always);
    }
    walk.body(body, Runs::Always);
    walk.outline
        .names
        .entry(FILE.to_owned())
        .or_insert(Value::Unknown);
    // Last, when all global names are known.
    let mut outline = walk.outline;
    for (place, definition) in walk.definitions.into_iter().enumerate() {
        outline.classes[place].entry_methods = class::entry_methods(definition, &outline, survey);
    }
    outline
}

impl<'a> Walk<'a> {
    fn body(&mut self, body: &'a [Stmt], runs: Runs) {
        for statement in body {
            if runs == Runs::Always && self.outline.failure.is_none() {
                self.outline.failure = failure::of(statement, &self.outline, self.survey);
            }
            self.statement(statement, runs);
        }
    }

    fn statement(&mut self, statement: &'a Stmt, runs: Runs) {
        match statement {
            Stmt::If(choice) => {
                if !is_test_for_main(&choice.test) {
                    self.forget(&choice.test);
                    self.body(&choice.body, Runs::Perhaps);
                }
                for clause in &choice.elif_else_clauses {
                    if let Some(test) = &clause.test {
                        self.forget(test);
                    }
                    self.body(&clause.body, Runs::Perhaps);
                }
            }
            Stmt::Try(attempt) => {
                self.body(&attempt.body, Runs::Perhaps);
                self.body(&attempt.orelse, Runs::Perhaps);
                for ExceptHandler::ExceptHandler(handler) in &attempt.handlers {
                    self.body(&handler.body, Runs::Perhaps);
                }
                self.body(&attempt.finalbody, Runs::Perhaps);
            }
            Stmt::ClassDef(class) => self.class(class, runs),
            _ => {
                let effect = Effect::of(statement, &self.outline, self.survey.package);
                for (name, value) in effect.values {
                    self.bind(name, value, runs);
                }
                if let Stmt::Expr(alone) = statement
                    && let Expr::Call(call) = &*alone.value
                {
                    self.register(call);
                }
            }
        }
    }

    /// The names that a condition binds with `:=` have no known value.
    fn forget(&mut self, test: &Expr) {
        let mut bound = Bound::default();
        bound.visit_expr(test);
        for name in bound.names {
            self.bind(name, Value::Unknown, Runs::Always);
        }
    }

    fn bind(&mut self, name: &str, value: Value, runs: Runs) {
        let earlier = self.outline.names.get(name);
        if name == HELPER
            && earlier == Some(&Value::Helper)
            && value == Value::Helper
            && runs == Runs::Always
        {
            self.outline.registrations.clear();
        }
        let is_in_doubt = self.survey.globals.contains(name)
            || (runs == Runs::Perhaps && earlier.is_some_and(|other| *other != value));
        let kept = if is_in_doubt { Value::Unknown } else { value };
        self.outline.names.insert(name.to_owned(), kept);
    }

    fn register(&mut self, call: &ExprCall) {
        let method = call.func.as_attribute_expr();
        let Some(method) = method.filter(|method| &method.attr == "addImplementation") else {
            return;
        };
        let arguments = &call.arguments;
        let is_spread = arguments.args.iter().any(Expr::is_starred_expr)
            || arguments
                .keywords
                .iter()
                .any(|keyword| keyword.arg.is_none());
        let argument = |name, place| match is_spread {
            true => Some(Value::Unknown),
            false => Some(Value::of(
                arguments.find_argument_value(name, place)?,
                &self.outline,
            )),
        };
        let registration = Registration {
            class: argument("ctor", 0).unwrap_or(Value::Unknown),
            name: argument("implementationName", 1).unwrap_or(Value::Unknown),
            services: argument("serviceNames", 2),
            at: locate(self.survey.start, &method.attr),
        };
        self.outline.registrations.push(registration);
        let is_on_helper = method
            .value
            .as_name_expr()
            .is_some_and(|name| name.id == HELPER);
        self.outline.helper_calls += usize::from(is_on_helper);
    }

    fn class(&mut self, definition: &'a StmtClassDef, runs: Runs) {
        let place = self.outline.classes.len();
        let (class, failure) = Class::read(definition, &self.outline, self.survey);
        if runs == Runs::Always && self.outline.failure.is_none() {
            self.outline.failure = failure;
        }
        self.outline.classes.push(class);
        self.definitions.push(definition);
        self.bind(&definition.name, Value::Class(place), runs);
    }
}

impl Scope for Outline {
    fn name(&self, name: &str) -> Option<&Value> {
        self.names.get(name)
    }

    fn class_attribute(&self, class: usize, name: &str) -> Option<&Value> {
        self.classes[class].attributes.get(name)
    }
}

/// `__name__ == "__main__"`, which never holds in the office.
pub(super) fn is_test_for_main(test: &Expr) -> bool {
    test.as_compare_expr().is_some_and(|comparison| {
        comparison.left.as_name_expr().is_some_and(|name| name.id == "__name__")
            && *comparison.ops == [CmpOp::Eq]
            && matches!(&*comparison.comparators, [Expr::StringLiteral(text)] if text.value.to_str() == "__main__")
    })
}
