//! Lists what several targets have in common once, with their names.

use std::collections::HashMap;
use std::hash::Hash;
use std::mem;

use super::Remark;
use super::change::Change;
use crate::diagnostic::Finding;

pub(crate) trait Shared: Sized {
    /// Equal for two that are listed as one.
    fn key(&self) -> impl Hash + Eq;
    fn targets(&mut self) -> &mut Vec<String>;
    /// Takes over what its key leaves out.
    fn absorb(&mut self, _twin: Self) {}
}

pub(crate) fn merge<T: Shared>(all: &mut Vec<T>, more: Vec<T>, target: &str) {
    let twins = {
        let mut places = HashMap::<_, _>::from_iter(all.iter().map(T::key).zip(0..));
        Vec::from_iter(more.iter().map(|item| places.remove(&item.key())))
    };
    for (item, twin) in more.into_iter().zip(twins) {
        let kept = match twin {
            Some(place) => {
                let earlier: &mut T = &mut all[place];
                earlier.absorb(item);
                earlier
            }
            None => all.push_mut(item),
        };
        kept.targets().push(target.to_owned());
    }
}

impl Shared for Finding {
    fn key(&self) -> impl Hash + Eq {
        let place = (&self.source, &self.path, self.line);
        let words = (&self.message, self.effect, &self.help);
        (self.rule, self.severity, place, words)
    }

    fn targets(&mut self) -> &mut Vec<String> {
        &mut self.targets
    }
}

impl Shared for Remark {
    fn key(&self) -> impl Hash + Eq {
        (&self.source, &self.message)
    }

    fn targets(&mut self) -> &mut Vec<String> {
        &mut self.targets
    }
}

impl Shared for Change {
    fn key(&self) -> impl Hash + Eq {
        let kind = mem::discriminant(&self.change);
        (
            kind,
            &self.identifier,
            &self.directory,
            &self.from,
            &self.to,
        )
    }

    fn targets(&mut self) -> &mut Vec<String> {
        &mut self.targets
    }
}
