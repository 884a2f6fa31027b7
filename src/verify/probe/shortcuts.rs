//! Whether the office has bound an extension's keys. None is pressed.

use std::collections::HashSet;

use super::application::{self, Applications, NO_MODULE, Offer};
use super::{Step, Subject, Topic};
use crate::extension::declared::command::Command;
use crate::extension::declared::shortcuts::{MODIFIERS, Shortcut};
use crate::target::inventory::Stock;

pub(crate) const SHORTCUTS: Topic = Topic("shortcut", "shortcuts");

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    Vec::from_iter(shortcuts(subject).map(|(module, it)| step(subject, it, module)))
}

pub(crate) fn commands<'a>(subject: &'a Subject) -> impl Iterator<Item = Offer<'a>> {
    let all = Applications::all(Stock::of(subject.target));
    let resolvable =
        shortcuts(subject).filter(|&(module, it)| !is_for_own_window(subject, it, module));
    resolvable.map(move |(own, shortcut)| Offer {
        url: shortcut.command,
        applications: all.only(|module| own.is_none_or(|name| name == module.identifier)),
    })
}

/// Each with its module. The office under trial speaks English, and a command may have other keys
/// in other languages.
fn shortcuts<'a>(
    subject: &'a Subject,
) -> impl Iterator<Item = (Option<&'a str>, &'a Shortcut<'a>)> {
    let all = subject.declared.keys.iter().flat_map(|keys| {
        let module = keys.module.map(|module| module.name.as_str());
        keys.shortcuts.iter().map(move |it| (module, it))
    });
    let english = all.clone().filter(|(_, it)| it.is_english);
    let english = HashSet::<&str>::from_iter(english.map(|(_, it)| &*it.command.text));
    all.filter(move |(_, it)| {
        it.is_english || !(it.is_empty_in_english || english.contains(&*it.command.text))
    })
}

/// In a module that the extension adds, its own controller is asked for a command first.
fn is_for_own_window(subject: &Subject, shortcut: &Shortcut, module: Option<&str>) -> bool {
    let url = &shortcut.command.text;
    module.is_some_and(|name| Stock::of(subject.target).module(name).is_none())
        && matches!(
            Command::parse(url),
            Command::Other | Command::OfTheOffice(_)
        )
}

fn step(subject: &Subject, shortcut: &Shortcut, module: Option<&str>) -> Step {
    let is_own = is_for_own_window(subject, shortcut, module);
    let (stock, module) = (Stock::of(subject.target), module.unwrap_or_default());
    let key = match shortcut.key {
        digit if digit.parse::<u8>().is_ok() => format!("NUM{digit}"),
        key => key.to_owned(),
    };
    let bit = |part| Some(1 << MODIFIERS.iter().position(|known| known == part)?);
    let modifiers: u8 = (shortcut.modifiers.iter().filter_map(bit)).fold(0, |all, one| all | one);
    let (is_known, module) = (stock.module(module).is_some(), module.to_owned());
    let wanted = shortcut.command.text.clone();
    let doing = format!("finding the shortcut `{}`", shortcut.node.name);
    Step::new(SHORTCUTS, "CommandOfShortcut", doing)
        .with([&module, &key, &modifiers.to_string()])
        .at(&shortcut.node.at)
        .when_answered(move |bound, notes| match bound {
            _ if bound == wanted && is_own => {
                notes.untried("its command is for the extension's own window")
            }
            _ if bound == wanted => {}
            NO_MODULE => application::judge_absent(&module, is_known, notes),
            "" => _ = notes.failed("the office does not bind it"),
            _ => _ = notes.failed(&format!("the office binds the keys to `{bound}`")),
        })
}
