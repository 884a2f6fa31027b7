//! Signs RPMs with an OpenPGP key.

use std::fs;
use std::path::Path;

use rpm::Timestamp;
use rpm::signature::{Signing, pgp};

use crate::base::error::{Error, IoContext, Result};
use crate::base::shown::Shown;

pub(crate) struct Signer {
    key: pgp::Signer,
    /// A signature of nothing. Each one unlocks the key anew, which is slow by design.
    sample: Vec<u8>,
}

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
        let key = key.with_key_passphrase(passphrase);
        match key.sign(&b""[..], Timestamp::now()) {
            Ok(sample) => Ok(Self { key, sample }),
            Err(_) => Err(Error::usage(
                format!("cannot unlock the key in {}", path.shown()),
                help,
            )),
        }
    }

    pub(super) fn sample(&self) -> Vec<u8> {
        self.sample.clone()
    }

    pub(super) fn sign(&self, header: &[u8]) -> Result<Vec<u8>, rpm::Error> {
        // Not the files' time: a signature that is older than its key is refused.
        self.key.sign(header, Timestamp::now())
    }
}
