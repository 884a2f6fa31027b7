//! Services that settings name, and components that take a name of the office.

use super::interfaces;
use super::origin::MISSING_ORIGIN_FILE;
use super::resolver::{Reference, Resolver};
use crate::base::xml::Location;
use crate::check::Offered;
use crate::check::components::Language;
use crate::check::set::{Claimed, DUPLICATE_IMPLEMENTATION, RIVAL_SERVICE};
use crate::diagnostic::Rule;
use crate::extension::declared::command::{Controller, Handler};
use crate::target::inventory::Supplied;

pub(crate) fn check(resolver: &mut Resolver) {
    office_services(resolver);
    office_implementations(resolver);
    protocol_handlers(resolver);
    controllers(resolver);
}

pub(crate) const MISSING_SERVICE: &Rule = &Rule {
    name: "missing-service",
    summary: "A command, job, protocol handler, page, add-in or filter names a service that nobody registers.",
    effect: "the office cannot make the service, so that part does nothing",
    fix: "write the name of the implementation or service as the component registers it",
    ..Rule::WARNING
};

pub(crate) fn expect(resolver: &mut Resolver, name: &str, at: &Location) {
    expect_under(resolver, Reference::new(name, at, MISSING_SERVICE));
}

/// A service that the office calls through an interface.
pub(crate) fn expect_as(
    resolver: &mut Resolver,
    name: &str,
    at: &Location,
    used_as: &interfaces::Use,
) {
    expect(resolver, name, at);
    interfaces::check(resolver, name, used_as);
}

pub(crate) fn expect_under(resolver: &mut Resolver, reference: Reference) {
    let name = reference.name;
    if is_there(resolver, name) {
        return;
    }
    let stock = resolver.stock;
    let help = resolver.suggest(name, || {
        let mut known = resolver.offered(Offered::Service);
        known.extend(Vec::from_iter(stock.names(Supplied::Implementation)));
        known.extend(Vec::from_iter(stock.names(Supplied::Service)));
        known
    });
    let message = format!("no component registers `{}`", name.escape_debug());
    resolver.expect(Offered::Service, &reference, message, help);
}

fn is_there(resolver: &Resolver, name: &str) -> bool {
    let stock = resolver.stock;
    resolver.offers(Offered::Service, name)
        || stock.has(Supplied::Implementation, name)
        || stock.has(Supplied::Service, name)
        || (!stock.is_known() && name.starts_with("com.sun."))
}

fn protocol_handlers(resolver: &mut Resolver) {
    for Handler { node, patterns } in &resolver.declared.handlers {
        expect_as(resolver, &node.name, &node.at, &interfaces::HANDLER);
        for pattern in *patterns {
            let what = Claimed::Other(RIVAL_SERVICE, "handler for");
            (resolver.checker).claim_content(what, pattern, &node.name, &node.at);
            match pattern.split_once(['*', '?']) {
                Some((start, _)) => resolver.checker.offer_all(Offered::Protocol, start),
                None => resolver.checker.offer(Offered::Protocol, pattern),
            }
        }
    }
}

fn controllers(resolver: &mut Resolver) {
    for Controller { command, service } in &resolver.declared.controllers {
        resolver.checker.offer(Offered::Protocol, command);
        expect(resolver, &service.text, &service.at);
    }
}

/// Their dialogs are judged with the others.
pub(crate) fn of_pages(resolver: &mut Resolver) {
    for page in &resolver.declared.pages {
        if page.dialog.is_none() {
            resolver.report_lack(MISSING_ORIGIN_FILE, page.node, "`OptionsPage`");
        }
        if let Some(handler) = page.handler {
            expect(resolver, &handler.text, &handler.at);
        }
    }
}

/// Without any one of these the office cannot start, or make and save a document. Most others are
/// there to be implemented, or are never asked for by that name.
const VITAL: [&str; 10] = [
    "com.sun.star.awt.Toolkit",
    "com.sun.star.document.FilterFactory",
    "com.sun.star.document.TypeDetection",
    "com.sun.star.frame.Desktop",
    "com.sun.star.frame.Frame",
    "com.sun.star.frame.ModuleManager",
    "com.sun.star.text.TextDocument",
    "com.sun.star.ucb.UniversalContentBroker",
    "com.sun.star.util.PathSubstitution",
    "com.sun.star.util.URLTransformer",
];

pub(crate) const OFFICE_SERVICE: &Rule = &Rule {
    name: "office-service",
    summary: "A component registers a service that the office itself runs on, such as `com.sun.star.frame.Desktop`.",
    effect: "the office gets the component in place of its own, and cannot start or make a document",
    fix: "list only the services that the component implements, not those that it uses",
    ..Rule::ERROR
};

fn office_services(resolver: &mut Resolver) {
    let code = resolver.code;
    // A jar or a library offers every name that it holds, and so also the services that it uses.
    let offered = match code.iter().all(|file| file.language == Language::Python) {
        true => resolver.offered(Offered::Service),
        false => Vec::new(),
    };
    let in_python = Vec::from_iter(VITAL.into_iter().filter(|name| offered.contains(name)));
    for service in VITAL {
        let components = code.iter().filter_map(|file| file.declared.as_ref());
        let mut implementations = components.flat_map(|component| &component.implementations);
        let message = || format!("it registers `{service}`, which is the office's own");
        if let Some(declared) =
            implementations.find(|one| one.services.iter().any(|name| name == service))
        {
            resolver.report(OFFICE_SERVICE, &declared.at, message());
        } else if in_python.contains(&service) && code.iter().any(|file| file.declared.is_none()) {
            let finding = resolver.checker.report(OFFICE_SERVICE, message());
            if let [only] = code {
                finding.in_file(&only.path);
            }
        }
    }
}

/// An installation's own are claimed, and so found with the other collisions.
fn office_implementations(resolver: &mut Resolver) {
    if resolver.checker.target.installed_inventory.get().is_some() {
        return;
    }
    let components = resolver
        .code
        .iter()
        .filter_map(|code| code.declared.as_ref());
    for implementation in components.flat_map(|component| &component.implementations) {
        if resolver
            .stock
            .surely_has(Supplied::Implementation, &implementation.name)
        {
            let message = format!(
                "the office also has the implementation `{}`",
                implementation.name
            );
            resolver.report(DUPLICATE_IMPLEMENTATION, &implementation.at, message);
        }
    }
}
