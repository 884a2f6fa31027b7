//! What of an audit is new since the previous release.

use std::collections::{BTreeSet, HashSet};

use serde::Serialize;

use crate::check::conduct::Conduct;
use crate::plan::Planned;
use crate::plan::facts::Facts;
use crate::plan::libraries::Library;
use crate::plan::record::Released;

/// One thing that an audit lists.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Marked<T> {
    /// The thing itself.
    #[serde(flatten)]
    pub item: T,
    /// Whether the previous release lacked it. `None` if there is no record, or it does not tell.
    pub new: Option<bool>,
}

/// How an extension compares with the previous release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Novelty {
    /// That release had none with its identifier.
    Added,
    /// It has other files.
    Changed,
    /// It has the same files.
    Unchanged,
}

impl std::fmt::Display for Novelty {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

/// What the previous release tells of one extension. By default there is no such release.
#[derive(Clone, Copy, Default)]
pub(super) struct Before<'a> {
    pub novelty: Option<Novelty>,
    pub facts: Option<&'a Facts>,
}

impl<'a> Before<'a> {
    /// A record of several targets can hold several forms of one extension.
    pub(crate) fn of(planned: &Planned, forms: &[&'a Released]) -> Self {
        let same = forms.iter().find(|form| form.digest == planned.digest);
        let released = same.or(forms.first());
        Self {
            novelty: Some(match released {
                None => Novelty::Added,
                Some(_) if same.is_some() => Novelty::Unchanged,
                Some(_) => Novelty::Changed,
            }),
            facts: released.and_then(|released| released.audit.as_ref()),
        }
    }

    /// Whether all is new or nothing is, if the digests alone tell.
    pub(crate) fn of_everything(self) -> Option<bool> {
        match self.novelty? {
            Novelty::Added => Some(true),
            Novelty::Unchanged => Some(false),
            Novelty::Changed => None,
        }
    }

    pub(crate) fn mark_conduct<T: Clone + Ord>(
        self,
        now: &Conduct,
        list: fn(&Conduct) -> &Vec<T>,
    ) -> Vec<Marked<T>> {
        let earlier = self.facts.map(|facts| &facts.conduct);
        let known = BTreeSet::from_iter(earlier.into_iter().flat_map(list));
        let is_whole = earlier.is_some_and(|earlier| earlier.complete);
        let mark = |item: &T| self.mark(item.clone(), known.contains(item), is_whole);
        list(now).iter().map(mark).collect()
    }

    /// A library that has only moved is not new. One with other bytes is, whatever its version.
    pub(crate) fn mark_libraries(self, now: &[Library]) -> Vec<Marked<Library>> {
        fn identity(library: &Library) -> (&str, Option<&str>, Option<&str>) {
            let (version, sha256) = (library.version.as_deref(), library.sha256.as_deref());
            (&library.name, version, sha256)
        }
        let earlier = self.facts.and_then(|facts| facts.libraries.as_ref());
        let known = HashSet::<_>::from_iter(earlier.into_iter().flatten().map(identity));
        let mark = |library: &Library| {
            let is_known = known.contains(&identity(library));
            self.mark(library.clone(), is_known, earlier.is_some())
        };
        now.iter().map(mark).collect()
    }

    fn mark<T>(self, item: T, is_known: bool, is_list_whole: bool) -> Marked<T> {
        let by_list = (is_known || is_list_whole).then_some(!is_known);
        Marked {
            item,
            new: self.of_everything().or(by_list),
        }
    }
}
