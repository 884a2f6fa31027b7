//! A class, and the methods through which the office uses it.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use ruff_python_ast::visitor::Visitor;
use ruff_python_ast::{Expr, Stmt, StmtClassDef, StmtFunctionDef};

use super::binding::{Bound, Effect};
use super::failure::{self, Failure};
use super::located;
use super::survey::Survey;
use super::value::{Scope, Value};
use crate::extension::Located;

/// Through these the office makes a component, and has it do its work.
pub(super) const ENTRY_METHODS: [&str; 6] = [
    "__init__",
    "initialize",
    "execute",
    "trigger",
    "queryDispatch",
    "dispatch",
];

pub(crate) struct Class {
    pub name: Located<String>,
    /// A decorator or a metaclass counts as an unknown one.
    pub bases: Vec<Value>,
    pub attributes: HashMap<String, Value>,
    pub entry_methods: Vec<Method>,
}

pub(crate) struct Method {
    pub name: Located<String>,
    /// How many arguments it takes, besides `self`.
    pub arguments: RangeInclusive<usize>,
    /// It does no more than keep values.
    pub is_idle: bool,
    /// What ends each call.
    pub failure: Option<Located<Failure>>,
}

impl Class {
    /// Without its entry methods, which may use global names that are bound later. Also returns what
    /// ends its body.
    pub(super) fn read(
        class: &StmtClassDef,
        globals: &dyn Scope,
        survey: &Survey,
    ) -> (Self, Option<Located<Failure>>) {
        let is_object = |base: &&Expr| base.as_name_expr().is_some_and(|name| name.id == "object");
        let named_bases = class.bases().iter().filter(|base| !is_object(base));
        let mut bases = Vec::from_iter(named_bases.map(|base| Value::of(base, globals)));
        if !class.decorator_list.is_empty() || !class.keywords().is_empty() {
            bases.push(Value::Unknown);
        }
        let mut inner = Inner::new(globals);
        // The metaclass of a library may supply names.
        let is_plain = class.type_params.is_none()
            && bases.iter().all(|base| {
                base.as_imported().is_some_and(|it| {
                    it.starts_with("unohelper.") || it.starts_with("com.sun.star.")
                })
            });
        let is_sure = |it: &Located<Failure>| {
            is_plain || matches!(&it.value, Failure::Undefined(name) if name == "self")
        };
        let mut failure = None;
        for statement in &class.body {
            failure = failure.or_else(|| failure::of(statement, &inner, survey).filter(is_sure));
            inner.run(statement, survey.package);
        }
        let read = Self {
            name: located(class.name.to_string(), survey.start, &class.name),
            bases,
            attributes: inner.names,
            entry_methods: Vec::new(),
        };
        (read, failure)
    }
}

/// Of two with one name, the last counts. A decorator may make anything of it.
pub(crate) fn entry_methods(
    class: &StmtClassDef,
    globals: &dyn Scope,
    survey: &Survey,
) -> Vec<Method> {
    let last_named = |name: &&str| {
        let mut methods = class.body.iter().filter_map(Stmt::as_function_def_stmt);
        methods.rfind(|method| method.name.as_str() == *name)
    };
    let defined = ENTRY_METHODS.iter().filter_map(last_named);
    let plain = defined.filter(|method| method.decorator_list.is_empty());
    plain
        .map(|method| Method::read(method, globals, survey))
        .collect()
}

impl Method {
    fn read(method: &StmtFunctionDef, globals: &dyn Scope, survey: &Survey) -> Self {
        let parameters = &method.parameters;
        let positional = || parameters.posonlyargs.iter().chain(&parameters.args);
        let least = positional().filter(|one| one.default.is_none()).count();
        let most = match parameters.vararg {
            Some(_) => usize::MAX,
            None => positional().count(),
        };
        Self {
            name: located(method.name.to_string(), survey.start, &method.name),
            arguments: least.saturating_sub(1)..=most.saturating_sub(1),
            is_idle: method.body.iter().all(is_idle),
            failure: first_failure(method, globals, survey),
        }
    }
}

/// The first that no `return` can come before.
fn first_failure(
    method: &StmtFunctionDef,
    globals: &dyn Scope,
    survey: &Survey,
) -> Option<Located<Failure>> {
    let (mut locals, mut inner) = (Bound::default(), Inner::new(globals));
    locals.visit_parameters(&method.parameters);
    locals.visit_body(&method.body);
    for name in locals.names {
        inner.names.insert(name.to_owned(), Value::Unknown);
    }
    for statement in &method.body {
        if let Some(failure) = failure::of(statement, &inner, survey) {
            return Some(failure);
        }
        let may_return = inner.run(statement, survey.package);
        if may_return {
            break;
        }
    }
    None
}

/// The body of a class or a method.
struct Inner<'a> {
    names: HashMap<String, Value>,
    outer: &'a dyn Scope,
}

impl<'a> Inner<'a> {
    fn new(outer: &'a dyn Scope) -> Self {
        let names = HashMap::new();
        Self { names, outer }
    }

    /// Returns whether the statement may return.
    fn run(&mut self, statement: &Stmt, package: &str) -> bool {
        let effect = Effect::of(statement, self, package);
        for (name, value) in effect.values {
            self.names.insert(name.to_owned(), value);
        }
        effect.may_return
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
