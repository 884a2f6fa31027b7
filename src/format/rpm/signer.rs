//! Signs RPMs with an OpenPGP key.

use std::fs;
use std::path::Path;

use rpm::Timestamp;
use rpm::signature::{Signing, pgp};

use crate::base::error::{Error, IoContext, Result};
use crate::base::shown::Shown;

pub(crate) struct Signer(pgp::Signer);

impl Signer {
    /// Loads the key and tries it, so that a wrong passphrase shows before any work is done.
    /// `help` says where the passphrase comes from.
    pub(crate) fn unlock(path: &Path, passphrase: &str, help: &str) -> Result<Self> {
        let armoured = fs::read(path).cannot("read", path)?;
        let Ok(key) = pgp::Signer::from_asc_bytes(&armoured) else {
            return Err(Error::usage(
                format!(
                    "{} is not an armoured OpenPGP secret key that can sign",
                    path.shown()
                ),
                "export one with `gpg --armor --export-secret-keys`",
            ));
        };
        let signer = Self(key.with_key_passphrase(passphrase));
        match signer.sign(b"") {
            Ok(_) => Ok(signer),
            Err(_) => Err(Error::usage(
                format!("cannot unlock the key in {}", path.shown()),
                help,
            )),
        }
    }

    pub(super) fn sign(&self, header: &[u8]) -> Result<Vec<u8>, rpm::Error> {
        // Not the files' time: a signature that is older than its key is refused.
        self.0.sign(header, Timestamp::now())
    }
}
