//! Whether the office has bound an extension's keys. None is pressed.

use std::collections::HashSet;

use super::application::{self, Applications, NO_MODULE};
use super::commands::Command;
use super::{Step, Subject, Topic};
use crate::check::references::{members, modules};
use crate::extension::settings::{Node, Value};
use crate::target::inventory::Stock;

pub const SHORTCUTS: Topic = Topic {
    one: "shortcut",
    many: "shortcuts",
};

/// In the order of their bits in `com.sun.star.awt.KeyModifier`.
const MODIFIERS: [&str; 4] = ["SHIFT", "MOD1", "MOD2", "MOD3"];

struct Shortcut<'a> {
    node: &'a Node,
    /// `None` for all.
    module: Option<&'a str>,
    command: &'a Value,
}

pub fn steps(subject: &Subject) -> Vec<Step> {
    let stock = Stock::of(subject.target);
    shortcuts(subject).iter().map(|it| it.step(stock)).collect()
}

pub fn commands<'a>(subject: &'a Subject) -> impl Iterator<Item = Command<'a>> {
    let all = Applications::all(Stock::of(subject.target));
    shortcuts(subject).into_iter().map(move |it| Command {
        url: it.command,
        applications: all.only(|module| it.module.is_none_or(|name| name == module.identifier)),
    })
}

fn is_english(value: &Value) -> bool {
    value.language.as_deref() == Some("en-US")
}

fn shortcuts<'a>(subject: &'a Subject) -> Vec<Shortcut<'a>> {
    let mut found = Vec::new();
    for keys in (subject.settings).members("org.openoffice.Office.Accelerators") {
        let modules = members(keys, "Modules").iter();
        let sets = modules.map(|module| (Some(module.name.as_str()), &module.children[..]));
        for (module, nodes) in sets.chain([(None, members(keys, "Global"))]) {
            found.extend(nodes.iter().filter_map(|node| Shortcut::read(node, module)));
        }
    }
    // The office under trial speaks English, and a command may have other keys in other languages.
    let english = found
        .iter()
        .map(|it| it.command)
        .filter(|it| is_english(it));
    let english = HashSet::<&str>::from_iter(english.map(|it| &*it.text));
    found.retain(|it| is_english(it.command) || !english.contains(&*it.command.text));
    found
}

impl<'a> Shortcut<'a> {
    /// An empty command takes a shortcut away.
    fn read(node: &'a Node, module: Option<&'a str>) -> Option<Self> {
        let values = &node.property("Command")?.values;
        let command = values.iter().find(|it| is_english(it)).or(values.first())?;
        (!command.text.is_empty()).then_some(Self {
            node,
            module,
            command,
        })
    }

    fn step(&self, stock: Stock) -> Step {
        let name = &self.node.name;
        let mut parts = name.split('_');
        let key = match parts.next().unwrap_or_default() {
            digit if digit.parse::<u8>().is_ok() => format!("NUM{digit}"),
            key => key.to_owned(),
        };
        let bit = |part| Some(1 << MODIFIERS.iter().position(|known| *known == part)?);
        let modifiers: u8 = parts.filter_map(bit).fold(0, |all, one| all | one);
        let module = self.module.unwrap_or_default().to_owned();
        let is_known = modules::find(stock, &module).is_some();
        let wanted = self.command.text.clone();
        let doing = format!("finding the shortcut `{name}`");
        Step::new(SHORTCUTS, "CommandOfShortcut", doing)
            .with([&module, &key, &modifiers.to_string()])
            .at(&self.node.at)
            .when_answered(move |bound, notes| match bound {
                _ if bound == wanted => {}
                NO_MODULE => application::judge_absent(&module, is_known, notes),
                "" => _ = notes.failed("the office does not bind it"),
                _ => _ = notes.failed(&format!("the office binds the keys to `{bound}`")),
            })
    }
}
