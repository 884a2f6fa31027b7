//! Calls of the extension's own functions: by its code, and by the office.

use ruff_python_ast::{Expr, ExprCall};
use ruff_text_size::Ranged;

use super::term::Term;
use super::{Frame, Reach, Scope, Tracer, When};
use crate::base::limits;
use crate::extension::python::class::ENTRY_METHODS;

#[derive(Default)]
pub(super) struct Arguments<'a> {
    pub placed: Vec<Term>,
    named: Vec<(&'a str, Term)>,
}

impl Arguments<'_> {
    pub(super) fn get(&self, place: usize, names: &[&str]) -> Option<&Term> {
        let named = self.named.iter().find(|(name, _)| names.contains(name));
        self.placed.get(place).or(named.map(|(_, value)| value))
    }

    pub(super) fn at(&self, place: usize) -> Term {
        self.placed.get(place).cloned().unwrap_or_default()
    }
}

impl<'a> Tracer<'a> {
    pub(super) fn call(&mut self, call: &'a ExprCall) -> Term {
        let (owner, method, callee) = match &*call.func {
            Expr::Attribute(method) => {
                let owner = self.callee(&method.value);
                (
                    owner.clone(),
                    method.attr.as_str(),
                    self.member(owner, &method.attr),
                )
            }
            other => (Term::Unknown, "", self.callee(other)),
        };
        let mut arguments = Arguments::default();
        for argument in &call.arguments.args {
            arguments.placed.push(self.value(argument));
        }
        for keyword in &call.arguments.keywords {
            let name = keyword.arg.as_deref().unwrap_or_default();
            arguments.named.push((name, self.value(&keyword.value)));
        }
        match callee {
            Term::Function(..) => self.invoke(&callee, Some(arguments)),
            Term::Class(class) => {
                let constructor = self.member(Term::Object(class), "__init__");
                self.invoke(&constructor, Some(arguments));
                self.expose(&callee);
                Term::Object(class)
            }
            Term::Named(name) if &*name == "super" => {
                let base = self
                    .frame
                    .class
                    .and_then(|class| self.lineage(class).get(1).copied());
                base.map_or(Term::Unknown, Term::Object)
            }
            Term::Named(name)
                if &*name == "getattr"
                    && let Term::Object(class) = arguments.at(0) =>
            {
                self.expose_methods(class, |_| true);
                Term::Unknown
            }
            Term::Named(name)
                if let Some(value) = self.library_function(&name, &arguments, call) =>
            {
                value
            }
            _ => {
                self.called.insert(method);
                self.library_method(&owner, method, &arguments, call)
            }
        }
    }

    /// What a function of a class is, as a member of that class or of an object.
    pub(super) fn method(&mut self, function: usize, owner: &Term) -> Term {
        let decorators = &self.functions[function].definition.decorator_list;
        let text = self.code.modules[self.functions[function].module]
            .0
            .start
            .file_text();
        let has = |name| decorators.iter().any(|it| text[it.range()].ends_with(name));
        match *owner {
            _ if has("staticmethod") => Term::Function(function, None),
            Term::Object(class) if has("property") => {
                self.invoke(&Term::Function(function, Some(class)), None)
            }
            Term::Object(class) => Term::Function(function, Some(class)),
            Term::Class(class) if has("classmethod") => Term::Function(function, Some(class)),
            _ => Term::Function(function, None),
        }
    }

    /// With no arguments, those of the caller are not known.
    fn invoke(&mut self, callee: &Term, arguments: Option<Arguments>) -> Term {
        let &Term::Function(place, object) = callee else {
            return Term::Unknown;
        };
        if self.depth >= limits::CODE_DEPTH {
            self.pending.push_back((callee.clone(), self.frame.when));
            return Term::Unknown;
        }
        let function = &self.functions[place];
        let (definition, runs) = (function.definition, function.results.len());
        let frame = Frame {
            module: function.module,
            scope: function.outer,
            class: function.class,
            range: definition.range(),
            when: self.frame.when,
            result: Term::Nothing,
        };
        let caller = std::mem::replace(&mut self.frame, frame);
        let (is_known, mut arguments) = (arguments.is_some(), arguments.unwrap_or_default());
        arguments.placed.splice(..0, object.map(Term::Object));
        let parameters = || definition.parameters.iter_non_variadic_params();
        let mut values = Vec::new();
        for (index, parameter) in parameters().enumerate() {
            let value = match (
                arguments.get(index, &[parameter.name()]),
                parameter.default(),
            ) {
                (Some(given), _) => given.clone(),
                (None, Some(default)) => Some(self.value(default))
                    .filter(|it| is_known || it.is_own())
                    .unwrap_or_default(),
                (None, None) => Term::Unknown,
            };
            // A function that is called in many ways is not followed for each.
            let matters =
                value.is_own() || runs < limits::PYTHON_PIECES || matches!(value, Term::Object(_));
            values.push(if matters && runs < limits::PYTHON_ITEMS {
                value
            } else {
                Term::Unknown
            });
        }
        let key = (values, self.frame.when);
        let is_paid = self.meter().work(128 * (1 + key.0.len())).is_ok();
        if is_paid
            && !self.functions[place].results.contains_key(&key)
            && self.meter().hold(256 + 96 * key.0.len()).is_ok()
        {
            self.functions[place]
                .results
                .insert(key.clone(), Term::Unknown);
            let names = parameters()
                .map(|it| it.name().as_str())
                .zip(key.0.iter().cloned())
                .collect();
            self.scopes.push(Scope {
                names,
                outer: Some(self.frame.scope),
                bases: Vec::new(),
            });
            self.frame.scope = self.scopes.len() - 1;
            self.run(&definition.body);
            self.functions[place]
                .results
                .insert(key.clone(), self.frame.result.clone());
        }
        self.frame = caller;
        self.functions[place]
            .results
            .get(&key)
            .cloned()
            .unwrap_or_default()
    }

