//! Pages in Tools > Options. Their dialogs are judged with the others.

use super::origin::MISSING_ORIGIN_FILE;
use super::resolver::{Resolver, given, members};
use super::services;

pub fn check(resolver: &mut Resolver) {
    let groups = resolver
        .settings
        .members("org.openoffice.Office.OptionsDialog/Nodes");
    for leaf in groups.iter().flat_map(|group| members(group, "Leaves")) {
        if given(leaf, "OptionsPage").is_none() {
            resolver.report_lack(MISSING_ORIGIN_FILE, leaf, "`OptionsPage`");
        }
        if let Some(handler) = given(leaf, "EventHandlerService") {
            services::expect(resolver, &handler.text, &handler.at);
        }
    }
}
