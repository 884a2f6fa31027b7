//! Stands in for the signer where the feature `sign` is off.

use std::path::Path;

use crate::base::error::{Error, Result};

pub(crate) enum Signer {}

impl Signer {
    pub(crate) fn unlock(_key: &Path, _passphrase: &str, _help: &str) -> Result<Self> {
        Err(Error::left_out("sign"))
    }

    pub(super) fn sample(&self) -> Vec<u8> {
        match *self {}
    }

    pub(super) fn sign(&self, _header: &[u8]) -> Result<Vec<u8>, rpm::Error> {
        match *self {}
    }
}
