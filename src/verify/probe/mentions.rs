//! Whether an extension itself may use a name.

use super::Subject;
use crate::extension::has_suffix;
use crate::extension::media_type::Kind;

/// The values of its settings and the text of its scripts, in lower case.
pub(crate) struct Mentions(Option<String>);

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
        let Some(mut text) = is_searchable.then(|| extension.scripts()).flatten() else {
            return Self(None);
        };
        let properties = (subject.settings.root.descendants()).flat_map(|node| node.properties());
        for value in properties.flat_map(|property| &property.values) {
            text.extend(["\n", &value.text]);
        }
        Self(Some(text.replace("&quot;", "\"").to_lowercase()))
    }

    /// Compiled code may hold any.
    pub(crate) fn may_hold(&self, part: &str) -> bool {
        (self.0.as_ref()).is_none_or(|text| text.contains(&part.to_lowercase()))
    }
}
