//! Statements: which of them run, and what they bind.

use std::collections::HashMap;

use ruff_python_ast::{
    ExceptHandler, Expr, Stmt, StmtClassDef, StmtFor, StmtFunctionDef, StmtIf, StmtTry,
};
use ruff_text_size::Ranged;

use super::term::Term;
use super::{Frame, Function, Scope, Tracer};
use crate::base::limits;
use crate::extension::python::binding::{bound_by, imported_by};
use crate::extension::python::lineage;
use crate::extension::python::outline::is_test_for_main;
use crate::extension::python::survey::absolute;

/// A handler of one of these takes the failure of a write, or of a search.
const CAUGHT: [&str; 8] = [
    "BaseException",
    "Exception",
    "EnvironmentError",
    "IOError",
    "IOException",
    "OSError",
    "PermissionError",
    "ValueError",
];

impl<'a> Tracer<'a> {
    /// Returns whether the code after it is reached.
    pub(super) fn run(&mut self, body: &'a [Stmt]) -> bool {
        self.depth += 1;
        let goes_on = body
            .iter()
            .all(|it| self.meter().work(16).is_ok() && self.statement(it));
        self.depth -= 1;
        goes_on
    }

    fn statement(&mut self, statement: &'a Stmt) -> bool {
        match statement {
            Stmt::Expr(alone) => _ = self.value(&alone.value),
            Stmt::Assign(assignment) => {
                let value = self.value(&assignment.value);
                for target in &assignment.targets {
                    self.assign(target, value.clone());
                }
            }
            Stmt::AnnAssign(assignment) if let Some(value) = &assignment.value => {
                let value = self.value(value);
                self.assign(&assignment.target, value);
            }
            Stmt::AugAssign(change) => {
                let value = self.operation(&change.target, change.op, &change.value);
                self.assign(&change.target, value);
            }
            Stmt::Import(_) | Stmt::ImportFrom(_) => self.import(statement),
            Stmt::FunctionDef(function) => self.define_function(function),
            Stmt::ClassDef(class) => self.define_class(class),
            Stmt::If(choice) => return self.choice(choice),
            Stmt::Try(attempt) => return self.attempt(attempt),
            Stmt::For(each) => self.each(each),
            Stmt::While(repeat) => {
                self.value(&repeat.test);
                self.either(&[&repeat.body, &repeat.orelse]);
            }
            Stmt::Match(choice) => {
                let cases = choice.cases.iter().map(|case| &case.body[..]);
                self.either(&Vec::from_iter(cases.chain([&[][..]])));
            }
            Stmt::With(block) => {
                let was_caught = self.frame.when.is_caught;
                for item in &block.items {
                    let value = self.value(&item.context_expr);
                    self.frame.when.is_caught |= value.is("contextlib.suppress");
                    item.optional_vars
                        .iter()
                        .for_each(|it| self.assign(it, Term::Unknown));
                }
                let goes_on = self.run(&block.body);
                self.frame.when.is_caught = was_caught;
                return goes_on;
            }
            Stmt::Return(end) => {
                let value = end
                    .value
                    .as_ref()
                    .map_or(Term::Nothing, |it| self.value(it));
                self.frame.result = match std::mem::take(&mut self.frame.result) {
                    Term::Nothing => value,
                    earlier => earlier.or(value),
                };
                return false;
            }
            Stmt::Raise(_) => return false,
            _ => {}
        }
        true
    }

    /// Goes through a known list item by item, unless it is a list of folders to choose from.
    fn each(&mut self, each: &'a StmtFor) {
        let items = self.value(&each.iter);
        let is_uniform = |all: &[Term]| all.iter().all(|it| it.is_own() == all[0].is_own());
        let one_by_one = match &items {
            Term::List(all) if !all.is_empty() && is_uniform(all) && !self.is_unrolling => {
                all.to_vec()
            }
            _ => vec![items.item()],
        };
        let was_unrolling = self.is_unrolling;
        self.is_unrolling |= one_by_one.len() > 1;
        for item in one_by_one {
            self.assign(&each.target, item);
            self.either(&[&each.body, &each.orelse]);
        }
        self.is_unrolling = was_unrolling;
    }

