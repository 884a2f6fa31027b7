//! Keyboard shortcuts.

use super::resolver::{Resolver, members};
use super::{commands, modules};
use crate::check::{Rule, Severity};
use crate::extension::settings::Node;
use crate::target::inventory::Supplied;

pub const RULES: &[&Rule] = &[UNKNOWN_KEY, DEAD_SHORTCUT];

const MODIFIERS: [&str; 4] = ["SHIFT", "MOD1", "MOD2", "MOD3"];

const DEAD_SHORTCUT: &Rule = &Rule {
    name: "dead-shortcut",
    summary: "A shortcut has an unknown modifier or module, or no command for the language `en-US`.",
    effect: "the keys do nothing",
    fix: "write the key and then up to three of `_SHIFT`, `_MOD1` (Ctrl), `_MOD2` (Alt) and `_MOD3`",
    ..Rule::WARNING
};

pub fn check(resolver: &mut Resolver) {
    for keys in resolver
        .settings
        .members("org.openoffice.Office.Accelerators")
    {
        for node in members(keys, "Global") {
            resolver.applications.insert(None);
            shortcut(resolver, node);
        }
        for module in members(keys, "Modules")
            .iter()
            .filter(|module| !module.children.is_empty())
        {
            match modules::find(resolver.stock, &module.name) {
                Some(known) => modules::note_use(resolver, [known]),
                None if modules::is_own(resolver, &module.name) => {}
                None => {
                    let help = modules::suggest(resolver, &module.name);
                    let message = format!("the office has no module `{}`", module.name);
                    let finding = resolver.report(DEAD_SHORTCUT, &module.at, message);
                    finding.help(help);
                    continue;
                }
            }
            for node in &module.children {
                shortcut(resolver, node);
            }
        }
    }
}

fn shortcut(resolver: &mut Resolver, node: &Node) {
    let values = node
        .property("Command")
        .into_iter()
        .flat_map(|property| &property.values);
    // An empty command takes a shortcut away.
    let given = Vec::from_iter(values.filter(|value| !value.text.is_empty()));
    let Some(first) = given.first() else {
        return;
    };
    let languages = Vec::from_iter(given.iter().filter_map(|value| value.language.as_deref()));
    let mut parts = node.name.split('_');
    let key = parts.next().unwrap_or_default();
    let modifiers = Vec::from_iter(parts);
    if !languages.is_empty() && !resolver.stock.surely_has(Supplied::Key, key) {
        unknown_key(resolver, node, key);
    }
    if !languages.contains(&"en-US") {
        if resolver.is_first("shortcut language") {
            let message = "the command has no value for `en-US`, on which the office falls back";
            let finding = resolver.report(DEAD_SHORTCUT, &first.at, message);
            finding.help("give each `Command` a value with `xml:lang=\"en-US\"`");
        }
    } else if let Some(unknown) = modifiers.iter().find(|name| !MODIFIERS.contains(name)) {
        if resolver.stock.has(Supplied::Key, key) {
            resolver.report(
                DEAD_SHORTCUT,
                &node.at,
                format!("`{unknown}` is no modifier"),
            );
        }
    } else if modifiers.len() > 3 {
        resolver.report(
            DEAD_SHORTCUT,
            &node.at,
            "the shortcut has more than three modifiers",
        );
    }
    let english = given
        .iter()
        .find(|value| value.language.as_deref() == Some("en-US"));
    let command = english.unwrap_or(first);
    commands::check(resolver, &command.text, &command.at);
}

const UNKNOWN_KEY: &Rule = &Rule {
    name: "unknown-key",
    summary: "A shortcut's name begins with a key that the office does not know. It is a warning if the office's version leaves that open.",
    effect: "the office aborts when someone presses any shortcut",
    fix: "begin with a key in capitals, such as `Q`, `7`, `F5`, `ADD`, `SUBTRACT`, `POINT` or `RETURN`",
    ..Rule::ERROR
};

fn unknown_key(resolver: &mut Resolver, node: &Node, key: &str) {
    let stock = resolver.stock;
    if !stock.has(Supplied::Key, key) {
        let near = stock
            .names(Supplied::Key)
            .find(|known| known.eq_ignore_ascii_case(key));
        let finding = resolver.report(
            UNKNOWN_KEY,
            &node.at,
            format!("the office has no key `{key}`"),
        );
        if let Some(near) = near {
            finding.help(format!("write `{near}`"));
        }
    } else if stock.is_known() {
        let message = format!("only newer offices have the key `{key}`");
        resolver
            .report(UNKNOWN_KEY, &node.at, message)
            .severity(Severity::Warning);
    }
}
