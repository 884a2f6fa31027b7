//! The values of expressions.

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{
    BoolOp, CmpOp, Comprehension, Expr, ExprBoolOp, ExprCompare, ExprFString, ExprSubscript,
    FStringPart, InterpolatedStringElement, Operator, UnaryOp,
};

use super::term::{HOME, Term};
use super::{Reach, Tracer};
use crate::base::limits;
use crate::extension::python::{FILE, Role};

impl<'a> Tracer<'a> {
    pub(super) fn value(&mut self, expression: &'a Expr) -> Term {
        let value = self.callee(expression);
        // Whoever gets it may call it.
        self.expose(&value);
        value
    }

    pub(super) fn callee(&mut self, expression: &'a Expr) -> Term {
        if self.meter().work(32).is_err() {
            return Term::Unknown;
        }
        self.depth += 1;
        let value = self.evaluate(expression);
        self.depth -= 1;
        // Whoever takes it goes through its text.
        let is_paid = self.meter().work(value.bytes()).is_ok();
        if is_paid { value } else { Term::Unknown }
    }

    fn evaluate(&mut self, expression: &'a Expr) -> Term {
        match expression {
            Expr::StringLiteral(text) => Term::text(text.value.to_str()),
            Expr::BooleanLiteral(flag) => Term::Flag(flag.value),
            Expr::NoneLiteral(_) => Term::Nothing,
            Expr::FString(text) => self.formatted(text),
            Expr::Name(name) => self.name(&name.id),
            Expr::Attribute(attribute) => {
                let owner = self.callee(&attribute.value);
                self.member(owner, &attribute.attr)
            }
            Expr::Call(call) => self.call(call),
            Expr::BinOp(both) => self.operation(&both.left, both.op, &both.right),
            Expr::BoolOp(logic) => self.logic(logic),
            Expr::Compare(comparison) => self.comparison(comparison),
            Expr::Subscript(part) => self.part(part),
            Expr::UnaryOp(not) if not.op == UnaryOp::Not => match self.value(&not.operand) {
                Term::Flag(holds) => Term::Flag(!holds),
                _ => Term::Unknown,
            },
            Expr::If(choice) => match self.value(&choice.test) {
                Term::Flag(holds) => self.value(if holds { &choice.body } else { &choice.orelse }),
                _ => self.perhaps(&choice.body).or(self.perhaps(&choice.orelse)),
            },
            Expr::List(list) => self.list(&list.elts),
            Expr::Tuple(list) => self.list(&list.elts),
            Expr::ListComp(list) => self.comprehension(&list.generators, &list.elt),
            Expr::Generator(list) => self.comprehension(&list.generators, &list.elt),
            Expr::Lambda(function) => self.perhaps(&function.body).piece(),
            _ => {
                visitor::walk_expr(&mut Operands(self), expression);
                Term::Unknown
            }
        }
    }

    fn perhaps(&mut self, expression: &'a Expr) -> Term {
        let was_conditional = std::mem::replace(&mut self.frame.when.is_conditional, true);
        let value = self.value(expression);
        self.frame.when.is_conditional = was_conditional;
        value
    }

    fn list(&mut self, items: &'a [Expr]) -> Term {
        Term::list(items.iter().map(|item| self.value(item)).collect())
    }

    fn comprehension(&mut self, loops: &'a [Comprehension], item: &'a Expr) -> Term {
        for each in loops {
            let items = self.value(&each.iter);
            self.assign(&each.target, items.item());
            self.list(&each.ifs);
        }
        Term::list(vec![self.perhaps(item)])
    }

    /// The scope that has a name.
    pub(super) fn holder(&self, name: &str) -> Option<usize> {
        let mut scopes = std::iter::successors(Some(self.frame.scope), |&it| self.scopes[it].outer);
        scopes.find(|&it| self.scopes[it].names.contains_key(name))
    }

    fn name(&self, name: &str) -> Term {
        match self.holder(name) {
            Some(scope) => self.scopes[scope].names[name].clone(),
            None if name == FILE && !self.is_loading_macros() => self.file_of(self.frame.module),
            None => Term::named(name),
        }
    }

    fn is_loading_macros(&self) -> bool {
        self.frame.when.reach == Reach::Load
            && self.code.modules[self.frame.module].1 == Role::Script
    }

    pub(super) fn file_of(&self, module: usize) -> Term {
        Term::text(&format!(
            "{HOME}/{}",
            self.code.modules[module].0.start.path()
        ))
    }

    /// A class and its bases, the nearest first.
    pub(super) fn lineage(&self, class: usize) -> Vec<usize> {
        let (mut all, mut next) = (vec![class], 0);
        while next < all.len().min(limits::PYTHON_STEPS) {
            let bases = self.scopes[all[next]]
                .bases
                .iter()
                .take(limits::PYTHON_STEPS);
            all.extend(bases.filter_map(|base| match base {
                Term::Class(base) => Some(base),
                _ => None,
            }));
            next += 1;
        }
        all
    }

