//! How a Linux package stands to others.

use super::reader::Reader;
use crate::base::error::Result;
use crate::target::requirement::Requirement;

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

    pub fn joined_with(self, more: Self) -> Self {
        Self {
            requires: [self.requires, more.requires].concat(),
            conflicts: [self.conflicts, more.conflicts].concat(),
            replaces: [self.replaces, more.replaces].concat(),
            provides: [self.provides, more.provides].concat(),
        }
    }
}
