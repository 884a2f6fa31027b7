//! Basic's words and signs. Comments and continued lines end here.

const BLANKS: [char; 3] = [' ', '\t', '\x0c'];
/// Each gives a name or a number a type.
const SUFFIXES: [char; 6] = ['%', '&', '!', '#', '@', '$'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A keyword or a name.
    Word,
    /// A name that cannot be a keyword: it has a suffix, or brackets.
    Name,
    /// A number or a date.
    Number,
    Text,
    Sign,
    LineEnd,
    End,
    /// A text or a name in brackets that its line does not close.
    Unclosed,
    /// A character that Basic has no use for.
    Foreign,
}

#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// Counted from 0.
    pub line: usize,
    pub follows_blank: bool,
}

impl Token<'_> {
    /// Whether it is this keyword or sign.
    pub(crate) fn is(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Word | Kind::Sign) && self.text.eq_ignore_ascii_case(text)
    }

    pub(crate) fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub(crate) fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Name)
    }

    /// What it is the same name as.
    pub(crate) fn key(&self) -> String {
        let bare = self.text.trim_end_matches(SUFFIXES);
        bare.trim_matches(['[', ']']).to_ascii_lowercase()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Lexer<'a> {
    rest: &'a str,
    line: usize,
    is_at_line_start: bool,
    /// After `Option Compatible`, names take any letter and comments can be continued.
    pub is_compatible: bool,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(code: &'a str) -> Self {
        Self {
            rest: code,
            line: 0,
            is_at_line_start: true,
            is_compatible: false,
        }
    }

    pub(crate) fn token(&mut self) -> Token<'a> {
        let follows_blank = self.skip_to_token();
        let (kind, length) = self.measure();
        let (text, rest) = self.rest.split_at(length);
        let line = self.line;
        self.rest = rest;
        self.is_at_line_start = kind == Kind::LineEnd;
        self.line += usize::from(text == "\n");
        Token {
            kind,
            text,
            line,
            follows_blank,
        }
    }

    /// Returns whether a blank parts the token from the one before.
    fn skip_to_token(&mut self) -> bool {
        let length = self.rest.len();
        let mut is_continued = false;
        loop {
            self.rest = self.rest.trim_start_matches(BLANKS);
            if let Some(next_line) = self.continuation() {
                self.rest = next_line;
                self.line += usize::from(!next_line.is_empty());
                is_continued = true;
            } else if self.is_at_comment() {
                self.skip_comment();
            } else if self.rest.starts_with('#') && self.date_length().is_none() {
                // It marks the number of a file.
                self.rest = &self.rest[1..];
            } else {
                return self.rest.len() < length && !(is_continued && self.rest.starts_with('.'));
            }
        }
    }

    fn continuation(&self) -> Option<&'a str> {
        let after = self.rest.strip_prefix('_')?.trim_start_matches(BLANKS);
        let after = after.strip_prefix('\r').unwrap_or(after);
        after.strip_prefix('\n').or(after.is_empty().then_some(""))
    }

    /// Directives such as `#If` are comments to the office.
    fn is_at_comment(&self) -> bool {
        self.rest.starts_with('\'')
            || (self.is_at_line_start && self.rest.starts_with('#'))
            || self.rest[..self.word_length()].eq_ignore_ascii_case("rem")
    }

    fn skip_comment(&mut self) {
        loop {
            let end = self.rest.find(['\n', '\r']).unwrap_or(self.rest.len());
            let (comment, rest) = self.rest.split_at(end);
            self.rest = rest;
            match rest.strip_prefix('\n') {
                Some(next) if self.is_compatible && comment.ends_with(" _") => self.rest = next,
                _ => return,
            }
            self.line += 1;
        }
    }

    fn measure(&self) -> (Kind, usize) {
        let rest = self.rest;
        match rest.as_bytes() {
            [] => (Kind::End, 0),
            [b'\n' | b'\r', ..] => (Kind::LineEnd, 1),
            [b'"', ..] => self.text(),
            [b'[', ..] => match rest.find([']', '\n']) {
                Some(end) if rest[end..].starts_with(']') => (Kind::Name, end + 1),
                _ => self.unclosed(),
            },
            [b'#', ..] => (Kind::Number, self.date_length().unwrap_or(1)),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(self.decimal_length()),
            [b'&', b'h' | b'H' | b'o' | b'O', digits @ ..] => {
                let digits = digits
                    .iter()
                    .take_while(|byte| byte.is_ascii_alphanumeric());
                self.number(2 + digits.count())
            }
            [b'<', b'>' | b'=', ..] | [b'>' | b':', b'=', ..] => (Kind::Sign, 2),
            [first, ..] => match self.word_length() {
                0 if first.is_ascii() => (Kind::Sign, 1),
                0 => (Kind::Foreign, rest.ceil_char_boundary(1)),
                length if self.has_suffix(length) => (Kind::Name, length + 1),
                length => (Kind::Word, length),
            },
        }
    }

    fn is_in_word(&self, character: char) -> bool {
        character.is_ascii_alphanumeric()
            || character == '_'
            || (self.is_compatible && character.is_alphanumeric())
    }

    fn word_length(&self) -> usize {
        if self.rest.starts_with(|first: char| first.is_ascii_digit()) {
            return 0;
        }
        let end = self.rest.find(|character| !self.is_in_word(character));
        end.unwrap_or(self.rest.len())
    }

    /// In `a!b`, the `!` leads to a member.
    fn has_suffix(&self, length: usize) -> bool {
        let after = &self.rest[length..];
        let is_member = |member: &str| member.starts_with(char::is_alphabetic);
        after.starts_with(SUFFIXES) && !after.strip_prefix('!').is_some_and(is_member)
    }

    fn number(&self, length: usize) -> (Kind, usize) {
        let suffix = usize::from(self.rest[length..].starts_with(SUFFIXES));
        (Kind::Number, length + suffix)
    }

    fn decimal_length(&self) -> usize {
        let mut rest = self.rest.as_bytes();
        loop {
            rest = match rest {
                [b'd' | b'D' | b'e' | b'E', b'+' | b'-', after @ ..]
                | [b'0'..=b'9' | b'.' | b'd' | b'D' | b'e' | b'E', after @ ..] => after,
                _ => return self.rest.len() - rest.len(),
            }
        }
    }

    fn date_length(&self) -> Option<usize> {
        let inside = &self.rest[1..];
        let end = inside.find(['#', ',', '\n', '"'])?;
        let is_date = !inside[..end].contains(BLANKS) || inside[..end].contains(['/', '-']);
        (is_date && inside[end..].starts_with('#')).then_some(end + 2)
    }

    fn unclosed(&self) -> (Kind, usize) {
        let end = self.rest.find('\n');
        (Kind::Unclosed, end.unwrap_or(self.rest.len()))
    }

    fn text(&self) -> (Kind, usize) {
        let mut rest = self.rest;
        // A doubled quote goes on like a second text.
        while let Some(inside) = rest.strip_prefix('"') {
            match inside.find(['"', '\n']) {
                Some(end) if inside[end..].starts_with('"') => rest = &inside[end + 1..],
                _ => return self.unclosed(),
            }
        }
        (Kind::Text, self.rest.len() - rest.len())
    }
}
