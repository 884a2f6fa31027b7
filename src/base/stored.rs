//! The JSON files that oxtpack stores. Each carries its format number.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

use crate::base::error::{Error, Result};
use crate::base::shown::Shown;

pub(crate) trait Stored: Serialize + DeserializeOwned {
    /// The one that is written, and the highest that is read.
    const FORMAT: u64;

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let numbered = Numbered {
            format: Self::FORMAT,
            content: self,
        };
        serde_json::to_writer_pretty(&mut *out, &numbered)?;
        out.write_all(b"\n")
    }

    fn to_json(&self) -> Vec<u8> {
        let mut json = Vec::new();
        self.write_json(&mut json)
            .expect("stored types are plain data");
        json
    }

    /// `None` if the file is damaged or is something else; an error if it is too new.
    fn from_json(json: &[u8], path: &Path) -> Result<Option<Self>> {
        let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
        match serde_json::from_slice(json) {
            Ok(Number { format }) if format > Self::FORMAT => Err(Error::NewerFormat {
                path: path.to_owned(),
                found: format,
            }),
            Ok(_) => Ok(serde_json::from_slice(json).ok()),
            Err(_) => Ok(None),
        }
    }
}

#[derive(Serialize)]
struct Numbered<'a, T> {
    format: u64,
    #[serde(flatten)]
    content: &'a T,
}

#[derive(Deserialize)]
struct Number {
    format: u64,
}

/// JSON cannot hold a path that is not Unicode, and failing over one would hide the result.
pub(crate) fn lossy<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.shown())
}

pub(crate) fn lossy_if_any<S: Serializer>(
    path: &Option<PathBuf>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    path.as_deref().map(Path::shown).serialize(serializer)
}
