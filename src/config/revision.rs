//! The `revision` of an extension.

use std::num::NonZeroU32;
use std::str::FromStr;

use crate::base::error::Refusal;

/// Which packaging of one upstream version this is. The first is that version as it is.
#[derive(Clone, Debug)]
pub struct Revision(NonZeroU32);

impl Revision {
    pub fn number(&self) -> u32 {
        self.0.get()
    }
}

impl FromStr for Revision {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        text.parse().map(Self).map_err(|_| {
            Refusal::new(
                format!("`{}` is not a revision", text.escape_debug()),
                "give a whole number from 1: 1 is the extension's version as it is, and 2 its second packaging",
            )
        })
    }
}
