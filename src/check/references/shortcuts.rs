//! Keyboard shortcuts.

use super::resolver::{Reference, Resolver};
use super::{commands, modules};
use crate::diagnostic::{Harm, Rule};
use crate::extension::declared::command::Command;
use crate::extension::declared::shortcuts::{MODIFIERS, Shortcut};
use crate::extension::settings::Node;
use crate::target::inventory::Supplied;

pub(crate) const DEAD_SHORTCUT: &Rule = &Rule {
    name: "dead-shortcut",
    summary: "A shortcut has an unknown modifier or module, or no command for the language `en-US`.",
    effect: "the keys do nothing",
    fix: "write the key and then up to three of `_SHIFT`, `_MOD1` (Ctrl), `_MOD2` (Alt) and `_MOD3`",
    ..Rule::WARNING
};

pub(crate) fn check(resolver: &mut Resolver) {
    for keys in &resolver.declared.keys {
        let Some(module) = keys.module else {
            resolver.applications.insert(None);
            keys.shortcuts
                .iter()
                .for_each(|one| shortcut(resolver, one, false));
            continue;
        };
        if modules::expect(
            resolver,
            Reference::new(&module.name, &module.at, DEAD_SHORTCUT),
        ) {
            let has_own_window =
                resolver.stock.module(&module.name).is_none() && !resolver.code.is_empty();
            keys.shortcuts
                .iter()
                .for_each(|one| shortcut(resolver, one, has_own_window));
        }
    }
}

fn shortcut(resolver: &mut Resolver, shortcut: &Shortcut, has_own_window: bool) {
    let Shortcut {
        node, key, command, ..
    } = *shortcut;
    if shortcut.has_language && !resolver.stock.surely_has(Supplied::Key, key) {
        unknown_key(resolver, node, key);
    }
    if !shortcut.is_english {
        if resolver.is_first("shortcut language") {
            let message = "the command has no value for `en-US`, on which the office falls back";
            let finding = resolver.report(DEAD_SHORTCUT, &command.at, message);
            finding.help("give each `Command` a value with `xml:lang=\"en-US\"`");
        }
    } else if let Some(unknown) = (shortcut.modifiers.iter()).find(|it| !MODIFIERS.contains(it)) {
        if resolver.stock.has(Supplied::Key, key) {
            let message = format!("`{unknown}` is no modifier");
            resolver.report(DEAD_SHORTCUT, &node.at, message);
        }
    } else if shortcut.modifiers.len() > 3 {
        let message = "the shortcut has more than three modifiers";
        resolver.report(DEAD_SHORTCUT, &node.at, message);
    }
    // The controller of a window is asked for a command before any protocol handler.
    if !(has_own_window && matches!(Command::parse(&command.text), Command::Other)) {
        commands::check(resolver, &command.text, &command.at);
    }
}

pub(crate) const UNKNOWN_KEY: &Rule = &Rule {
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
            .harm(Harm::Partial);
    }
}
