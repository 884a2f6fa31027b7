//! Pages in Tools > Options.

use super::origin::ORIGIN;
use super::resolver::{Resolver, given, members};
use super::services;
use crate::base::xml::Dialect;
use crate::check::Rule;
use crate::extension::settings::Value;
use crate::extension::url;
use crate::source::parent;

pub const RULES: &[&Rule] = &[BROKEN_OPTIONS_PAGE];

const BROKEN_OPTIONS_PAGE: &Rule = &Rule {
    name: "broken-options-page",
    summary: "An options page names no dialog, or one that the office cannot parse.",
    effect: "the page stays empty",
    fix: "export the page from the dialog editor again, and name it in `OptionsPage`",
    ..Rule::WARNING
};

pub fn check(resolver: &mut Resolver) {
    let mut pages = Vec::new();
    for group in resolver
        .settings
        .members("org.openoffice.Office.OptionsDialog/Nodes")
    {
        pages.extend(given(group, "OptionsPage").and_then(file));
        for leaf in members(group, "Leaves") {
            match given(leaf, "OptionsPage") {
                Some(page) => pages.extend(file(page)),
                None => drop(resolver.report_lack(BROKEN_OPTIONS_PAGE, leaf, "`OptionsPage`")),
            }
            if let Some(handler) = given(leaf, "EventHandlerService") {
                services::expect(resolver, &handler.text, &handler.at);
            }
        }
    }
    pages.sort_unstable();
    pages.dedup();
    pages.retain(|path| !resolver.is_faulty(path));
    for path in pages {
        if let Some(root) =
            resolver
                .checker
                .read_xml(BROKEN_OPTIONS_PAGE, &path, Dialect::Description)
            && !root.name.is("http://openoffice.org/2000/dialog", "window")
        {
            resolver.report(
                BROKEN_OPTIONS_PAGE,
                &root.at,
                format!("`{path}` is not a dialog"),
            );
        }
    }
}

fn file(page: &Value) -> Option<String> {
    url::resolve(parent(page.at.path()), page.text.strip_prefix(ORIGIN)?)
}
