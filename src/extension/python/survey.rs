//! One walk over all the code of a module, whenever it runs.

use std::collections::HashSet;

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{Expr, Stmt, StmtImportFrom};
use ruff_text_size::Ranged;

use super::{Flaw, HELPER, locate, located};
use crate::base::limits::PYTHON_NAME_BYTES;
use crate::base::xml::Location;
use crate::diagnostic::Meter;
use crate::extension::Located;

/// When a statement runs, from the most certain to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Timing {
    Load,
    /// Whenever its function is called.
    Call,
    /// Under `try`, `if` or the like.
    Guarded,
}

pub(crate) struct Import {
    /// The absolute name. `None` for a relative import that leaves every package.
    pub module: Option<String>,
    /// What follows `import` in the form with `from`.
    pub names: Vec<String>,
    pub timing: Timing,
    pub at: Location,
}

pub(crate) struct Survey<'a> {
    pub imports: Vec<Import>,
    /// The names in `global` statements.
    pub globals: HashSet<&'a str>,
    pub planted: HashSet<String>,
    pub is_open: bool,
    pub alters_search: bool,
    pub uses_search_path: bool,
    pub asks_own_path: bool,
    /// By an import from `__future__`.
    pub postpones_annotations: bool,
    pub helper_uses: usize,
    /// The first statement that parses, and that the compiler refuses where it stands.
    pub misplaced: Option<Located<Flaw>>,
    pub start: &'a Location,
    pub package: &'a str,
    meter: Meter<'a>,
    place: Place,
    is_past_head: bool,
}

#[derive(Clone, Copy)]
struct Place {
    timing: Timing,
    is_in_function: bool,
    is_in_loop: bool,
}

pub(crate) fn of<'a>(
    body: &'a [Stmt],
    start: &'a Location,
    package: &'a str,
    meter: Meter<'a>,
) -> Survey<'a> {
    let mut survey = Survey {
        imports: Vec::new(),
        globals: HashSet::new(),
        planted: HashSet::new(),
        is_open: false,
        alters_search: false,
        uses_search_path: false,
        asks_own_path: false,
        postpones_annotations: false,
        helper_uses: 0,
        misplaced: None,
        start,
        package,
        meter,
        place: Place {
            timing: Timing::Load,
            is_in_function: false,
            is_in_loop: false,
        },
        is_past_head: false,
    };
    survey.visit_body(body);
    survey
}

/// The module that `from` names.
pub(crate) fn absolute(import: &StmtImportFrom, package: &str) -> Option<String> {
    let named = import.module.as_deref();
    if import.level == 0 {
        return named.map(str::to_owned);
    }
    let mut base = Some(package).filter(|name| !name.is_empty())?;
    for _ in 1..import.level {
        base = base.rsplit_once('.')?.0;
    }
    Some(named.map_or_else(|| base.to_owned(), |name| format!("{base}.{name}")))
}

impl Survey<'_> {
    fn import(&mut self, module: Option<String>, names: Vec<String>, code: impl Ranged) {
        let length = module.as_ref().map_or(0, String::len);
        if self
            .meter
            .at_most(length, PYTHON_NAME_BYTES, "bytes in a module's name")
            .is_ok()
        {
            self.imports.push(Import {
                module,
                names,
                timing: self.place.timing,
                at: locate(self.start, code),
            });
        }
    }

    fn check_place(&mut self, statement: &Stmt) {
        let is_future = |import: &StmtImportFrom| import.module.as_deref() == Some("__future__");
        let is_star = |import: &StmtImportFrom| import.names.iter().any(|one| &one.name == "*");
        let refusal = match statement {
            Stmt::Return(_) if !self.place.is_in_function => Some("`return` is outside a function"),
            Stmt::Break(_) if !self.place.is_in_loop => Some("`break` is outside a loop"),
            Stmt::Continue(_) if !self.place.is_in_loop => Some("`continue` is outside a loop"),
            Stmt::ImportFrom(import) if is_future(import) && self.is_past_head => {
                Some("an import from `__future__` must come first")
            }
            Stmt::ImportFrom(import) if is_star(import) && self.place.is_in_function => {
                Some("`import *` is inside a function")
            }
            _ => None,
        };
        self.is_past_head |= match statement {
            Stmt::ImportFrom(import) => !is_future(import),
            Stmt::Expr(alone) => !alone.value.is_string_literal_expr(),
            _ => true,
        };
        if let Some(refusal) = refusal {
            let flaw = || located(Flaw::Syntax(refusal.into()), self.start, statement);
            self.misplaced.get_or_insert_with(flaw);
        }
    }
}

impl<'a> Visitor<'a> for Survey<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        self.check_place(statement);
        let outer = self.place;
        match statement {
            Stmt::Import(import) => {
                for alias in &import.names {
                    self.import(Some(alias.name.to_string()), Vec::new(), alias);
                }
            }
            Stmt::ImportFrom(import) => {
                let names = Vec::from_iter(import.names.iter().map(|one| one.name.to_string()));
                self.is_open |= names == ["*"];
                self.postpones_annotations |= import.module.as_deref() == Some("__future__")
                    && names.iter().any(|name| name == "annotations");
                self.uses_search_path |= import.module.as_deref() == Some("sys")
                    && names.iter().any(|name| name == "path");
                self.import(absolute(import, self.package), names, import);
            }
            Stmt::Global(global) => {
                self.globals
                    .extend(global.names.iter().map(|name| name.as_str()));
            }
            Stmt::FunctionDef(_) => {
                self.place = Place {
                    timing: outer.timing.max(Timing::Call),
                    is_in_function: true,
                    is_in_loop: false,
                };
            }
            Stmt::For(_) | Stmt::While(_) => {
                (self.place.timing, self.place.is_in_loop) = (Timing::Guarded, true);
            }
            Stmt::If(_) | Stmt::Try(_) | Stmt::With(_) | Stmt::Match(_) => {
                self.place.timing = Timing::Guarded;
            }
            _ => {}
        }
        visitor::walk_stmt(self, statement);
        self.place = outer;
    }

    fn visit_expr(&mut self, expression: &'a Expr) {
        match expression {
            Expr::Name(name) => match name.id.as_str() {
                HELPER if name.ctx.is_load() => self.helper_uses += 1,
                "globals" | "exec" | "__builtins__" => self.is_open = true,
                "locals" | "vars" if !self.place.is_in_function => self.is_open = true,
                "__path__" => self.alters_search = true,
                "addsitedir" => self.uses_search_path = true,
                "__file__" | "currentframe" => self.asks_own_path = true,
                _ => {}
            },
            Expr::Attribute(attribute) => {
                let owner = attribute.value.as_name_expr();
                if attribute.ctx.is_store() && owner.is_none_or(|name| name.id != "self") {
                    self.planted.insert(attribute.attr.to_string());
                }
                let is_of_sys = owner.is_some_and(|name| name.id.ends_with("sys"));
                match attribute.attr.as_str() {
                    "path" if is_of_sys => self.uses_search_path = true,
                    "__file__" | "co_filename" | "currentframe" | "getPackageLocation" => {
                        self.asks_own_path = true
                    }
                    "meta_path" | "path_hooks" if is_of_sys => self.alters_search = true,
                    "modules" if is_of_sys => (self.alters_search, self.is_open) = (true, true),
                    "addsitedir" => self.uses_search_path = true,
                    // These have `enum` write its members into the module.
                    "_convert_" | "global_enum" => self.is_open = true,
                    _ => {}
                }
            }
            _ => {}
        }
        visitor::walk_expr(self, expression);
    }
}
