//! The names and URLs in settings.

use super::{judge, listing};
use crate::base::xml::escape;

/// A component, the nodes down to where a name is read, and the properties there.
#[rustfmt::skip]
const PLACES: [(&str, &str, &[&str]); 8] = [
    ("Office.Addons", "AddonUI/AddonMenu/*", &["URL", "Title", "Context"]),
    ("Office.Addons", "AddonUI/OfficeMenuBarMerging/*/*", &["MergePoint", "MergeCommand", "MergeContext"]),
    ("Office.Accelerators", "PrimaryKeys/Global/*", &["Command"]),
    ("Office.Jobs", "Events/*/JobList/*", &[]),
    ("Office.Paths", "Paths/*/InternalPaths/*", &[]),
    ("Office.ProtocolHandler", "HandlerSet/*", &["Protocols"]),
    ("TypeDetection.Filter", "Filters/*", &["Flags", "FilterService", "UserData", "Type"]),
    ("TypeDetection.Types", "Types/*", &["URLPattern"]),
];

/// The first byte chooses a place. Each further line is a member's name, or a property's value.
pub fn run(data: &[u8]) {
    let Some((&choice, rest)) = data.split_first() else {
        return;
    };
    let (component, path, properties) = PLACES[usize::from(choice) % PLACES.len()];
    let text = String::from_utf8_lossy(rest);
    let mut lines = text.lines().map(escape);
    let mut next = || lines.next().unwrap_or_default();
    let mut body = String::new();
    for step in path.split('/') {
        body += &match step {
            "*" => format!("<node oor:name=\"{}\" oor:op='fuse'>", next()),
            _ => format!("<node oor:name='{step}'>"),
        };
    }
    for name in properties {
        let is_localized = matches!(*name, "Title" | "Command");
        let language = if is_localized {
            " xml:lang='en-US'"
        } else {
            ""
        };
        body += &format!(
            "<prop oor:name='{name}'><value{language}>{}</value></prop>",
            next()
        );
    }
    body += &"</node>".repeat(path.split('/').count());
    let (package, name) = component.split_once('.').unwrap();
    let settings = format!(
        "<oor:component-data xmlns:oor='http://openoffice.org/2001/registry' \
         oor:package='org.openoffice.{package}' oor:name='{name}'>{body}</oor:component-data>"
    );
    let mut tree = listing(&[("a.xcu", "configuration-data")]);
    tree.put("a.xcu", settings.into_bytes());
    judge(tree);
}
