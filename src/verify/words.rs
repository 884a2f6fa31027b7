//! The office's own words, made fit for a finding.

use super::stage::Seat;
use crate::base::limits;
use crate::extension::url;

/// Enough for a traceback, and for what precedes a flood.
const LOG_BYTES_READ: usize = 16 << 10;

pub(crate) struct Words {
    /// Each way to write the stage's folders, which mean nothing once they are gone.
    prefixes: Vec<String>,
}

impl Words {
    pub(super) fn new(seat: &Seat) -> Self {
        let mut prefixes = vec!["vnd.sun.star.expand:$BUNDLED_EXTENSIONS/".to_owned()];
        for folder in [&seat.stage.extensions(), &seat.home(), seat.stage.root()] {
            prefixes.push(format!("{}/", url::of_file(folder)));
            prefixes.push(folder.join("").to_string_lossy().into_owned());
        }
        Self { prefixes }
    }

    /// An error as Basic gives it. It wraps an exception in a sentence, a `Type:` and a `Message:`.
    pub(crate) fn of_error(&self, error: &str) -> String {
        let exception = error.split_once("\nType: ").and_then(|(_, rest)| {
            let (kind, message) = rest.split_once("\nMessage: ")?;
            let kind = kind.trim().rsplit('.').next()?;
            Some(match message.trim().trim_end_matches('.') {
                "" => kind.to_owned(),
                message => format!("{kind}: {message}"),
            })
        });
        self.tidy(&without_own_places(exception.as_deref().unwrap_or(error)))
    }

    /// Without the office's own stack of addresses, which follows a fatal error.
    pub(crate) fn of_log(&self, log: &[u8]) -> String {
        let text = String::from_utf8_lossy(&log[..log.len().min(LOG_BYTES_READ)]);
        self.tidy(text.split("Stack:").next().unwrap_or_default())
    }

    fn tidy(&self, text: &str) -> String {
        let strip = |text: String, prefix: &String| text.replace(prefix, "");
        let text = self.prefixes.iter().fold(text.to_owned(), strip);
        limits::abridged(Vec::from_iter(text.split_whitespace()).join(" "))
    }
}

/// Takes out the places in the office's own code, which tell nothing about an extension: the frames
/// of its Python, and the ` at ./file.cxx:12` after a message.
fn without_own_places(error: &str) -> String {
    const OWN_PYTHON: [&str; 3] = ["pythonloader.py\"", "unohelper.py\"", "uno.py\""];
    let (mut kept, mut is_own_frame) = (Vec::new(), false);
    for line in error.lines() {
        if !line.starts_with("    ") {
            let mut names = line.split(['/', '\\', ',']);
            is_own_frame = line.starts_with("  File ") && names.any(|it| OWN_PYTHON.contains(&it));
        }
        let is_underline = line.chars().all(|it| " ^~".contains(it));
        for word in line.split(' ').filter(|_| !is_own_frame && !is_underline) {
            let is_place = word.contains(".cxx:") || word.contains(".hxx:");
            if !(is_place && kept.pop_if(|last| *last == "at").is_some()) {
                kept.push(word);
            }
        }
    }
    let text = kept.join(" ");
    text.trim_end()
        .trim_end_matches(" no traceback available")
        .trim_end_matches(", traceback follows")
        .to_owned()
}
