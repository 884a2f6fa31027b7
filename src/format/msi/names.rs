//! Names of files and folders, which the tables give in 8.3 form too.

/// A column holds 255 characters, of which the short name and its bar take up to 13.
pub(crate) const LONGEST_NAME: usize = 255 - 13;

/// Tells short names apart by a number after a `~`, which no name that is left alone has.
#[derive(Default)]
pub(crate) struct Names {
    shortened: usize,
}

impl Names {
    /// The name itself if it is short, and else `SHORT|long`.
    pub(crate) fn both(&mut self, name: &str) -> String {
        let (stem, ending) = name.rsplit_once('.').unwrap_or((name, ""));
        let is_short = (1..=8).contains(&stem.len()) && ending.len() <= 3;
        if is_short && stem.chars().chain(ending.chars()).all(is_plain) {
            return name.to_owned();
        }
        self.shortened += 1;
        let number = format!("~{:X}", self.shortened);
        let stem = plain_start(stem, 8usize.saturating_sub(number.len()));
        match plain_start(ending, 3).as_str() {
            "" => format!("{stem}{number}|{name}"),
            ending => format!("{stem}{number}.{ending}|{name}"),
        }
    }
}

fn is_plain(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '-')
}

fn plain_start(text: &str, most: usize) -> String {
    let plain = text.chars().filter(|&character| is_plain(character));
    String::from_iter(plain.take(most)).to_ascii_uppercase()
}