    fn choice(&mut self, choice: &'a StmtIf) -> bool {
        let others = choice
            .elif_else_clauses
            .iter()
            .map(|it| (it.test.as_ref(), &it.body[..]));
        let clauses = [(Some(&*choice.test), &choice.body[..])]
            .into_iter()
            .chain(others);
        let mut ways = Vec::new();
        for (test, body) in clauses.chain([(None, &[][..])]) {
            let holds = match test {
                Some(test) if is_test_for_main(test) => Term::Flag(false),
                Some(test) => self.value(test),
                None => Term::Flag(true),
            };
            ways.extend((holds != Term::Flag(false)).then_some(body));
            if holds == Term::Flag(true) {
                break;
            }
        }
        self.either(&ways)
    }

    fn attempt(&mut self, attempt: &'a StmtTry) -> bool {
        let handlers = attempt
            .handlers
            .iter()
            .map(|ExceptHandler::ExceptHandler(it)| it);
        let was_caught = self.frame.when.is_caught;
        self.frame.when.is_caught |= handlers.clone().any(|handler| {
            let raises_again = handler.body.last().is_some_and(Stmt::is_raise_stmt);
            !raises_again && handler.type_.as_deref().is_none_or(is_caught)
        });
        let mut goes_on = self.run(&attempt.body);
        self.frame.when.is_caught = was_caught;
        // What follows a `return` is reached only through a handler.
        let rest = goes_on.then_some(&attempt.orelse[..]);
        self.frame.when.is_conditional |= !goes_on;
        let ways = Vec::from_iter(handlers.map(|it| &it.body[..]).chain(rest));
        let was_conditional = self.frame.when.is_conditional;
        goes_on = self.either(&ways);
        self.frame.when.is_conditional = was_conditional;
        self.run(&attempt.finalbody) && goes_on
    }