    pub(super) fn member(&mut self, owner: Term, name: &str) -> Term {
        match (&owner, name) {
            (Term::Named(module), _) => match self.code.names.get(&**module) {
                Some(&own) if name == FILE => self.file_of(own),
                Some(&own) if let Some(value) = self.scopes[own].names.get(name) => value.clone(),
                _ if matches!(name, "sep" | "altsep") => Term::text("/"),
                _ if name == "pardir" => Term::text(".."),
                _ if name == "co_filename" && module.starts_with("frame.f_code") => {
                    self.file_of(self.frame.module)
                }
                _ => Term::named(&format!("{module}.{name}")),
            },
            (&Term::Object(class) | &Term::Class(class), _) => {
                let mut all = self.lineage(class).into_iter();
                match all.find_map(|it| self.scopes[it].names.get(name)) {
                    Some(&Term::Function(function, None)) => self.method(function, &owner),
                    other => other.cloned().unwrap_or_default(),
                }
            }
            (Term::Text(_), "parent") => owner.parent(),
            (Term::Text(_), "parents") if owner.is_own() => {
                let above = std::iter::successors(Some(owner.parent()), |it| Some(it.parent()));
                Term::list(above.take(limits::PYTHON_PIECES).collect())
            }
            (Term::Text(_), "name") => owner.last_part(),
            (Term::Text(_), "path") => owner,
            (Term::Text(_), "parts") => owner.piece(),
            _ => Term::Unknown,
        }
    }

    pub(super) fn operation(
        &mut self,
        left: &'a Expr,
        operator: Operator,
        right: &'a Expr,
    ) -> Term {
        let (left, right) = (self.value(left), self.value(right));
        match (operator, &left, &right) {
            (Operator::Add, path, more) | (Operator::Add, more, path) if path.is("sys.path") => {
                self.search_in(more);
                path.clone()
            }
            (Operator::Add, Term::List(one), Term::List(other)) => {
                Term::list([&**one, other].concat())
            }
            (Operator::Add, Term::Text(_), _) | (Operator::Add, _, Term::Text(_)) => {
                Term::text(&[left.spelled(), right.spelled()].concat())
            }
            (Operator::Div, Term::Text(_), _) | (Operator::Div, _, Term::Text(_)) => {
                left.joined(&right)
            }
            (Operator::Mod, Term::Text(_), Term::List(items)) => {
                left.filled('%', char::is_alphabetic, items)
            }
            (Operator::Mod, Term::Text(_), _) => left.filled('%', char::is_alphabetic, &[right]),
            _ => Term::Unknown,
        }
    }

    fn logic(&mut self, logic: &'a ExprBoolOp) -> Term {
        let decisive = logic.op == BoolOp::Or;
        let mut open = None::<Term>;
        for operand in &logic.values {
            match if open.is_some() {
                self.perhaps(operand)
            } else {
                self.value(operand)
            } {
                Term::Flag(holds) if holds == decisive && !(decisive && open.is_some()) => {
                    return Term::Flag(holds);
                }
                Term::Flag(holds) if holds != decisive => {}
                value => open = Some(open.map_or(value.clone(), |earlier| earlier.or(value))),
            }
        }
        open.unwrap_or(Term::Flag(!decisive))
    }

    fn comparison(&mut self, comparison: &'a ExprCompare) -> Term {
        let left = self.value(&comparison.left);
        let right = self.list(&comparison.comparators).item();
        match *comparison.ops {
            [operator @ (CmpOp::In | CmpOp::NotIn)] if right.is_own() => {
                self.seek(&left, true, comparison);
                if left.spelled().contains("uno_packages") {
                    return Term::Flag(operator == CmpOp::NotIn);
                }
            }
            [CmpOp::Eq | CmpOp::NotEq] if left.is_own() => self.seek(&right, true, comparison),
            _ => {}
        }
        Term::Unknown
    }

    fn part(&mut self, part: &'a ExprSubscript) -> Term {
        let whole = self.value(&part.value);
        let was_slicing = std::mem::replace(&mut self.is_slicing, true);
        self.value(&part.slice);
        self.is_slicing = was_slicing;
        let number = |it: &Expr| it.as_number_literal_expr()?.value.as_int()?.as_usize();
        match (&whole, &*part.slice) {
            (Term::List(items), Expr::UnaryOp(minus))
                if let Some(back) = number(&minus.operand) =>
            {
                items
                    .get(items.len().wrapping_sub(back))
                    .cloned()
                    .unwrap_or_default()
            }
            (Term::List(items), index) if let Some(place) = number(index) => {
                items.get(place).cloned().unwrap_or_default()
            }
            _ if whole.is("sys.path") => whole,
            _ => whole.piece(),
        }
    }

    fn formatted(&mut self, formatted: &'a ExprFString) -> Term {
        let mut text = String::new();
        for part in formatted.value.iter() {
            match part {
                FStringPart::Literal(literal) => text += &literal.value,
                FStringPart::FString(inner) => {
                    for element in &inner.elements {
                        match element {
                            InterpolatedStringElement::Literal(literal) => text += &literal.value,
                            InterpolatedStringElement::Interpolation(field) => {
                                text += self.value(&field.expression).spelled();
                            }
                        }
                    }
                }
            }
        }
        Term::text(&text)
    }
}

/// Works out the operands of an expression whose own value is of no interest.
struct Operands<'t, 'a>(&'t mut Tracer<'a>);

impl<'a> Visitor<'a> for Operands<'_, 'a> {
    fn visit_expr(&mut self, expression: &'a Expr) {
        self.0.value(expression);
    }
}
