//! UNO types, which Python imports as if they were in modules.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use crate::check::{Checker, Offered};
use crate::diagnostic::Rule;
use crate::extension::media_type::Kind;
use crate::extension::python::Import;

pub(crate) const OFFICE: &str = "com.sun.star.";

/// The office's names, by module. `scripts/python_types.py` writes the files.
type Table = BTreeMap<&'static str, BTreeSet<&'static str>>;

static TYPES: LazyLock<Table> = LazyLock::new(|| table(include_str!("types.txt")));
/// With the singletons.
static SERVICES: LazyLock<Table> = LazyLock::new(|| table(include_str!("services.txt")));

fn table(text: &'static str) -> Table {
    let rows = text.lines().filter_map(|line| line.split_once(' '));
    rows.map(|(module, names)| (module, names.split(' ').collect()))
        .collect()
}

fn has(table: &Table, owner: &str, name: &str) -> bool {
    table.get(owner).is_some_and(|names| names.contains(name))
}

pub(crate) const PYTHON_UNO_TYPE: &Rule = &Rule {
    name: "python-uno-type",
    summary: "Python code imports, as it loads, a UNO type that does not exist, or imports one without `from`. Since LibreOffice 26.8.3, services and singletons count as types.",
    effect: "the component or macro does not load",
    fix: "import an interface, struct, exception or constant that exists; a service is created, not imported",
    ..Rule::WARNING
};

/// Whether an import that finds no module may be after a type.
pub(crate) fn may_be_meant(checker: &Checker, import: &Import, module: &str) -> bool {
    let is_domain = ["com.", "org.", "ooo."]
        .iter()
        .any(|start| module.starts_with(start));
    module.starts_with(OFFICE)
        || (is_by_name(import) && (is_domain || checker.kinds.contains(&Kind::RdbTypes)))
}

/// For a name such as `task.XJob`.
pub(crate) fn is_of_the_office(name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(owner, last)| has(&TYPES, owner, last))
}

fn is_by_name(import: &Import) -> bool {
    !import.names.is_empty() && import.names != ["*"]
}

pub(crate) fn check(checker: &mut Checker, import: &Import, module: &str) {
    if !is_by_name(import) {
        let message = format!("`{module}` is no Python module: UNO types are imported one by one");
        checker
            .report(PYTHON_UNO_TYPE, message)
            .at(&import.at)
            .help("write `from com.sun.star.… import Name`");
        return;
    }
    let Some(inner) = module
        .strip_prefix(OFFICE)
        .filter(|_| !checker.kinds.contains(&Kind::RdbTypes))
    else {
        return;
    };
    // The members of enums and of groups of constants are not in the table.
    if inner
        .rsplit_once('.')
        .is_some_and(|(owner, group)| has(&TYPES, owner, group))
    {
        return;
    }
    let importable: &[&Table] = match checker.target.behaviour().imports_services {
        true => &[&TYPES, &SERVICES],
        false => &[&TYPES],
    };
    if (import.names.iter()).any(|name| has(&SERVICES, inner, name) && !has(&TYPES, inner, name)) {
        checker.relies_on(|office| office.imports_services);
    }
    let is_unknown = |name: &&String| !importable.iter().any(|table| has(table, inner, name));
    let meter = checker.meter(import.at.path());
    let unknown = import.names.iter().filter(is_unknown);
    for name in unknown.take_while(|_| meter.work(2048).is_ok()) {
        let help = match importable
            .iter()
            .flat_map(|table| table.iter())
            .find(|(_, names)| names.contains(name.as_str()))
        {
            Some((home, _)) => Some(format!("import it from `{OFFICE}{home}`")),
            None => TYPES
                .get(inner)
                .and_then(|names| checker.tree.budget.meant(name, || names.iter().copied()))
                .map(|near| format!("did you mean `{near}`?")),
        };
        let dotted = format!("{module}.{name}");
        let message = format!("the office has no type `{dotted}`");
        checker.lose(Kind::PythonComponent);
        if let Some(finding) = checker.expect(Offered::Type, &dotted, PYTHON_UNO_TYPE, message) {
            finding
                .at(&import.at)
                .help(help.unwrap_or(PYTHON_UNO_TYPE.fix.into()));
        }
    }
}
