//! What a name stands for, across the modules of a program.

use std::rc::Rc;

use super::program::Program;
use crate::base::limits;
use crate::extension::python::{Class, Module, Piece, Value, lineage};

impl Program<'_> {
    /// Follows an imported value into the extension's modules, as far as it leads.
    pub(crate) fn resolve<'m>(
        &'m self,
        mut module: &'m Module,
        start: &Value,
    ) -> (&'m Module, Value) {
        let mut value = start.clone();
        for _ in 0..limits::PYTHON_STEPS {
            match value.as_imported().and_then(|dotted| self.look_up(dotted)) {
                Some(next) => (module, value) = next,
                None => break,
            }
        }
        (module, value)
    }

    /// The extension's own class that a value stands for, and the module that defines it.
    pub(crate) fn class<'m>(
        &'m self,
        module: &'m Module,
        value: &Value,
    ) -> Option<(&'m Module, &'m Class)> {
        match self.resolve(module, value) {
            (home, Value::Class(place)) => Some((home, &home.classes[place])),
            _ => None,
        }
    }

    fn look_up(&self, dotted: &str) -> Option<(&Module, Value)> {
        let (name, module) = lineage(dotted)
            .filter_map(|name| Some((name, self.module(name)?)))
            .last()?;
        let rest = dotted[name.len()..].strip_prefix('.')?;
        let (first, attribute) = rest.split_once('.').unwrap_or((rest, ""));
        let value = match module.names.get(first)? {
            value if attribute.is_empty() => value.clone(),
            Value::Class(class) => module.classes[*class].attributes.get(attribute)?.clone(),
            Value::Imported(other) => Value::imported(&format!("{other}.{attribute}")),
            _ => return None,
        };
        Some((module, value))
    }

    /// Cut short just past the limit on names.
    pub(crate) fn text(&self, module: &Module, value: &Value) -> Option<String> {
        self.meter(module).work(256).ok()?;
        let (mut pending, mut text) = (vec![value.clone()], String::new());
        for _ in 0..limits::PYTHON_STEPS {
            let Some(next) = pending.pop() else {
                return self.meter(module).hold(text.len()).ok().map(|()| text);
            };
            let (_, Value::Text(pieces)) = self.resolve(module, &next) else {
                return None;
            };
            if let [Piece::Literal(literal)] = &*pieces {
                let room = (limits::VALUE_BYTES + 1).saturating_sub(text.len());
                text += &literal[..literal.ceil_char_boundary(room)];
            } else {
                pending.extend(pieces.iter().rev().map(|piece| match piece {
                    Piece::Imported(dotted) => Value::Imported(Rc::clone(dotted)),
                    Piece::Literal(_) => Value::Text([piece.clone()].into()),
                }));
            }
        }
        None
    }
}
