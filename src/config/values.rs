//! Settings that are checked as they are read.

use std::num::NonZeroU32;
use std::ops::Deref;
use std::str::FromStr;

use super::installer::{MsiVersion, WixVersion};
use super::item::Item;
use super::origin::Written;
use super::setting::{Text, Value};
use crate::base::error::{Refusal, Result};
use crate::base::xml;
use crate::extension::license::Expression;
use crate::source::Pattern;
use crate::target::requirement::Requirement;
use crate::target::{DirectoryName, OfficeVersion, Platform, Preset};

macro_rules! text {
    (may_be_bare = $is_bare:literal: $($type:ty),*) => {
        $(impl Text for $type { const MAY_BE_BARE: bool = $is_bare; })*
    };
}

text!(may_be_bare = true: Version, Release, Revision, OfficeVersion, MsiVersion, WixVersion);
text!(may_be_bare = false: Line, Paragraphs, PackageName, Url, Sha256Pin, Prefix);
text!(may_be_bare = false: DirectoryName, Expression, Pattern, Platform, Requirement);

impl Value for &'static Preset {
    fn read(item: Item) -> Result<Self> {
        Written::read(item)?.read_with(Preset::named)
    }
}

macro_rules! checked_text {
    ($($(#[$doc:meta])* $type:ident $what:literal, $help:literal, $is_valid:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone)]
        pub(crate) struct $type(String);

        impl FromStr for $type {
            type Err = Refusal;

            fn from_str(text: &str) -> Result<Self, Refusal> {
                let is_valid: fn(&str) -> bool = $is_valid;
                if is_valid(text) {
                    return Ok(Self(text.to_owned()));
                }
                let cause = format!("`{}` is not {}", text.escape_debug(), $what);
                Err(Refusal::new(cause, $help))
            }
        }

        impl Deref for $type {
            type Target = str;

            fn deref(&self) -> &str {
                &self.0
            }
        }
    )*};
}

checked_text! {
    Line "one line of text", "write some text, with no line break or control character",
        is_line;
    Version "one line of text", "write some text, with no line break or control character",
        is_line;
    Paragraphs "plain text", "write some text, with no control character",
        |text| is_line(&text.replace(['\n', '\t'], " "));
    PackageName "a package name", "use up to 100 letters, digits and `. _ + -`, and begin with a letter or digit",
        |text| is_word(text, "._+-") && text.len() <= 100;
    Release "a release", "use letters, digits and `. + ~`, and begin with a letter or digit",
        |text| is_word(text, ".+~");
    Url "a URL", "write it as `https://…`, with no spaces",
        |text| is_line(text) && text.contains("://") && !text.contains(char::is_whitespace);
    Sha256Pin "a SHA-256", "give the 64 hexadecimal digits that `sha256sum` prints",
        |text| text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    /// The office's root on the machine that installs a package.
    Prefix "an absolute path", "give the office's root, such as /opt/libreoffice, with no `..`",
        |text| is_line(text) && text.starts_with('/') && !text.split('/').any(|part| part == "..");
}

/// Which packaging of one upstream version this is. The first is that version as it is.
#[derive(Clone)]
pub(crate) struct Revision(pub NonZeroU32);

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

pub(super) fn is_line(text: &str) -> bool {
    !text.trim().is_empty() && text.chars().all(|c| xml::is_legal(c) && !c.is_control())
}

fn is_word(text: &str, punctuation: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || punctuation.contains(c))
}
