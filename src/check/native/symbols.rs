//! Symbols that a library uses, and that nothing defines.

use super::linking::{Loaded, UNLOADABLE_BINARY};
use super::outside;
use crate::check::Checker;
use crate::check::components::Code;
use crate::diagnostic::Rule;
use crate::extension::native::library::Import;

pub(crate) const UNDEFINED_SYMBOL: &Rule = &Rule {
    name: "undefined-symbol",
    summary: "An ELF library calls a function that neither the libraries it needs nor the office define.",
    effect: "the office ends at once when that function is called",
    fix: "link it with the code that defines it; `-Wl,-z,defs` makes the linker check",
    ..Rule::ERROR
};

pub(crate) fn check(checker: &mut Checker, code: &Code, loaded: &Loaded) {
    let library = loaded.component();
    let names = library
        .imports
        .iter()
        .map(|import| import.name.len() + loaded.cost_of_a_symbol());
    if checker.meter(&code.path).work(names.sum()).is_err() {
        return;
    }
    // It may fetch the symbols by itself, before it calls them.
    let loads_more =
        |import: &Import| import.name == "dlopen" || import.name.starts_with("osl_loadModule");
    if loaded.has_strangers || !library.has_c_runtime || library.imports.iter().any(loads_more) {
        return;
    }
    let undefined = Vec::from_iter(library.imports.iter().filter(|import| {
        !import.has_version
            && !loaded.exports(&import.name)
            && !outside::may_have_symbol(&import.name)
    }));
    // One that is looked up at once keeps the library from being loaded, and so from crashing.
    let Some(first) = undefined.iter().min_by_key(|import| import.is_lazy) else {
        return;
    };
    let rule = match first.is_lazy {
        true => UNDEFINED_SYMBOL,
        false => UNLOADABLE_BINARY,
    };
    let more = match undefined.len() - 1 {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    let (path, name) = (&code.path, &first.name);
    let message = format!("`{path}` uses `{name}`{more}, which nothing defines");
    checker
        .report(rule, message)
        .at(code.at())
        .help(UNDEFINED_SYMBOL.fix);
}