    /// Runs each from the same start, and merges the names that they leave.
    fn either(&mut self, ways: &[&'a [Stmt]]) -> bool {
        if let [only] = ways {
            return self.run(only);
        }
        let (scope, when) = (self.frame.scope, self.frame.when);
        let before = self.scopes[scope].names.clone();
        let (mut merged, mut may_end) = (None::<HashMap<_, Term>>, false);
        for way in ways {
            self.frame.when.is_conditional = true;
            let goes_on = self.meter().work(8 * before.len()).is_ok() && self.run(way);
            let after = std::mem::replace(&mut self.scopes[scope].names, before.clone());
            may_end |= !goes_on;
            for (name, value) in after.into_iter().filter(|_| goes_on) {
                let known = merged
                    .get_or_insert_default()
                    .entry(name)
                    .or_insert(value.clone());
                *known = value.or(known.clone());
            }
            if goes_on {
                merged.get_or_insert_default();
            }
        }
        self.frame.when.is_conditional = when.is_conditional || may_end;
        merged
            .map(|names| self.scopes[scope].names = names)
            .is_some()
    }

    pub(super) fn assign(&mut self, target: &'a Expr, value: Term) {
        match target {
            Expr::Name(name) => self.bind(&name.id, value),
            Expr::Attribute(attribute) => match self.value(&attribute.value) {
                Term::Object(class) | Term::Class(class) => {
                    self.share(class, &attribute.attr, value)
                }
                owner if owner.is("sys") && &attribute.attr == "path" => self.search_in(&value),
                Term::Named(owner) if let Some(&module) = self.code.names.get(&*owner) => {
                    self.share(module, &attribute.attr, value);
                }
                _ => {}
            },
            Expr::Subscript(part) if self.value(&part.value).is("sys.path") => {
                self.search_in(&value)
            }
            Expr::Tuple(targets) => {
                for (place, target) in targets.iter().enumerate() {
                    let item = match &value {
                        Term::List(items) if items.len() == targets.len() => items[place].clone(),
                        other => other.piece(),
                    };
                    self.assign(target, item);
                }
            }
            _ => {}
        }
    }

    fn bind(&mut self, name: &'a str, value: Term) {
        let Frame {
            module,
            scope,
            class,
            ..
        } = self.frame;
        if self.module().rebound.contains(name) && self.holder(name).is_none_or(|it| it == module) {
            self.share(module, name, value);
        } else if class == Some(scope) {
            self.share(scope, name, value);
        } else {
            self.scopes[scope].names.insert(name, value);
        }
    }

    /// Binds a name that other code may bind at any time.
    fn share(&mut self, scope: usize, name: &'a str, value: Term) {
        let known = self.scopes[scope]
            .names
            .entry(name)
            .or_insert(Term::Nothing);
        *known = value.or(known.clone());
    }

    fn import(&mut self, statement: &'a Stmt) {
        if let Stmt::Import(import) = statement {
            for alias in &import.names {
                self.enter(&alias.name);
                self.bind(bound_by(alias), Term::named(imported_by(alias)));
            }
        } else if let Stmt::ImportFrom(import) = statement
            && let Some(module) = absolute(import, &self.module().package)
        {
            self.enter(&module);
            for alias in &import.names {
                self.enter(&format!("{module}.{}", alias.name));
                if &alias.name != "*" {
                    let value = self.member(Term::named(&module), &alias.name);
                    self.bind(bound_by(alias), value);
                } else if let Some(&source) = self.code.names.get(&*module) {
                    let all = self.scopes[source].names.clone();
                    if self.meter().work(8 * all.len()).is_ok() {
                        self.scopes[self.frame.scope].names.extend(all);
                    }
                }
            }
        }
    }

    /// Loads a module, and the packages above it. Past a depth, it is loaded afterwards.
    fn enter(&mut self, dotted: &str) {
        for name in lineage(dotted) {
            match self.code.names.get(name) {
                Some(&module) if self.depth < limits::CODE_DEPTH => self.load(module),
                _ => {}
            }
        }
    }

    fn define_function(&mut self, definition: &'a StmtFunctionDef) {
        let Frame {
            module,
            scope,
            class,
            ..
        } = self.frame;
        let class = class.filter(|&class| class == scope);
        let outer = class
            .and_then(|class| self.scopes[class].outer)
            .unwrap_or(scope);
        let place = *self
            .defined
            .entry((module, definition.range()))
            .or_insert_with(|| {
                let results = HashMap::new();
                self.functions.push(Function {
                    definition,
                    module,
                    outer,
                    class,
                    results,
                });
                self.functions.len() - 1
            });
        self.functions[place].outer = outer;
        self.scopes[scope]
            .names
            .insert(&definition.name, Term::Function(place, None));
    }

    fn define_class(&mut self, definition: &'a StmtClassDef) {
        let key = (self.frame.module, definition.range());
        if !self.defined.contains_key(&key) {
            let bases = Vec::from_iter(definition.bases().iter().map(|it| self.value(it)));
            let (class, outer) = (self.scopes.len(), self.frame.clone());
            self.scopes.push(Scope {
                bases,
                outer: Some(outer.scope),
                ..Scope::default()
            });
            self.defined.insert(key, class);
            (self.frame.scope, self.frame.class) = (class, Some(class));
            self.run(&definition.body);
            self.frame = outer;
        }
        self.bind(&definition.name, Term::Class(self.defined[&key]));
    }
}

fn is_caught(exceptions: &Expr) -> bool {
    match exceptions {
        Expr::Tuple(several) => several.iter().any(is_caught),
        Expr::Name(name) => CAUGHT.contains(&name.id.as_str()),
        _ => true,
    }
}
