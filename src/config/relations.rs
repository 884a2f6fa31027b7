//! How a Linux package stands to others.

use super::reader::Reader;
use crate::base::error::Result;
use crate::target::requirement::{Relation, Requirement};

#[derive(Clone, Default)]
pub struct Relations {
    pub requires: Vec<Requirement>,
    pub conflicts: Vec<Requirement>,
    pub replaces: Vec<Requirement>,
    pub provides: Vec<Requirement>,
}

impl Relations {
    pub(super) fn read(table: &mut Reader) -> Result<Self> {
        Ok(Self {
            requires: table.list("requires")?,
            conflicts: table.list("conflicts")?,
            replaces: table.list("replaces")?,
            provides: table.list("provides")?,
        })
    }

    /// All but `requires`.
    pub fn others(&self) -> impl Iterator<Item = (Relation, &Requirement)> {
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
