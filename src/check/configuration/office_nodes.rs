//! What an extension takes away from the office's own configuration.

use super::apply::IGNORED_SETTING;
use crate::base::xml::Location;
use crate::check::{Checker, Rule, Severity};
use crate::extension::settings::{Node, Settings};
use crate::target::registry::{Registry, Stock};

pub const OFFICE_SETTING_DROPPED: &Rule = &Rule {
    name: "office-setting-dropped",
    summary: "An `.xcu` file replaces a node of the office's own, and gives less than it had. To give as much, or to remove the node, is a note.",
    effect: "what the office had there is gone, for every user",
    fix: "write `oor:op=\"fuse\"`, which keeps the rest",
    ..Rule::WARNING
};

pub const VITAL_SETTING_DROPPED: &Rule = &Rule {
    name: "vital-setting-dropped",
    summary: "An `.xcu` file replaces or removes a filter, type, module or path that every document needs.",
    effect: "the office cannot make or save a document",
    fix: "write `oor:op=\"fuse\"`, which keeps the rest",
    ..Rule::ERROR
};

/// The paths that must have a value or a member, below a node that documents depend on.
fn vital_parts(path: &str) -> Option<&'static [&'static str]> {
    let (set, member) = path.strip_prefix("org.openoffice.")?.split_once('/')?;
    let is_native = |name| matches!(name, Some("writer8" | "calc8" | "impress8" | "draw8"));
    match (set, member) {
        ("TypeDetection.Filter", _) if is_native(member.strip_prefix("Filters/")) => {
            Some(&["Type", "DocumentService", "Flags"])
        }
        ("TypeDetection.Types", _) if is_native(member.strip_prefix("Types/")) => {
            Some(&["URLPattern"])
        }
        ("Office.Paths", "Paths/UIConfig") => Some(&["InternalPaths"]),
        ("Office.Paths", "Paths/UIConfig/InternalPaths/$(insturl)/share/config")
        | ("Setup", "Office/Factories/com.sun.star.text.TextDocument")
        | ("Setup", "Office/Factories/com.sun.star.sheet.SpreadsheetDocument") => Some(&[]),
        _ => None,
    }
}

pub fn report_removal(checker: &mut Checker, path: &[String], stock: &Stock, at: &Location) {
    let joined = path.join("/");
    let message = format!("this removes the office's `{joined}`");
    if stock.is_mandatory {
        let message = format!("`{joined}` is mandatory, and is not removed");
        let finding = checker.report(IGNORED_SETTING, message);
        finding.at(at).help("change its content instead");
    } else if vital_parts(&joined).is_some() {
        let finding = checker.report(VITAL_SETTING_DROPPED, message);
        finding.at(at).help("leave it in place");
    } else {
        let finding = checker.report(OFFICE_SETTING_DROPPED, message);
        let help = "leave it in place, unless that is meant";
        finding.at(at).help(help).severity(Severity::Note);
    }
}

pub fn check_replaced(checker: &mut Checker, registry: &Registry, settings: &Settings) {
    for node in &settings.root.children {
        if let Some(component) = registry.component(&node.name) {
            visit(checker, &node.name, node, &component.stock);
        }
    }
}

fn visit(checker: &mut Checker, path: &str, node: &Node, stock: &Stock) {
    if node.is_replaced && stock.is_added {
        return report_replaced(checker, path, node, stock);
    }
    for child in &node.children {
        if let Some(inner) = stock.members.get(&child.name) {
            visit(checker, &format!("{path}/{}", child.name), child, inner);
        }
    }
}

fn report_replaced(checker: &mut Checker, path: &str, node: &Node, stock: &Stock) {
    let is_gone = |part: &&&str| match stock.members.get(**part) {
        Some(inner) if !inner.members.is_empty() => lost_member(node.child(part), inner).is_some(),
        _ => node.value(part).is_none(),
    };
    let replaces = format!("this replaces the office's `{path}`");
    let (given, had) = (node.properties.len(), stock.values);
    let finding = if let Some(part) = vital_parts(path).into_iter().flatten().find(is_gone) {
        let message = format!("{replaces}, and drops what it had in `{part}`");
        checker.report(VITAL_SETTING_DROPPED, message)
    } else if let Some(member) = lost_member(Some(node), stock) {
        let message = format!("{replaces}, and drops its `{member}`");
        checker.report(OFFICE_SETTING_DROPPED, message)
    } else if given < had {
        let message = format!("{replaces}, and gives {given} of the {had} values that it had");
        checker.report(OFFICE_SETTING_DROPPED, message)
    } else {
        let finding = checker.report(OFFICE_SETTING_DROPPED, replaces);
        finding.severity(Severity::Note)
    };
    finding.at(&node.at);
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
