//! Settings that are checked as they are read.

use std::ops::Deref;
use std::str::FromStr;

use crate::base::error::Refusal;
use crate::base::xml;

macro_rules! checked_text {
    ($($(#[$doc:meta])* $type:ident $what:literal, $help:literal, $is_valid:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $type(String);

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

pub(super) fn is_line(text: &str) -> bool {
    !text.trim().is_empty() && text.chars().all(|c| xml::is_legal(c) && !c.is_control())
}

fn is_word(text: &str, punctuation: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || punctuation.contains(c))
}