    /// Notes that code which is not traced may call a function, or the methods of a class.
    pub(super) fn expose(&mut self, value: &Term) {
        match *value {
            Term::Function(..) => self
                .pending
                .push_back((value.clone(), When::perhaps(self.later()))),
            Term::Class(class) if self.is_foreign(class) && self.exposed.insert(class) => {
                // No interface of the office has `_` in the name of a method.
                self.expose_methods(class, |name| name == "__init__" || !name.contains('_'));
            }
            _ => {}
        }
    }

    fn is_foreign(&self, class: usize) -> bool {
        let mut bases = self
            .lineage(class)
            .into_iter()
            .flat_map(|it| &self.scopes[it].bases);
        bases.any(|base| !matches!(base, Term::Class(_)) && !base.is("object"))
    }

    /// What leads to a call that the running code prepares.
    fn later(&self) -> Reach {
        match self.frame.when.reach {
            Reach::Load => Reach::Call,
            other => other,
        }
    }

    fn expose_methods(&mut self, class: usize, is_wanted: fn(&str) -> bool) {
        let mut methods = Vec::new();
        for base in self.lineage(class) {
            methods.extend(self.functions_in(base));
        }
        for (function, name) in methods
            .into_iter()
            .rev()
            .filter(|(_, name)| is_wanted(name))
        {
            let method = Term::Function(function, Some(class));
            match ENTRY_METHODS.contains(&name) || name == "actionPerformed" {
                true => self
                    .pending
                    .push_front((method, When::surely(self.later()))),
                false => self
                    .pending
                    .push_back((method, When::perhaps(self.later()))),
            }
        }
    }

    /// In the order of their definitions.
    fn functions_in(&self, scope: usize) -> Vec<(usize, &'a str)> {
        let names = &self.scopes[scope].names;
        let is_paid = self.meter().work(16 * names.len()).is_ok();
        let mut all = Vec::from_iter(names.iter().filter_map(|(&name, value)| match value {
            &Term::Function(function, _) if is_paid => Some((function, name)),
            _ => None,
        }));
        all.sort_unstable();
        all
    }

    pub(super) fn expose_macros(&mut self, module: usize) {
        let lists_all = !self.scopes[module].names.contains_key("g_exportedScripts");
        for (function, name) in self.functions_in(module) {
            let function = Term::Function(function, None);
            if self.code.offered_macros.contains(name) {
                self.pending
                    .push_front((function, When::surely(Reach::Call)));
            } else if lists_all {
                self.pending
                    .push_back((function, When::surely(Reach::List)));
            }
        }
    }

    /// One that the code itself calls is judged by those calls.
    fn call_from_outside(&mut self, callee: &Term, when: When) {
        if let &Term::Function(place, _) = callee
            && self.functions[place].results.is_empty()
        {
            (self.frame.when, self.working_folder) = (when, None);
            if let &Term::Function(_, Some(class)) = callee
                && self.constructed.insert(class)
            {
                let constructor = self.member(Term::Object(class), "__init__");
                self.call_from_outside(&constructor, when);
            }
            self.invoke(callee, None);
        }
    }

    fn as_called(&self, place: usize) -> Term {
        Term::Function(place, self.functions[place].class)
    }

    pub(super) fn call_pending(&mut self) {
        while !self.pending.is_empty() && self.meter().work(16 * self.functions.len()).is_ok() {
            while let Some((callee, when)) = self.pending.pop_front() {
                self.call_from_outside(&callee, when);
            }
            for (place, function) in self.functions.iter().enumerate() {
                if function.results.is_empty()
                    && self.called.remove(function.definition.name.as_str())
                {
                    self.pending
                        .push_back((self.as_called(place), When::perhaps(Reach::Call)));
                }
            }
        }
    }

    pub(super) fn call_the_rest(&mut self) {
        let mut place = 0;
        while place < self.functions.len() {
            self.call_from_outside(&self.as_called(place), When::surely(Reach::Nothing));
            place += 1;
        }
    }
}
