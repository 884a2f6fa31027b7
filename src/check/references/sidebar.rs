//! Decks and panels of the sidebar.

use super::menus::HIDDEN_ENTRY;
use super::resolver::{Member, Reference, Resolver};
use super::services;
use crate::extension::settings::Node;
use crate::target::inventory::Supplied;

const SIDEBAR: &str = "org.openoffice.Office.UI.Sidebar";
const FACTORIES: &str = "org.openoffice.Office.UI.Factories";
const DECK: Member = Member {
    noun: "deck",
    component: SIDEBAR,
};
const FACTORY: Member = Member {
    noun: "panel factory",
    component: FACTORIES,
};

pub(crate) fn check(resolver: &mut Resolver) {
    let settings = resolver.settings;
    for factory in settings.members(&format!("{FACTORIES}/Registered/UIElementFactories")) {
        resolver.offer_member(FACTORY, factory.text("Name"));
        if let Some(implementation) = factory.given("FactoryImplementation") {
            services::expect(resolver, &implementation.text, &implementation.at);
        }
    }
    for deck in settings.members(&format!("{SIDEBAR}/Content/DeckList")) {
        resolver.offer_member(DECK, deck.text("Id"));
        contexts(resolver, deck);
    }
    for panel in settings.members(&format!("{SIDEBAR}/Content/PanelList")) {
        resolver.applications.insert(None);
        contexts(resolver, panel);
        if let Some(deck) = panel.given("DeckId") {
            resolver.expect_member(
                DECK,
                Some(Supplied::Deck),
                Reference::of(deck, HIDDEN_ENTRY),
            );
        }
        if let Some(url) = panel.given("ImplementationURL")
            && let Some(path) = url.text.strip_prefix("private:resource/toolpanel/")
            && let Some((factory, _)) = path.split_once('/')
        {
            let reference = Reference::of(url, HIDDEN_ENTRY).to(factory);
            resolver.expect_member(FACTORY, Some(Supplied::PanelFactory), reference);
        }
    }
}

fn contexts(resolver: &mut Resolver, node: &Node) {
    let is_whole = |entry: &String| entry.matches(',').count() >= 2;
    if let Some(list) = node.given("ContextList")
        && !list.items.iter().any(is_whole)
        && !(node.is_incomplete && list.text.contains(','))
    {
        let message = "no entry of the list has an application, a context and a state";
        let finding = resolver.report(HIDDEN_ENTRY, &list.at, message);
        finding.help("write `<value oor:separator=\";\">WriterVariants, any, visible ;</value>`");
    }
}
