//! Keyboard shortcuts.

use crate::extension::settings::{Node, Settings, Value};

/// In the order of their bits in `com.sun.star.awt.KeyModifier`.
pub(crate) const MODIFIERS: [&str; 4] = ["SHIFT", "MOD1", "MOD2", "MOD3"];

/// The shortcuts of one module.
pub(crate) struct Keys<'a> {
    /// `None` for all.
    pub module: Option<&'a Node>,
    pub shortcuts: Vec<Shortcut<'a>>,
}

pub(crate) struct Shortcut<'a> {
    pub node: &'a Node,
    pub key: &'a str,
    pub modifiers: Vec<&'a str>,
    /// That for `en-US`, on which the office falls back, or else the first.
    pub command: &'a Value,
    pub is_english: bool,
    /// The office does not even read the keys of one that has no language.
    pub has_language: bool,
    /// It is meant only for other languages.
    pub is_empty_in_english: bool,
}

impl<'a> Keys<'a> {
    pub(super) fn all(settings: &'a Settings) -> Vec<Self> {
        let mut all = Vec::new();
        for rank in settings.members("org.openoffice.Office.Accelerators") {
            let modules = rank.members("Modules");
            let sets = modules.map(|module| (Some(module), module.children()));
            let sets = sets.chain([(None, rank.members("Global"))]);
            all.extend(
                sets.filter(|(_, nodes)| nodes.len() > 0)
                    .map(|(module, nodes)| Self {
                        module,
                        shortcuts: nodes.filter_map(Shortcut::read).collect(),
                    }),
            );
        }
        all
    }
}

impl<'a> Shortcut<'a> {
    /// An empty command takes a shortcut away.
    fn read(node: &'a Node) -> Option<Self> {
        let is_english = |value: &&Value| value.language.as_deref() == Some("en-US");
        let given = || node.all_given("Command");
        let english = given().find(is_english);
        let mut parts = node.name.split('_');
        Some(Self {
            node,
            key: parts.next()?,
            modifiers: parts.collect(),
            command: english.or(given().next())?,
            is_english: english.is_some(),
            has_language: given().any(|value| value.language.is_some()),
            is_empty_in_english: english.is_none()
                && node
                    .property("Command")?
                    .values
                    .iter()
                    .any(|it| is_english(&it)),
        })
    }
}
