//! The entries of an extension's menus and toolbars.

use super::commands;
use super::modules;
use super::resolver::{Member, Resolver};
use crate::diagnostic::{Harm, Rule};
use crate::extension::declared::menus::{ADDONS, Bar, Entry, Purpose};
use crate::target::inventory::Module;

/// Merge instructions name an entry by its URL.
pub(crate) const ENTRY: Member = Member {
    noun: "entry",
    component: ADDONS,
};
pub(crate) const TOOLBAR: Member = Member {
    noun: "toolbar",
    ..ENTRY
};

pub(crate) const HIDDEN_ENTRY: &Rule = &Rule {
    name: "hidden-entry",
    summary: "An entry of a menu, toolbar or sidebar lacks its title or URL, or names a module or place that the office does not have.",
    effect: "the office leaves the entry out",
    fix: "correct the name, or add what the entry lacks",
    ..Rule::WARNING
};

pub(crate) fn check(resolver: &mut Resolver) {
    only_toolbars(resolver);
    let (menus, everywhere) = (
        &resolver.declared.menus,
        Vec::from_iter(resolver.stock.modules()),
    );
    entries(resolver, &menus.entries, &everywhere);
    for menu in &menus.in_menu_bar {
        in_the_menu_bar(resolver, menu, &everywhere);
    }
    // Beside a toolbar for LibreOffice, one without buttons is most likely for Apache OpenOffice.
    let wants_buttons = resolver
        .checker
        .target
        .behaviour()
        .knows_libreoffice_versions
        && !menus.has_buttons();
    for bar in menus.toolbars.iter().chain(&menus.notebook_bars) {
        resolver.offer_member(TOOLBAR, &bar.resource());
        entries(resolver, &bar.buttons, &everywhere);
        let lack = "buttons that LibreOffice reads";
        if wants_buttons
            && bar.buttons.is_empty()
            && let Some(finding) = resolver.report_lack(HIDDEN_ENTRY, bar.node, lack)
        {
            finding
                .help("put each button directly into the toolbar's node, not into `ToolBarItems`");
        }
    }
}

pub(crate) const TOOLBAR_ONLY: &Rule = &Rule {
    name: "toolbar-only",
    summary: "The extension's commands are only in toolbars of its own.",
    effect: "a user of the tabbed interface, which hides those toolbars, does not see them",
    fix: "put the buttons under `OfficeNotebookBar` too, or add a menu",
    ..Rule::NOTE
};

fn only_toolbars(resolver: &mut Resolver) {
    let menus = &resolver.declared.menus;
    let merged = format!("{ADDONS}/AddonUI/OfficeNotebookBarMerging");
    if let Some(bar) = menus.toolbars.iter().find(|bar| !bar.buttons.is_empty())
        && resolver
            .checker
            .target
            .behaviour()
            .knows_libreoffice_versions
        && menus.notebook_bars.is_empty()
        && menus.entries.is_empty()
        && menus.in_menu_bar.is_empty()
        && menus.merges.iter().all(|merge| merge.bar == Bar::Toolbar)
        && resolver.settings.node(&merged).is_none()
    {
        let message = format!("the tabbed interface hides the toolbar `{}`", bar.node.name);
        resolver.report(TOOLBAR_ONLY, &bar.node.at, message);
    }
}

/// The menu bar takes only menus, and the schema has no `URL` for them.
fn in_the_menu_bar(resolver: &mut Resolver, menu: &Entry, shown_in: &[Module]) {
    if menu.node.child("Submenu").is_some() || menu.node.given("Title").is_none() {
        entry(resolver, menu, shown_in);
    } else if let Some(finding) = resolver.report_lack(HIDDEN_ENTRY, menu.node, "`Submenu`") {
        finding.help("put the commands into a `Submenu`: the menu bar itself holds only menus");
    }
}

pub(crate) fn entries(resolver: &mut Resolver, all: &[Entry], shown_in: &[Module]) {
    all.iter().for_each(|one| entry(resolver, one, shown_in));
}

fn entry(resolver: &mut Resolver, entry: &Entry, above: &[Module]) {
    let (lack, harm) = match &entry.purpose {
        Purpose::Decoration => return,
        Purpose::EmptyMenu => ("entries", Harm::Nil),
        Purpose::Heading => ("`URL`, and no entries below it", Harm::Partial),
        _ if entry.titles().next().is_none() => ("`Title`", Harm::Partial),
        Purpose::Menu(submenu) => {
            let shown_in = shown_in(resolver, entry, above);
            return entries(resolver, submenu, &shown_in);
        }
        Purpose::Command(url) => {
            let shown_in = shown_in(resolver, entry, above);
            resolver.offer_member(ENTRY, &url.text);
            commands::check(resolver, &url.text, &url.at);
            return modules::note_use(resolver, shown_in);
        }
    };
    if let Some(finding) = resolver.report_lack(HIDDEN_ENTRY, entry.node, lack) {
        finding.harm(harm);
    }
}

/// The modules that both an entry's `Context` and those above it let through.
fn shown_in(resolver: &mut Resolver, entry: &Entry, above: &[Module]) -> Vec<Module> {
    let Entry { node, context, .. } = *entry;
    languages(resolver, entry);
    let mut own = modules::in_context(resolver, context, HIDDEN_ENTRY);
    let has_both = !own.is_empty() && !above.is_empty();
    own.retain(|module| above.contains(module));
    if let Some(context) = context.filter(|_| has_both && own.is_empty()) {
        let message = format!("`{}` shares no module with the context above it", node.name);
        let finding = resolver.report(HIDDEN_ENTRY, &context.at, message);
        finding.help("name a module that the `Context` or `MergeContext` above it names too");
    }
    own
}

fn languages(resolver: &mut Resolver, entry: &Entry) {
    if let Some(title) = entry.node.property("Title")
        && entry.fallback_title().is_none()
        && resolver.is_first("title language")
    {
        let languages = Vec::from_iter(entry.titles().filter_map(|it| it.language.as_deref()));
        let message = format!(
            "the title is only in `{}`, and an office in another language has none",
            languages.join("`, `")
        );
        let finding = resolver.report(HIDDEN_ENTRY, &title.at, message);
        finding.help("give each title a value with `xml:lang=\"en-US\"`, or with no language");
    }
}
