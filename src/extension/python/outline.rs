//! Follows the statements that run when a module is loaded.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use ruff_python_ast::visitor::Visitor;
use ruff_python_ast::{CmpOp, ExceptHandler, Expr, ExprCall, Stmt, StmtClassDef, StmtFunctionDef};
use ruff_text_size::{Ranged, TextRange};

use super::locate;
use super::straight::{self, Bound, Failure, bound_by};
use super::survey::{Survey, absolute};
use super::value::{Scope, Value};
use crate::base::xml::Location;
use crate::extension::Located;

pub const HELPER: &str = "g_ImplementationHelper";
/// Through these the office makes a component, and has it do its work.
const ENTRY_METHODS: [&str; 6] = [
    "__init__",
    "initialize",
    "execute",
    "trigger",
    "queryDispatch",
    "dispatch",
];

pub struct Class {
    pub name: Located<String>,
    /// A decorator or a metaclass counts as an unknown one.
    pub bases: Vec<Value>,
    pub attributes: HashMap<String, Value>,
    pub entry_methods: Vec<Method>,
}

pub struct Method {
    pub name: Located<String>,
    /// How many arguments it takes, besides `self`.
    pub arguments: RangeInclusive<usize>,
    /// It does no more than keep values.
    pub is_idle: bool,
    /// What ends each call.
    pub failure: Option<Located<Failure>>,
}

/// A call of `addImplementation`.
pub struct Registration {
    pub class: Value,
    pub name: Value,
    /// `None` if the argument is left out.
    pub services: Option<Value>,
    pub at: Location,
}

#[derive(Default)]
pub struct Outline {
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
    /// Each with the place of its class. They are judged last, when all global names are known.
    entry_methods: Vec<(usize, &'a StmtFunctionDef)>,
    start: &'a Location,
    package: &'a str,
    survey: &'a Survey<'a>,
}

pub fn of<'a>(
    body: &'a [Stmt],
    start: &'a Location,
    package: &'a str,
    survey: &'a Survey,
) -> Outline {
    let mut walk = Walk {
        outline: Outline::default(),
        entry_methods: Vec::new(),
        start,
        package,
        survey,
    };
    for name in &survey.globals {
        walk.bind(name, Value::Unknown, Runs::Always);
    }
    walk.body(body, Runs::Always);
    for (class, method) in std::mem::take(&mut walk.entry_methods) {
        let judged = walk.method(method);
        walk.outline.classes[class].entry_methods.push(judged);
    }
    walk.outline
}

impl<'a> Walk<'a> {
    fn body(&mut self, body: &'a [Stmt], runs: Runs) {
        for statement in body {
            if runs == Runs::Always && self.outline.failure.is_none() {
                self.outline.failure = self.certain(straight::failure(statement, &self.outline));
            }
            self.statement(statement, runs);
        }
    }

