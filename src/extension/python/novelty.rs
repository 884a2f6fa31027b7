//! What every Python 3 compiles, and only a newer one can evaluate as it loads a module.

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{Expr, Operator, Stmt};
use ruff_text_size::Ranged;

use super::binding::Bound;
use super::survey::Survey;
use super::value::{Scope, Value};
use super::{is_among, located};
use crate::extension::Located;

const TYPES: &str = "bool bytes complex dict float frozenset int list object set str tuple type";
/// These take `[…]` since 3.9, as do the classes of `collections`.
const GENERIC: &str = "dict frozenset list set tuple type asyncio.Future asyncio.Queue asyncio.Task \
    concurrent.futures.Future os.PathLike queue.Queue re.Match re.Pattern subprocess.CompletedProcess subprocess.Popen";
/// Names in the standard library, by the minor version that brought them.
const NAMES: [(u8, &str); 5] = [
    (
        9,
        "ast.unparse asyncio.to_thread functools.cache importlib.resources.files math.lcm typing.Annotated",
    ),
    (
        10,
        "contextlib.aclosing dataclasses.KW_ONLY itertools.pairwise types.NoneType types.UnionType \
        typing.Concatenate typing.ParamSpec typing.TypeAlias typing.TypeGuard",
    ),
    (
        11,
        "asyncio.TaskGroup contextlib.chdir datetime.UTC enum.StrEnum hashlib.file_digest typing.LiteralString \
        typing.Never typing.NotRequired typing.Required typing.Self typing.TypeVarTuple typing.Unpack typing.assert_never",
    ),
    (
        12,
        "collections.abc.Buffer itertools.batched typing.TypeAliasType typing.override",
    ),
    (
        13,
        "copy.replace typing.ReadOnly typing.TypeIs warnings.deprecated",
    ),
];

pub(crate) struct Novelty {
    /// The minor version of the first Python that evaluates it.
    pub since: u8,
    pub what: String,
    pub is_annotation: bool,
}

/// The first of those that need the newest Python, in the code that runs on every load.
pub(crate) fn newest(
    body: &[Stmt],
    globals: &dyn Scope,
    survey: &Survey,
) -> Option<Located<Novelty>> {
    let mut search = Search {
        globals,
        survey,
        in_class: Bound::default(),
        is_annotation: false,
        found: None,
    };
    search.visit_body(body);
    search.found
}

struct Search<'a> {
    globals: &'a dyn Scope,
    survey: &'a Survey<'a>,
    in_class: Bound<'a>,
    is_annotation: bool,
    found: Option<Located<Novelty>>,
}

impl Search<'_> {
    fn note(&mut self, since: u8, what: &str, code: impl Ranged) {
        if self.found.as_ref().is_none_or(|it| it.value.since < since) {
            let novelty = Novelty {
                since,
                what: what.to_owned(),
                is_annotation: self.is_annotation,
            };
            self.found = Some(located(novelty, self.survey.start, code));
        }
    }

    fn note_name(&mut self, dotted: &str, code: impl Ranged) {
        let is_planted = dotted
            .rsplit('.')
            .next()
            .is_some_and(|it| self.survey.planted.contains(it));
        if let Some((since, _)) = NAMES
            .iter()
            .find(|(_, names)| !is_planted && is_among(names, dotted))
        {
            self.note(*since, &format!("`{dotted}`"), code);
        }
    }

    /// Of a builtin, or of what is imported.
    fn full_name(&self, expression: &Expr) -> Option<String> {
        match expression {
            Expr::Name(name) if self.in_class.names.contains(name.id.as_str()) => None,
            Expr::Name(name) if self.globals.name(&name.id).is_none() => Some(name.id.to_string()),
            _ => Value::of(expression, self.globals)
                .as_imported()
                .map(str::to_owned),
        }
    }

    fn is_type(&self, expression: &Expr) -> bool {
        expression.is_none_literal_expr()
            || self
                .full_name(expression)
                .is_some_and(|it| is_among(TYPES, &it))
    }
}

impl<'a> Visitor<'a> for Search<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        match statement {
            Stmt::ImportFrom(import) if let (0, Some(module)) = (import.level, &import.module) => {
                for alias in &import.names {
                    self.note_name(&format!("{module}.{}", alias.name), alias);
                }
            }
            Stmt::FunctionDef(function) => {
                function
                    .decorator_list
                    .iter()
                    .for_each(|it| self.visit_decorator(it));
                self.visit_parameters(&function.parameters);
                function
                    .returns
                    .iter()
                    .for_each(|it| self.visit_annotation(it));
            }
            Stmt::ClassDef(class) => {
                let outer = std::mem::take(&mut self.in_class);
                self.in_class.visit_body(&class.body);
                visitor::walk_stmt(self, statement);
                self.in_class = outer;
            }
            Stmt::AnnAssign(_) | Stmt::Assign(_) | Stmt::Expr(_) => {
                visitor::walk_stmt(self, statement)
            }
            _ => {}
        }
    }

    fn visit_annotation(&mut self, annotation: &'a Expr) {
        if !self.survey.postpones_annotations {
            self.is_annotation = true;
            self.visit_expr(annotation);
            self.is_annotation = false;
        }
    }

    fn visit_expr(&mut self, expression: &'a Expr) {
        match expression {
            Expr::BinOp(union) if union.op == Operator::BitOr => {
                let is_named = |it: &Expr| {
                    self.is_annotation && matches!(Value::of(it, self.globals), Value::Class(_))
                };
                let is_type = |it: &Expr| {
                    self.is_type(it)
                        || is_named(it)
                        || (self.is_annotation && it.is_subscript_expr())
                };
                if is_type(&union.left) || is_type(&union.right) {
                    self.note(10, "`|` between types", union);
                }
            }
            Expr::Subscript(generic) if let Some(name) = self.full_name(&generic.value) => {
                let is_collection = name.starts_with("collections.") && !name.contains("__");
                if is_among(GENERIC, &name) || is_collection {
                    self.note(9, &format!("`{name}[…]`"), generic);
                }
            }
            Expr::Attribute(_) if let Some(name) = self.full_name(expression) => {
                return self.note_name(&name, expression);
            }
            Expr::Call(call)
                if self
                    .full_name(&call.func)
                    .is_some_and(|it| it.starts_with("dataclasses.")) =>
            {
                for name in ["kw_only", "slots"] {
                    if let Some(keyword) = call.arguments.find_keyword(name) {
                        self.note(10, &format!("`{name}` in a data class"), keyword);
                    }
                }
            }
            // Parts of these may not run.
            Expr::BoolOp(_) | Expr::If(_) | Expr::Lambda(_) => return,
            Expr::DictComp(_) | Expr::Generator(_) | Expr::ListComp(_) | Expr::SetComp(_) => return,
            _ => {}
        }
        visitor::walk_expr(self, expression);
    }
}
