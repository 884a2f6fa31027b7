//! The office's modules, such as `com.sun.star.text.TextDocument`, and the contexts that list them.

use super::nearest;
use super::resolver::Resolver;
use crate::check::{Application, Need, Rule};
use crate::extension::settings::Value;
use crate::target::inventory::{Stock, Supplied};

#[derive(Clone, Copy)]
pub struct Module {
    pub identifier: &'static str,
    /// Of its menus and toolbars.
    pub folder: &'static str,
}

impl Module {
    pub fn application(self) -> Option<Application> {
        match self.folder {
            "swriter" | "sweb" | "sglobal" | "swxform" => Some(Application::Writer),
            "scalc" => Some(Application::Calc),
            "simpress" => Some(Application::Impress),
            "sdraw" => Some(Application::Draw),
            "smath" => Some(Application::Math),
            folder if folder.starts_with("db") => Some(Application::Base),
            _ => None,
        }
    }

    fn is_much_used(self) -> bool {
        matches!(self.folder, "swriter" | "scalc" | "simpress" | "sdraw")
    }
}

pub fn all(stock: Stock) -> impl Iterator<Item = Module> + use<> {
    let pairs = stock
        .names(Supplied::Module)
        .filter_map(|name| name.split_once('\\'));
    pairs.map(|(identifier, folder)| Module { identifier, folder })
}

pub fn find(stock: Stock, identifier: &str) -> Option<Module> {
    all(stock).find(|module| module.identifier == identifier)
}

/// Whether the extension itself adds this module to the office.
pub fn is_own(resolver: &Resolver, identifier: &str) -> bool {
    let factories = resolver
        .settings
        .node("org.openoffice.Setup/Office/Factories");
    factories.is_some_and(|set| set.child(identifier).is_some())
}

pub fn suggest(resolver: &Resolver, name: &str) -> String {
    let identifiers = || all(resolver.stock).map(|module| module.identifier);
    let other = || "name a module, such as `com.sun.star.text.TextDocument`".to_owned();
    resolver.suggest(name, identifiers).unwrap_or_else(other)
}

/// The modules that a context lets through. The office only searches its text for the module's name.
pub fn in_context(resolver: &mut Resolver, context: Option<&Value>, rule: &Rule) -> Vec<Module> {
    const MOST_NAMES: usize = 40;
    let stock = resolver.stock;
    let Some(context) = context.filter(|value| !value.text.is_empty()) else {
        return all(stock).collect();
    };
    let is_listed = |module: &Module| context.text.contains(module.identifier);
    let listed = Vec::from_iter(all(stock).filter(is_listed));
    let mut names = context.text.split(',').take(MOST_NAMES).map(str::trim);
    // Beside a right name, only a slip in a main one is missed. Lists often keep names that are gone.
    let is_slip = |name: &&str| {
        let others = all(stock).filter(|module| module.is_much_used() && !is_listed(module));
        nearest(name, others.map(|module| module.identifier), 2).is_some()
    };
    let wrong = match listed.is_empty() {
        true => names.next(),
        false => names
            .filter(|name| find(stock, name).is_none())
            .find(is_slip),
    };
    if let Some(name) = wrong.filter(|name| !is_own(resolver, name)) {
        let help = suggest(resolver, name);
        let message = match name {
            "" => "the context is not empty, and names no module".to_owned(),
            _ => format!("the office has no module `{name}`"),
        };
        resolver.report(rule, &context.at, message).help(help);
    }
    listed
}

pub fn note_use(resolver: &mut Resolver, modules: impl IntoIterator<Item = Module>) {
    resolver
        .applications
        .extend(modules.into_iter().map(Module::application));
}

pub fn need_the_only_application(resolver: &mut Resolver) {
    let serves_all = resolver
        .settings
        .node("org.openoffice.Office.Linguistic")
        .is_some();
    if let [Some(application)] = Vec::from_iter(&resolver.applications)[..]
        && !serves_all
    {
        let platforms = resolver.checker.platforms;
        resolver
            .checker
            .needs(Need::Application(*application), platforms);
    }
}
