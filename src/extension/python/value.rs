//! The values that constants and imports give to names.

use std::rc::Rc;

use ruff_python_ast::{Expr, ExprFString, FStringPart, InterpolatedStringElement, Operator};

use crate::base::limits;

/// None holds another of its own kind, so that no chain of assignments makes a deep one.
#[derive(Clone, PartialEq)]
pub(crate) enum Value {
    Text(Rc<[Piece]>),
    List(Rc<[Value]>),
    /// A module, or something in one, by its dotted name.
    Imported(Rc<str>),
    /// By its place among the module's classes.
    Class(usize),
    /// A new `unohelper.ImplementationHelper()`.
    Helper,
    Unknown,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Piece {
    Literal(Rc<str>),
    Imported(Rc<str>),
}

/// What names mean at one point of a module.
pub(crate) trait Scope {
    fn name(&self, name: &str) -> Option<&Value>;
    fn class_attribute(&self, class: usize, name: &str) -> Option<&Value>;
}

impl Value {
    pub(crate) fn imported(dotted: &str) -> Self {
        match dotted.len() {
            ..=limits::PYTHON_NAME_BYTES => Self::Imported(dotted.into()),
            _ => Self::Unknown,
        }
    }

    pub(crate) fn as_imported(&self) -> Option<&str> {
        match self {
            Self::Imported(dotted) => Some(dotted),
            _ => None,
        }
    }

    pub(super) fn of(expression: &Expr, scope: &dyn Scope) -> Self {
        Self::evaluate(expression, scope).unwrap_or(Self::Unknown)
    }

    fn evaluate(expression: &Expr, scope: &dyn Scope) -> Option<Self> {
        let inner = |operand: &Expr| Self::of(operand, scope);
        match expression {
            Expr::StringLiteral(literal) => Some(Self::literal(literal.value.to_str())),
            Expr::FString(formatted) => Self::formatted(formatted, scope),
            // Under a second name, a helper is out of sight.
            Expr::Name(name) => scope
                .name(&name.id)
                .filter(|&value| *value != Self::Helper)
                .cloned(),
            Expr::Attribute(attribute) => match inner(&attribute.value) {
                Self::Imported(owner) => {
                    Some(Self::imported(&format!("{owner}.{}", attribute.attr)))
                }
                Self::Class(class) => scope.class_attribute(class, &attribute.attr).cloned(),
                _ => None,
            },
            Expr::BinOp(sum) if sum.op == Operator::Add => {
                Self::joined(&[inner(&sum.left), inner(&sum.right)])
            }
            Expr::Tuple(tuple) if tuple.elts.len() <= limits::PYTHON_ITEMS => {
                let flat = |item| match inner(item) {
                    Self::List(_) => Self::Unknown,
                    other => other,
                };
                Some(Self::List(tuple.elts.iter().map(flat).collect()))
            }
            Expr::Call(call) => {
                let makes_helper =
                    inner(&call.func).as_imported()? == "unohelper.ImplementationHelper";
                makes_helper.then_some(Self::Helper)
            }
            _ => None,
        }
    }

    fn literal(text: &str) -> Self {
        Self::Text([Piece::Literal(text.into())].into())
    }

    fn formatted(formatted: &ExprFString, scope: &dyn Scope) -> Option<Self> {
        let element = |element: &InterpolatedStringElement| match element {
            InterpolatedStringElement::Literal(literal) => Self::literal(&literal.value),
            InterpolatedStringElement::Interpolation(field)
                if field.conversion.is_none()
                    && field.format_spec.is_none()
                    && field.debug_text.is_none() =>
            {
                Self::of(&field.expression, scope)
            }
            InterpolatedStringElement::Interpolation(_) => Self::Unknown,
        };
        let mut parts = Vec::new();
        for part in formatted.value.iter() {
            match part {
                FStringPart::Literal(literal) => parts.push(Self::literal(&literal.value)),
                FStringPart::FString(inner) => parts.extend(inner.elements.iter().map(element)),
            }
        }
        Self::joined(&parts)
    }

    fn joined(parts: &[Self]) -> Option<Self> {
        let mut pieces = Vec::new();
        for part in parts {
            match part {
                Self::Text(more) => pieces.extend_from_slice(more),
                Self::Imported(dotted) => pieces.push(Piece::Imported(Rc::clone(dotted))),
                _ => return None,
            }
        }
        (pieces.len() <= limits::PYTHON_PIECES).then(|| Self::Text(pieces.into()))
    }
}
