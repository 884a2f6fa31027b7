//! `.xcu` and `.xcs` files.

use super::set::Claimed;
use super::{Checker, Rule};
use crate::base::xml::{Dialect, Element};
use crate::extension::configuration::{self, LINGUISTIC, NAMESPACE};
use crate::extension::media_type::Kind;
use crate::extension::settings::Settings;

pub const RULES: &[&Rule] = &[MALFORMED_CONFIGURATION];

/// Returns what the office would apply.
pub fn check(checker: &mut Checker) -> Settings {
    let mut settings = Settings::default();
    for live in checker.live(|kind| kind == Kind::ConfigurationSchema) {
        if let Some(root) = read(checker, live.path, "component-schema") {
            let component = configuration::component(&root).unwrap_or_default();
            checker.claim(Claimed::Schema, &component, live, &root.at);
        }
    }
    let mut linguistic_files = 0;
    for live in checker.live(|kind| kind == Kind::ConfigurationData) {
        if let Some(root) = read(checker, live.path, "component-data") {
            settings.merge(&root);
            linguistic_files +=
                usize::from(configuration::component(&root).as_deref() == Some(LINGUISTIC));
        }
    }
    let items = checker.extension.items().iter();
    let to_register = items
        .filter(|item| item.kind != Kind::BundleDescription)
        .count();
    checker.verdict.has_only_dictionaries = linguistic_files > 0 && linguistic_files == to_register;
    settings
}

const MALFORMED_CONFIGURATION: &Rule = &Rule {
    name: "malformed-configuration",
    summary: "An `.xcu` or `.xcs` file is not well-formed, or has the wrong root.",
    effect: "the office calls it registered, and does not apply all of it",
    fix: "correct the XML, and save it as UTF-8",
    ..Rule::WARNING
};

fn read(checker: &mut Checker, path: &str, root_name: &str) -> Option<Element> {
    let root = checker.read_xml(MALFORMED_CONFIGURATION, path, Dialect::Registry)?;
    // A profile's list of changes is also configuration data.
    let is_list = root_name == "component-data" && root.name.is(NAMESPACE, "items");
    if is_list || (root.name.is(NAMESPACE, root_name) && configuration::component(&root).is_some())
    {
        return Some(root);
    }
    let help = format!(
        "begin with `<oor:{root_name} xmlns:oor=\"{NAMESPACE}\" oor:package=\"…\" oor:name=\"…\">`"
    );
    let message =
        format!("the root of `{path}` is not `oor:{root_name}` with a package and a name");
    checker
        .report(MALFORMED_CONFIGURATION, message)
        .at(&root.at)
        .help(help);
    None
}
