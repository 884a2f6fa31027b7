//! Instructions that put entries into the office's own menus and toolbars.

use std::collections::HashSet;

use super::menus::{self, ENTRY, HIDDEN_ENTRY, TOOLBAR};
use super::modules;
use super::resolver::{Reference, Resolver};
use crate::check::Offered;
use crate::extension::declared::menus::{Bar, Merge, Purpose};
use crate::extension::settings::Value;
use crate::target::inventory::{Module, Supplied};

const COMMANDS: [&str; 4] = ["AddAfter", "AddBefore", "Replace", "Remove"];

struct Instruction<'n> {
    merge: &'n Merge<'n>,
    modules: Vec<Module>,
}

pub(crate) fn check(resolver: &mut Resolver) {
    let mut instructions = Vec::new();
    for merge in &resolver.declared.menus.merges {
        let modules = modules::in_context(resolver, merge.context, HIDDEN_ENTRY);
        menus::entries(resolver, &merge.entries, &modules);
        if !merge.entries.is_empty() && !modules.is_empty() && has_a_command(resolver, merge) {
            instructions.push(Instruction { merge, modules });
        }
    }
    if !resolver.stock.is_known() {
        return;
    }
    // Extensions give the same entries at several points, each for some versions of the office.
    let (placed, stray): (Vec<_>, Vec<_>) =
        instructions.iter().partition(|one| one.is_placed(resolver));
    let shown = HashSet::<&str>::from_iter(placed.iter().flat_map(|one| one.urls()));
    for instruction in stray {
        if !instruction.urls().all(|url| shown.contains(url)) {
            instruction.report(resolver);
        }
    }
}

fn has_a_command(resolver: &mut Resolver, merge: &Merge) -> bool {
    let Some(command) = merge.command else {
        resolver.report_lack(HIDDEN_ENTRY, merge.node, "`MergeCommand`");
        return false;
    };
    let is_known = COMMANDS.contains(&command.text.as_str());
    if !is_known {
        let message = format!("`{}` is no merge command", command.text.escape_debug());
        let finding = resolver.report(HIDDEN_ENTRY, &command.at, message);
        finding.help(format!("write one of: {}", COMMANDS.join(", ")));
    }
    is_known
}

impl<'n> Instruction<'n> {
    fn urls(&self) -> impl Iterator<Item = &'n str> + use<'n> {
        let entries = self
            .merge
            .entries
            .iter()
            .flat_map(|entry| entry.node.descendants());
        entries.filter_map(|entry| Some(entry.given("URL")?.text.as_str()))
    }

    /// The fallback `AddPath` adds no entries below the first level.
    fn has_submenu(&self) -> bool {
        (self.merge.entries.iter()).any(|entry| matches!(entry.purpose, Purpose::Menu(_)))
    }

    fn is_placed(&self, resolver: &Resolver) -> bool {
        let (merge, stock) = (self.merge, resolver.stock);
        let adds = merge.command.is_some_and(|it| it.text.starts_with("Add"));
        match merge.bar {
            Bar::Menu => {
                let has_it =
                    |module: &Module| stock.has(Supplied::Menu, &merge.point_in(module.folder));
                let makes_it = adds && merge.fallback == "AddPath" && !merge.steps().is_empty();
                (makes_it && !self.has_submenu()) || self.modules.iter().any(has_it)
            }
            Bar::Toolbar => {
                let (toolbar, point) =
                    (merge.toolbar_name(), merge.point.map_or("", |it| &it.text));
                let falls_back = adds && matches!(merge.fallback, "AddFirst" | "AddLast");
                (falls_back && stock.has(Supplied::Toolbar, toolbar))
                    || stock.has(Supplied::Toolbar, &format!("{toolbar}\\{point}"))
            }
        }
    }

    /// The point may still be an entry of an extension.
    fn report(&self, resolver: &mut Resolver) {
        let lack = match (self.merge.bar, self.merge.toolbar, self.merge.point) {
            (Bar::Toolbar, None, _) => "`MergeToolBar`",
            (Bar::Toolbar, Some(name), _) if !resolver.stock.has(Supplied::Toolbar, &name.text) => {
                let reference = Reference::of(name, HIDDEN_ENTRY);
                return resolver.expect_member(TOOLBAR, Some(Supplied::Toolbar), reference);
            }
            (_, _, None) => "`MergePoint`",
            (_, _, Some(point)) => return self.report_point(resolver, point),
        };
        resolver.report_lack(HIDDEN_ENTRY, self.merge.node, lack);
    }

    fn report_point(&self, resolver: &mut Resolver, point: &Value) {
        let (what, start, noun, fallback) = match self.merge.bar {
            Bar::Menu => (Supplied::Menu, self.modules[0].folder, "menu", "AddPath"),
            Bar::Toolbar => (
                Supplied::Toolbar,
                self.merge.toolbar_name(),
                "toolbar",
                "AddLast",
            ),
        };
        let points = || {
            let names = resolver.stock.names(what);
            names.filter_map(|name| name.strip_prefix(start)?.strip_prefix('\\'))
        };
        let otherwise = || match self.has_submenu() {
            true => "name an entry that is there: no `MergeFallback` keeps a submenu".to_owned(),
            false => format!("name an entry that is there, or set `MergeFallback` to `{fallback}`"),
        };
        let help = (resolver.suggest(&point.text, points)).unwrap_or_else(otherwise);
        let last = self.merge.steps().pop().unwrap_or_default();
        // An extension's entry with a command of the office is not where this path leads.
        let is_the_offices = last.starts_with(".uno:");
        let name = ENTRY.offered_as(if is_the_offices { &point.text } else { last });
        let message = format!(
            "the {noun} has no entry `{}` to merge at",
            point.text.trim()
        );
        let reference = Reference::of(point, HIDDEN_ENTRY).to(&name);
        if is_the_offices || !resolver.may_have_lost_a(ENTRY) {
            resolver.insist(Offered::Setting, &reference, message, Some(help));
        }
    }
}
