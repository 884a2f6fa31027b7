//! Functions for Calc's formulas.

use std::collections::BTreeSet;

use super::resolver::Resolver;
use super::services;
use crate::check::{Application, Need, Offered};
use crate::diagnostic::Rule;
use crate::extension::declared::AddIn;
use crate::extension::media_type::Kind;
use crate::extension::settings::Node;

pub(crate) const MISSING_ADD_IN_FUNCTION: &Rule = &Rule {
    name: "missing-add-in-function",
    summary: "A function of a Calc add-in is no method in the extension's type libraries or in its Python class, or has a space in its `DisplayName`.",
    effect: "a formula that calls it gives an error",
    fix: "name the node as the method in the IDL file, and build the `.rdb` file again",
    ..Rule::WARNING
};

pub(crate) fn check(resolver: &mut Resolver) {
    let add_ins = &resolver.declared.add_ins;
    if add_ins.is_empty() {
        return;
    }
    let platforms = resolver.checker.platforms;
    resolver
        .checker
        .needs(Need::Application(Application::Calc), platforms);
    resolver.applications.insert(Some(Application::Calc));
    let methods = methods(resolver);
    for AddIn {
        node: add_in,
        functions,
    } in add_ins
    {
        services::expect(resolver, &add_in.name, &add_in.at);

        for function in functions {
            display_name(resolver, function);
        }
        let Some(methods) = &methods else { continue };
        if methods.is_empty() && !functions.is_empty() {
            let message = "the extension has no type library with the add-in's interface";
            let finding = resolver.report(MISSING_ADD_IN_FUNCTION, &add_in.at, message);
            finding.help("add the `.rdb` file, and list it in the manifest");
            continue;
        }
        for function in functions {
            if methods.contains(&function.name) {
                python_method(resolver, add_in, function);
                continue;
            }
            let help = resolver.suggest(&function.name, || methods.iter().map(String::as_str));
            let message = format!(
                "no interface in the type libraries has a method `{}`",
                function.name
            );
            let finding = resolver.report(MISSING_ADD_IN_FUNCTION, &function.at, message);
            if let Some(help) = help {
                finding.help(help);
            }
        }
    }
}

fn python_method(resolver: &mut Resolver, add_in: &Node, function: &Node) {
    let Some(class) = resolver.registered.class(&add_in.name) else {
        return;
    };
    let name = &function.name;
    // A base that is no UNO type may have the method, and code may add it to the class or object.
    let may_have = class.attributes.contains(name)
        || !class
            .foreign
            .iter()
            .all(|base| resolver.offers(Offered::Type, base))
        || ["setattr", "__dict__", &format!(".{name}")]
            .iter()
            .any(|text| resolver.code_may_name(text));
    if !may_have {
        let message = format!("the class `{}` has no method `{name}`", class.name);
        let finding = resolver.report(MISSING_ADD_IN_FUNCTION, &function.at, message);
        finding.help(format!(
            "define `{name}` in `{}`, in that letter case",
            class.at.path()
        ));
    }
}

/// It is the name that formulas use, and white space ends a name there.
fn display_name(resolver: &mut Resolver, function: &Node) {
    let mut names = function.all_given("DisplayName");
    if let Some(name) = names.find(|name| name.text.trim().contains(char::is_whitespace)) {
        let message = format!(
            "a formula cannot call `{}`, which has a space",
            name.text.escape_debug()
        );
        let finding = resolver.report(MISSING_ADD_IN_FUNCTION, &name.at, message);
        finding.help("join the words of `DisplayName` with `_` or `.`");
    }
}

/// Only the code knows which interface is the add-in's, so these are of all. `None` if not known.
fn methods(resolver: &Resolver) -> Option<BTreeSet<String>> {
    let has_java_types = !resolver
        .checker
        .live(|kind| kind == Kind::JavaTypes)
        .is_empty();
    if has_java_types || resolver.may_have_lost(Offered::Type) || resolver.offers(Offered::Type, "")
    {
        return None;
    }
    let names = resolver.offered(Offered::Type).into_iter();
    Some(
        names
            .filter_map(|name| Some(name.split_once("::")?.1.to_owned()))
            .collect(),
    )
}
