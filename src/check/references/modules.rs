//! The office's modules, such as `com.sun.star.text.TextDocument`, and the contexts that list them.

use super::resolver::{Reference, Resolver};
use crate::base::suggest::within_edits;
use crate::check::{Application, Need};
use crate::diagnostic::Rule;
use crate::extension::declared::lets_through;
use crate::extension::settings::Value;
use crate::target::inventory::Module;

impl Module {
    fn application(self) -> Option<Application> {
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

/// Whether the extension itself adds this module to the office.
fn is_own(resolver: &Resolver, identifier: &str) -> bool {
    let factories = resolver
        .settings
        .node("org.openoffice.Setup/Office/Factories");
    factories.is_some_and(|set| set.child(identifier).is_some())
}

/// Notes the use of a module that is named by itself. Returns whether there is one of that name.
pub(crate) fn expect(resolver: &mut Resolver, reference: Reference) -> bool {
    let Reference { name, at, rule } = reference;
    let known = resolver.stock.module(name);
    note_use(resolver, known);
    let is_there = known.is_some() || is_own(resolver, name);
    if !is_there {
        let help = suggest(resolver, name);
        let message = format!("the office has no module `{}`", name.escape_debug());
        resolver.report(rule, at, message).help(help);
    }
    is_there
}

fn suggest(resolver: &Resolver, name: &str) -> String {
    let identifiers = || resolver.stock.modules().map(|module| module.identifier);
    let other = || "name a module, such as `com.sun.star.text.TextDocument`".to_owned();
    resolver.suggest(name, identifiers).unwrap_or_else(other)
}

/// The modules that a context lets through.
pub(crate) fn in_context(
    resolver: &mut Resolver,
    context: Option<&Value>,
    rule: &'static Rule,
) -> Vec<Module> {
    let stock = resolver.stock;
    let Some(context) = context else {
        return stock.modules().collect();
    };
    let is_listed = |module: &Module| lets_through(Some(context), module.identifier);
    let listed = Vec::from_iter(stock.modules().filter(is_listed));
    let meter = resolver.checker.meter(context.at.path());
    let names = context.text.split(',').map(str::trim);
    let mut names = names.take_while(|_| meter.work(1024).is_ok());
    // Beside a right name, only a slip in a main one is missed. Lists often keep names that are gone.
    let is_slip = |name: &&str| {
        let others = stock.modules().filter(|module| {
            module.is_much_used() && !listed.iter().any(|it| it.identifier == module.identifier)
        });
        within_edits(name, others.map(|module| module.identifier), 2).is_some()
    };
    let wrong = match listed.is_empty() {
        true => names.next(),
        false => names
            .filter(|name| stock.module(name).is_none())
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

pub(crate) fn note_use(resolver: &mut Resolver, modules: impl IntoIterator<Item = Module>) {
    resolver
        .applications
        .extend(modules.into_iter().map(Module::application));
}

pub(crate) fn need_the_only_application(resolver: &mut Resolver) {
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
