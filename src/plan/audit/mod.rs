//! What security asks about an extension.

use serde::{Deserialize, Serialize};

use super::Planned;

/// What a release record keeps of an audit.
#[derive(Clone, Serialize, Deserialize)]
pub struct Facts {}

impl Planned {
    pub fn facts(&self) -> Facts {
        Facts {}
    }
}