    fn statement(&mut self, statement: &'a Stmt, runs: Runs) {
        match statement {
            Stmt::If(choice) => {
                if !is_test_for_main(&choice.test) {
                    self.forget(|bound| bound.visit_expr(&choice.test));
                    self.body(&choice.body, Runs::Perhaps);
                }
                for clause in &choice.elif_else_clauses {
                    self.forget(|bound| clause.test.iter().for_each(|test| bound.visit_expr(test)));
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
                let known = known_bindings(statement, &self.outline, self.package);
                let mut bound = Bound::default();
                bound.visit_stmt(statement);
                for name in bound.names {
                    self.bind(
                        name,
                        known.get(name).cloned().unwrap_or(Value::Unknown),
                        runs,
                    );
                }
                if let Stmt::Expr(alone) = statement
                    && let Expr::Call(call) = &*alone.value
                {
                    self.register(call);
                }
            }
        }
    }

    fn forget(&mut self, visit: impl FnOnce(&mut Bound<'a>)) {
        let mut bound = Bound::default();
        visit(&mut bound);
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
            at: locate(self.start, method.attr.range()),
        };
        self.outline.registrations.push(registration);
        let is_on_helper = method
            .value
            .as_name_expr()
            .is_some_and(|name| name.id == HELPER);
        self.outline.helper_calls += usize::from(is_on_helper);
    }

    fn class(&mut self, class: &'a StmtClassDef, runs: Runs) {
        let place = self.outline.classes.len();
        let is_object = |base: &&Expr| base.as_name_expr().is_some_and(|name| name.id == "object");
        let named_bases = class.bases().iter().filter(|base| !is_object(base));
        let mut bases = Vec::from_iter(named_bases.map(|base| Value::of(base, &self.outline)));
        if !class.decorator_list.is_empty() || !class.keywords().is_empty() {
            bases.push(Value::Unknown);
        }
        let (mut inner, mut methods) = (Inner::new(&self.outline), HashMap::new());
        for statement in &class.body {
            inner.run(statement, self.package);
            if let Stmt::FunctionDef(method) = statement {
                methods.insert(method.name.as_str(), method);
            }
        }
        let attributes = inner.names;
        methods.retain(|_, method| method.decorator_list.is_empty());
        let entries = ENTRY_METHODS.iter().filter_map(|name| methods.get(name));
        self.entry_methods
            .extend(entries.map(|&method| (place, method)));
        self.outline.classes.push(Class {
            name: Located {
                value: class.name.to_string(),
                at: locate(self.start, class.name.range()),
            },
            bases,
            attributes,
            entry_methods: Vec::new(),
        });
        self.bind(&class.name, Value::Class(place), runs);
    }

    fn method(&self, method: &StmtFunctionDef) -> Method {
        let parameters = &method.parameters;
        let positional = parameters.posonlyargs.iter().chain(&parameters.args);
        let least = positional
            .clone()
            .filter(|one| one.default.is_none())
            .count();
        let most = if parameters.vararg.is_some() {
            usize::MAX
        } else {
            positional.count()
        };
        Method {
            name: Located {
                value: method.name.to_string(),
                at: locate(self.start, method.name.range()),
            },
            arguments: least.saturating_sub(1)..=most.saturating_sub(1),
            is_idle: method.body.iter().all(is_idle),
            failure: self.failure_in(method),
        }
    }

    /// The first failure that no `return` can come before.
    fn failure_in(&self, method: &StmtFunctionDef) -> Option<Located<Failure>> {
        let (mut locals, mut inner) = (Bound::default(), Inner::new(&self.outline));
        locals.visit_parameters(&method.parameters);
        locals.visit_body(&method.body);
        inner.names.extend(
            locals
                .names
                .iter()
                .map(|&name| (name.to_owned(), Value::Unknown)),
        );
        for statement in &method.body {
            if let Some(failure) = self.certain(straight::failure(statement, &inner)) {
                return Some(failure);
            }
            if inner.run(statement, self.package).may_return {
                break;
            }
        }
        None
    }

    fn certain(&self, found: Option<(Failure, TextRange)>) -> Option<Located<Failure>> {
        let (value, range) = found?;
        let is_in_doubt = self.survey.is_open && matches!(value, Failure::Undefined(_));
        let at = locate(self.start, range);
        (!is_in_doubt).then_some(Located { value, at })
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

/// The body of a class or a method.
struct Inner<'a> {
    names: HashMap<String, Value>,
    outer: &'a Outline,
}

impl<'a> Inner<'a> {
    fn new(outer: &'a Outline) -> Self {
        let names = HashMap::new();
        Self { names, outer }
    }

    fn run<'s>(&mut self, statement: &'s Stmt, package: &str) -> Bound<'s> {
        let known = known_bindings(statement, self, package);
        let mut bound = Bound::default();
        bound.visit_stmt(statement);
        for &name in &bound.names {
            let value = known.get(name).cloned().unwrap_or(Value::Unknown);
            self.names.insert(name.to_owned(), value);
        }
        bound
    }
}

impl Scope for Inner<'_> {
    fn name(&self, name: &str) -> Option<&Value> {
        self.names.get(name).or_else(|| self.outer.name(name))
    }

    fn class_attribute(&self, class: usize, name: &str) -> Option<&Value> {
        self.outer.class_attribute(class, name)
    }
}

fn is_idle(statement: &Stmt) -> bool {
    match statement {
        Stmt::Pass(_) => true,
        Stmt::Expr(text) => text.value.is_literal_expr(),
        Stmt::Assign(assignment) => {
            assignment.value.is_name_expr() || assignment.value.is_literal_expr()
        }
        _ => false,
    }
}

/// The values that an assignment or an import gives to names.
fn known_bindings<'a>(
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
        Stmt::Import(import) => HashMap::from_iter(import.names.iter().map(|alias| {
            let module = if alias.asname.is_some() {
                alias.name.as_str()
            } else {
                bound_by(alias)
            };
            (bound_by(alias), Value::imported(module))
        })),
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

/// `__name__ == "__main__"`, which never holds in the office.
fn is_test_for_main(test: &Expr) -> bool {
    test.as_compare_expr().is_some_and(|comparison| {
        comparison.left.as_name_expr().is_some_and(|name| name.id == "__name__")
            && *comparison.ops == [CmpOp::Eq]
            && matches!(&*comparison.comparators, [Expr::StringLiteral(text)] if text.value.to_str() == "__main__")
    })
}
