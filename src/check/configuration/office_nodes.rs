//! What an extension takes away from the office's own configuration.

use super::applier::IGNORED_SETTING;
use crate::base::xml::Location;
use crate::check::Checker;
use crate::diagnostic::{Harm, Rule};
use crate::extension::settings::{Node, Settings};
use crate::target::registry::{Registry, Stock};

pub(crate) const OFFICE_SETTING_DROPPED: &Rule = &Rule {
    name: "office-setting-dropped",
    summary: "An `.xcu` file replaces a node of the office's own, and gives less than it had. To give as much, or to remove the node, is a note.",
    effect: "what the office had there is gone, for every user",
    fix: "write `oor:op=\"fuse\"`, which keeps the rest",
    ..Rule::WARNING
};

pub(crate) const VITAL_SETTING_DROPPED: &Rule = &Rule {
    name: "vital-setting-dropped",
    summary: "An `.xcu` file takes away a filter, type, module or path that documents need, or a part of one.",
    effect: "the office cannot make or save a document",
    fix: "write `oor:op=\"fuse\"`, which keeps the rest",
    ..Rule::ERROR
};

/// The office's nodes that documents depend on.
#[derive(Clone, Copy, PartialEq)]
enum Vital {
    NativeFilter,
    NativeType,
    Module,
    /// Where menus and toolbars are read from.
    InterfacePath,
}

impl Vital {
    fn at(path: &str) -> Option<Self> {
        const NATIVE: [&str; 4] = ["writer8", "calc8", "impress8", "draw8"];
        const MODULES: [&str; 2] = [
            "com.sun.star.text.TextDocument",
            "com.sun.star.sheet.SpreadsheetDocument",
        ];
        let (set, name) = path.strip_prefix("org.openoffice.")?.rsplit_once('/')?;
        match set {
            "TypeDetection.Filter/Filters" if NATIVE.contains(&name) => Some(Self::NativeFilter),
            "TypeDetection.Types/Types" if NATIVE.contains(&name) => Some(Self::NativeType),
            "Setup/Office/Factories" if MODULES.contains(&name) => Some(Self::Module),
            "Office.Paths/Paths" if name == "UIConfig" => Some(Self::InterfacePath),
            _ => None,
        }
    }

    /// What the office cannot do without, and this change takes away.
    fn lost<'s>(self, node: &Node, stock: &'s Stock) -> Option<&'s str> {
        let unset = |needed: &[&'static str]| {
            let mut names = needed.iter().copied();
            names.find(|name| node.is_replaced && node.value(name).is_none())
        };
        match self {
            Self::NativeFilter => unset(&["Type", "DocumentService", "Flags"]).or_else(|| {
                let mut flags = node.value("Flags")?.items.iter();
                (!flags.any(|flag| flag == "EXPORT")).then_some("EXPORT")
            }),
            Self::NativeType => unset(&["URLPattern", "ClipboardFormat"]),
            Self::Module => None,
            // With no folder at all, the office falls back on its own.
            Self::InterfacePath => {
                let has_folder = node.child("InternalPaths")?.children().len() > 0;
                lost_member(Some(node), stock).filter(|_| node.is_replaced && has_folder)
            }
        }
    }
}

pub(crate) fn report_removal(checker: &mut Checker, path: &[String], stock: &Stock, at: &Location) {
    let joined = path.join("/");
    let message = format!("this removes the office's `{joined}`");
    if stock.is_mandatory {
        let message = format!("`{joined}` is mandatory, and is not removed");
        let finding = checker.report(IGNORED_SETTING, message);
        finding.at(at).help("change its content instead");
    } else if Vital::at(&joined).is_some() {
        let finding = checker.report(VITAL_SETTING_DROPPED, message);
        finding.at(at).help("leave it in place");
    } else {
        let finding = checker.report(OFFICE_SETTING_DROPPED, message);
        let help = "leave it in place, unless that is meant";
        finding.at(at).help(help).harm(Harm::Nil);
    }
}

pub(crate) fn check(checker: &mut Checker, registry: &Registry, settings: &Settings) {
    for node in settings.root.children() {
        if let Some(component) = registry.component(&node.name) {
            visit(checker, &node.name, node, &component.stock);
        }
    }
}

fn visit(checker: &mut Checker, path: &str, node: &Node, stock: &Stock) {
    if let Some(part) = Vital::at(path).and_then(|vital| vital.lost(node, stock)) {
        let message = format!("this takes `{part}` from the office's `{path}`");
        let finding = checker.report(VITAL_SETTING_DROPPED, message).at(&node.at);
        if !node.is_replaced {
            finding.help(format!("keep `{part}`"));
        }
    } else if node.is_replaced && stock.is_added {
        report_replaced(checker, path, node, stock);
    } else {
        for child in node.children() {
            if let Some(inner) = stock.members.get(&child.name) {
                visit(checker, &format!("{path}/{}", child.name), child, inner);
            }
        }
    }
}

fn report_replaced(checker: &mut Checker, path: &str, node: &Node, stock: &Stock) {
    let (given, had) = (node.properties().len(), stock.values);
    let loss = match lost_member(Some(node), stock) {
        _ if is_restored(checker, path) => None,
        Some(member) => Some(format!(", and drops its `{member}`")),
        None => (given < had).then(|| format!(", and gives {given} of its {had} values")),
    };
    let level = Harm::partial_if(loss.is_some());
    let message = format!(
        "this replaces the office's `{path}`{}",
        loss.unwrap_or_default()
    );
    let finding = checker.report(OFFICE_SETTING_DROPPED, message);
    finding.at(&node.at).harm(level);
}

/// Most paths also have an older setting, from which the office adds its own folders again.
fn is_restored(checker: &Checker, path: &str) -> bool {
    path.strip_prefix("org.openoffice.Office.Paths/Paths/")
        .is_some_and(|name| {
            let older = ["org.openoffice.Office.Common", "Path", "Current", name];
            Registry::of(checker.target)
                .0
                .allows(&older.map(str::to_owned))
        })
}

/// The first thing that the office had added below a node, and that its replacement lacks.
fn lost_member<'s>(node: Option<&Node>, stock: &'s Stock) -> Option<&'s str> {
    stock.members.iter().find_map(|(name, inner)| {
        let child = node.and_then(|node| node.child(name));
        let is_kept = child.is_some() || node.is_some_and(|node| node.property(name).is_some());
        match inner.is_added && !is_kept {
            true => Some(name.as_str()),
            false => lost_member(child, inner),
        }
    })
}
