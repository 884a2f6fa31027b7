//! A setting's text, and the place to name if it is refused.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use crate::base::error::{Error, Refusal, Result};

/// A config file.
#[derive(Default)]
pub struct Origin {
    pub path: PathBuf,
    pub text: String,
}

impl Origin {
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// Paths are relative to the file, and may be written as on Windows.
    pub fn resolve(&self, path: &str) -> PathBuf {
        self.folder().join(path.replace('\\', "/"))
    }

    pub fn error(&self, offset: usize, refusal: Refusal) -> Error {
        let before = self.text.bytes().take(offset);
        Error::Config {
            path: self.path.clone(),
            line: before.filter(|&byte| byte == b'\n').count() + 1,
            message: refusal.cause,
            help: refusal.help,
        }
    }
}

/// What only a later stage can understand, such as a rule's or a format's name, stays in this form.
#[derive(Clone)]
pub struct Written {
    text: String,
    /// `None` for a flag.
    place: Option<(Arc<Origin>, usize)>,
}

impl Written {
    pub fn flag(text: impl ToString) -> Self {
        Self {
            text: text.to_string(),
            place: None,
        }
    }

    pub fn in_file(text: &str, origin: &Arc<Origin>, offset: usize) -> Self {
        Self {
            text: text.to_owned(),
            place: Some((Arc::clone(origin), offset)),
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn parse<T: FromStr<Err = Refusal>>(&self) -> Result<T> {
        self.read_with(str::parse)
    }

    pub fn read_with<T>(&self, read: impl FnOnce(&str) -> Result<T, Refusal>) -> Result<T> {
        read(&self.text).map_err(|refusal| self.error(refusal))
    }

    pub fn error(&self, refusal: Refusal) -> Error {
        match &self.place {
            Some((origin, offset)) => origin.error(*offset, refusal),
            None => refusal.into_usage(),
        }
    }
}

pub fn flag<T: FromStr<Err = Refusal>>(text: &Option<String>) -> Result<Option<T>> {
    Ok(flags(text.as_slice())?.pop())
}

pub fn flags<T: FromStr<Err = Refusal>>(texts: &[String]) -> Result<Vec<T>> {
    texts
        .iter()
        .map(|text| text.parse().map_err(Refusal::into_usage))
        .collect()
}
