//! Instructions that put entries into the office's own menus and toolbars.

use std::collections::HashSet;

use super::menus::{self, ADDONS, ENTRY, HIDDEN_ENTRY, TOOLBAR};
use super::modules::{self, Module};
use super::resolver::{Reference, Resolver, given, members, offered_as, text};
use crate::check::Offered;
use crate::extension::settings::{Node, Value};
use crate::target::inventory::Supplied;

const COMMANDS: [&str; 4] = ["AddAfter", "AddBefore", "Replace", "Remove"];

#[derive(Clone, Copy, PartialEq)]
enum Bar {
    Menu,
    Toolbar,
}

struct Instruction<'n> {
    bar: Bar,
    node: &'n Node,
    items: &'n [Node],
    modules: Vec<Module>,
}

pub fn check(resolver: &mut Resolver) {
    let mut instructions = Vec::new();
    for (bar, set, items) in [
        (Bar::Menu, "OfficeMenuBarMerging", "MenuItems"),
        (Bar::Toolbar, "OfficeToolbarMerging", "ToolBarItems"),
    ] {
        let groups = resolver.settings.members(&format!("{ADDONS}/{set}"));
        for node in groups.iter().flat_map(|group| &group.children) {
            let modules = modules::in_context(resolver, node.value("MergeContext"), HIDDEN_ENTRY);
            let items = members(node, items);
            menus::entries(resolver, items, &modules);
            if !items.is_empty() && !modules.is_empty() && has_a_command(resolver, node) {
                instructions.push(Instruction {
                    bar,
                    node,
                    items,
                    modules,
                });
            }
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

fn has_a_command(resolver: &mut Resolver, node: &Node) -> bool {
    let Some(command) = given(node, "MergeCommand") else {
        resolver.report_lack(HIDDEN_ENTRY, node, "`MergeCommand`");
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

fn steps(point: &str) -> Vec<&str> {
    point.split('\\').filter(|step| !step.is_empty()).collect()
}

impl<'n> Instruction<'n> {
    fn urls(&self) -> impl Iterator<Item = &'n str> + use<'n> {
        let entries = self.items.iter().flat_map(Node::descendants);
        entries.filter_map(|entry| Some(given(entry, "URL")?.text.as_str()))
    }

    /// The fallback `AddPath` adds no entries below the first level.
    fn has_submenu(&self) -> bool {
        self.items
            .iter()
            .any(|item| !members(item, "Submenu").is_empty())
    }

    fn is_placed(&self, resolver: &Resolver) -> bool {
        let (node, stock) = (self.node, resolver.stock);
        let (point, fallback) = (text(node, "MergePoint"), text(node, "MergeFallback"));
        let adds = text(node, "MergeCommand").starts_with("Add");
        match self.bar {
            Bar::Menu => {
                let path = steps(point).join("\\");
                let has_it = |module: &Module| {
                    stock.has(Supplied::Menu, &format!("{}\\{path}", module.folder))
                };
                (adds && fallback == "AddPath" && !path.is_empty() && !self.has_submenu())
                    || self.modules.iter().any(has_it)
            }
            Bar::Toolbar => {
                let toolbar = text(node, "MergeToolBar");
                (adds
                    && matches!(fallback, "AddFirst" | "AddLast")
                    && stock.has(Supplied::Toolbar, toolbar))
                    || stock.has(Supplied::Toolbar, &format!("{toolbar}\\{point}"))
            }
        }
    }

    /// The point may still be an entry of an extension.
    fn report(&self, resolver: &mut Resolver) {
        let toolbar = given(self.node, "MergeToolBar");
        let lack = match (self.bar, toolbar, given(self.node, "MergePoint")) {
            (Bar::Toolbar, None, _) => "`MergeToolBar`",
            (Bar::Toolbar, Some(name), _) if !resolver.stock.has(Supplied::Toolbar, &name.text) => {
                let reference = Reference::of(name, HIDDEN_ENTRY);
                return resolver.expect_member(TOOLBAR, Some(Supplied::Toolbar), reference);
            }
            (_, _, None) => "`MergePoint`",
            (_, _, Some(point)) => return self.report_point(resolver, point),
        };
        resolver.report_lack(HIDDEN_ENTRY, self.node, lack);
    }

    fn report_point(&self, resolver: &mut Resolver, point: &Value) {
        let (what, start, noun, fallback) = match self.bar {
            Bar::Menu => (Supplied::Menu, self.modules[0].folder, "menu", "AddPath"),
            Bar::Toolbar => (
                Supplied::Toolbar,
                text(self.node, "MergeToolBar"),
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
        let last = steps(&point.text).pop().unwrap_or_default();
        // An extension's entry with a command of the office is not where this path leads.
        let is_the_offices = last.starts_with(".uno:");
        let name = offered_as(ENTRY, if is_the_offices { &point.text } else { last });
        let message = format!(
            "the {noun} has no entry `{}` to merge at",
            point.text.trim()
        );
        let reference = Reference::of(point, HIDDEN_ENTRY).to(&name);
        match is_the_offices {
            true => resolver.insist(Offered::Setting, &reference, message, Some(help)),
            false => resolver.expect(Offered::Setting, &reference, message, Some(help)),
        }
    }
}
