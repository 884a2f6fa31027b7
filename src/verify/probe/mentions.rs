//! Whether an extension itself may use a name.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::{Subject, entries};
use crate::extension::has_suffix;
use crate::extension::media_type::Kind;

pub(crate) const UNUSED: &str = "it fails to load, and nothing in the extension uses it";

/// The values of its settings and the text of its scripts, in lower case.
pub(crate) struct Mentions {
    text: Option<String>,
    /// How often each word stands in it.
    words: OnceCell<HashMap<String, usize>>,
    /// Without any, its macros are all that it offers, and the user picks them from a list.
    has_commands: bool,
}

impl Mentions {
    pub(crate) fn of(subject: &Subject) -> Self {
        let extension = subject.extension;

        let is_compiled = |kind| matches!(kind, Kind::JavaComponent | Kind::NativeComponent);
        let is_binary = |path| {
            [".jar", ".so", ".dll", ".dylib", ".pba"]
                .iter()
                .any(|end| has_suffix(path, end))
        };
        let is_searchable = !subject.items().any(|item| is_compiled(item.kind))
            && !extension.tree.files().any(|(path, _)| is_binary(path));
        let with_settings = |mut text: String| {
            let properties =
                (subject.settings.root.descendants()).flat_map(|node| node.properties());
            for value in properties.flat_map(|property| &property.values) {
                text.extend(["\n", &value.text]);
            }
            text.replace("&quot;", "\"").to_lowercase()
        };
        Self {
            text: is_searchable
                .then(|| extension.scripts())
                .flatten()
                .map(with_settings),
            words: OnceCell::new(),
            has_commands: entries::commands(subject).next().is_some(),
        }
    }

    /// Compiled code may hold any.
    pub(crate) fn may_hold(&self, part: &str) -> bool {
        (self.text.as_ref()).is_none_or(|text| text.contains(&part.to_lowercase()))
    }

    /// Whether anything may lead to the macros in a Python file.
    pub(crate) fn may_use_file(&self, name: &str) -> bool {
        !self.has_commands || self.may_hold(&format!("{name}$"))
    }

    /// Whether anything else may use a name that a Basic module declares, which is given as its XML.
    pub(crate) fn may_use_module(&self, module: &str) -> bool {
        const DECLARING: [&str; 8] = [
            "sub", "function", "get", "let", "global", "public", "type", "enum",
        ];
        let Some(text) = self.text.as_ref().filter(|_| self.has_commands) else {
            return true;
        };
        let module = module.replace("&quot;", "\"").to_lowercase();
        let (everywhere, own) = (self.words.get_or_init(|| tally(text)), tally(&module));
        let is_used = |line: &str| {
            let mut rest = words(line.rsplit('>').next().unwrap_or(line))
                .skip_while(|it| matches!(*it, "private" | "static" | "property"))
                .peekable();
            let is_declaration = rest.peek().is_some_and(|it| DECLARING.contains(it));
            let name = rest.find(|it| !DECLARING.contains(it) && *it != "const");
            is_declaration && name.is_some_and(|name| everywhere.get(name) > own.get(name))
        };
        module.lines().any(is_used)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let all = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    all.filter(|word| !word.is_empty())
}

fn tally(text: &str) -> HashMap<String, usize> {
    let mut counts = HashMap::new();
    words(text).for_each(|word| *counts.entry(word.to_owned()).or_default() += 1);
    counts
}
