//! Whether an extension itself may use a name.

use super::Subject;
use crate::extension::has_suffix;
use crate::extension::media_type::Kind;

/// The values of its settings and the text of its scripts, in lower case.
pub struct Mentions(Option<String>);

impl Mentions {
    pub fn of(subject: &Subject) -> Self {
        let extension = subject.extension;
        let mut text = String::new();
        let is_compiled = |kind| matches!(kind, Kind::JavaComponent | Kind::NativeComponent);
        if subject.items().any(|item| is_compiled(item.kind)) {
            return Self(None);
        }
        for (path, _) in extension.tree.files() {
            let ends_in = |suffixes: &[&str]| suffixes.iter().any(|end| has_suffix(path, end));
            if ends_in(&[".jar", ".so", ".dll", ".dylib", ".pba"]) {
                return Self(None);
            } else if ends_in(&[".py", ".xba", ".xdl"]) {
                match extension.text(path) {
                    Some(script) => text += &script,
                    None => return Self(None),
                }
            }
        }
        let properties = (subject.settings.root.descendants()).flat_map(|node| &node.properties);
        for value in properties.flat_map(|property| &property.values) {
            text.extend(["\n", &value.text]);
        }
        Self(Some(text.replace("&quot;", "\"").to_lowercase()))
    }

    /// Compiled code may hold any.
    pub fn may_hold(&self, part: &str) -> bool {
        (self.0.as_ref()).is_none_or(|text| text.contains(&part.to_lowercase()))
    }
}
