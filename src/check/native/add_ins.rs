//! The types that Calc can pass to an add-in's function, and take from it.

use std::collections::HashMap;

use crate::check::Checker;
use crate::diagnostic::Rule;
use crate::extension::declared::Declared;
use crate::extension::native::types::{Method, Type, is_simple};

const ARRAYS: [&str; 4] = ["[][]long", "[][]double", "[][]string", "[][]any"];
#[rustfmt::skip]
const ARGUMENTS: [&str; 7] = [
    "long", "double", "string", "any", "[]any",
    "com.sun.star.table.XCellRange", "com.sun.star.beans.XPropertySet",
];

pub(crate) const ADD_IN_SIGNATURE: &Rule = &Rule {
    name: "add-in-signature",
    summary: "A Calc function has a parameter or result of a type that Calc cannot pass.",
    effect: "a formula that calls it gives an error",
    fix: "use `long`, `double`, `string` or `any`, or a sequence of sequences of one, and only `[in]` parameters",
    ..Rule::WARNING
};

pub(crate) fn check(checker: &mut Checker, defined: &[Type], declared: &Declared) {
    // Only the code knows which interface an add-in has, so one fit method of the name is enough.
    let mut faults = HashMap::new();
    for method in defined.iter().flat_map(|definition| &definition.methods) {
        let found = fault(method);
        if found.is_none() || !faults.contains_key(&method.name) {
            faults.insert(&method.name, found);
        }
    }
    for function in declared.add_ins.iter().flat_map(|it| &it.functions) {
        if let Some(Some(fault)) = faults.get(&function.name) {
            let message = format!("`{}` {fault}, which Calc cannot pass", function.name);
            checker.report(ADD_IN_SIGNATURE, message).at(&function.at);
        }
    }
}

/// Why Calc cannot call it, such as "takes `short`".
pub(crate) fn fault(method: &Method) -> Option<String> {
    for parameter in &method.parameters {
        let of_type = parameter.of_type.as_str();
        if parameter.is_written {
            return Some("has an `[out]` or `[inout]` parameter".to_owned());
        }
        if is_plain(of_type) && !ARGUMENTS.contains(&of_type) && !ARRAYS.contains(&of_type) {
            return Some(format!("takes `{}`", as_in_idl(of_type)));
        }
    }
    let returns = method.returns.as_str();
    let is_unfit = match returns.starts_with("[]") {
        true => is_plain(returns) && !ARRAYS.contains(&returns),
        false => matches!(returns, "hyper" | "unsigned hyper"),
    };
    is_unfit.then(|| format!("returns `{}`", as_in_idl(returns)))
}

/// Whether it cannot be another name for a type that fits. An interface's name begins with `X`.
fn is_plain(of_type: &str) -> bool {
    let element = of_type.trim_start_matches("[]");
    let is_interface = |(_, name): (&str, &str)| name.starts_with('X');
    is_simple(element) || element.rsplit_once('.').is_some_and(is_interface)
}

fn as_in_idl(of_type: &str) -> String {
    let element = of_type.trim_start_matches("[]");
    let depth = (of_type.len() - element.len()) / 2;
    format!(
        "{}{element}{}",
        "sequence<".repeat(depth),
        ">".repeat(depth)
    )
}
