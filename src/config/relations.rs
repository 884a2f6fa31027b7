//! How a Linux package stands to others.

use std::str::FromStr;

use super::reader::Reader;
use crate::base::error::{Refusal, Result};
use crate::target::requirement::{Alternative, Relation, Requirement};

#[derive(Clone, Default)]
pub struct Relations {
    pub requires: Vec<Requirement>,
    pub conflicts: Vec<Alternative>,
    pub replaces: Vec<Alternative>,
    pub provides: Vec<Alternative>,
}

impl Relations {
    pub(super) fn read(table: &mut Reader) -> Result<Self> {
        Ok(Self {
            requires: table.list("requires")?,
            conflicts: table.list("conflicts")?,
            replaces: table.list("replaces")?,
            provides: Vec::from_iter(table.list("provides")?.into_iter().map(|Provided(one)| one)),
        })
    }

    /// All but `requires`.
    pub fn others(&self) -> impl Iterator<Item = (Relation, &Alternative)> {
        let lists = [
            (Relation::Conflicts, &self.conflicts),
            (Relation::Replaces, &self.replaces),
            (Relation::Provides, &self.provides),
        ];
        lists
            .into_iter()
            .flat_map(|(relation, list)| list.iter().map(move |one| (relation, one)))
    }

    pub fn joined_with(self, more: Self) -> Self {
        Self {
            requires: [self.requires, more.requires].concat(),
            conflicts: [self.conflicts, more.conflicts].concat(),
            replaces: [self.replaces, more.replaces].concat(),
            provides: [self.provides, more.provides].concat(),
        }
    }
}

struct Provided(Alternative);

impl FromStr for Provided {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let one: Alternative = text.parse()?;
        match &one.bound {
            None | Some(("=", _)) => Ok(Self(one)),
            Some((_, version)) => Err(Refusal::new(
                format!("a package provides one version, and `{one}` is a range"),
                format!("write `{0} = {version}`, or only `{0}`", one.name),
            )),
        }
    }
}
