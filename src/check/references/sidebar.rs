//! Decks and panels of the sidebar.

use super::menus::HIDDEN_ENTRY;
use super::resolver::{Reference, Resolver, given, text};
use super::services;
use crate::extension::settings::Node;
use crate::target::inventory::Supplied;

const CONTENT: &str = "org.openoffice.Office.UI.Sidebar/Content";
const DECK: &str = "deck";
const FACTORY: &str = "panel factory";

pub fn check(resolver: &mut Resolver) {
    let settings = resolver.settings;
    for factory in
        settings.members("org.openoffice.Office.UI.Factories/Registered/UIElementFactories")
    {
        resolver.offer_member(FACTORY, text(factory, "Name"));
        if let Some(implementation) = given(factory, "FactoryImplementation") {
            services::expect(resolver, &implementation.text, &implementation.at);
        }
    }
    for deck in settings.members(&format!("{CONTENT}/DeckList")) {
        resolver.offer_member(DECK, text(deck, "Id"));
        contexts(resolver, deck);
    }
    for panel in settings.members(&format!("{CONTENT}/PanelList")) {
        resolver.applications.insert(None);
        contexts(resolver, panel);
        if let Some(deck) = given(panel, "DeckId") {
            resolver.expect_member(
                DECK,
                Some(Supplied::Deck),
                Reference::of(deck, HIDDEN_ENTRY),
            );
        }
        if let Some(url) = given(panel, "ImplementationURL")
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
    if let Some(list) = given(node, "ContextList")
        && !list.items.iter().any(is_whole)
        && !resolver.is_misread(list)
    {
        let message = "no entry of the list has an application, a context and a state";
        let finding = resolver.report(HIDDEN_ENTRY, &list.at, message);
        finding.help("write `<value oor:separator=\";\">WriterVariants, any, visible ;</value>`");
    }
}
