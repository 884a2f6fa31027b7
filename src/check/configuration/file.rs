//! What `.xcu` and `.xcs` files have in common: their XML, their root, and how reading them ends.

use crate::check::Checker;
use crate::diagnostic::{Harm, Observation, Rule};
use crate::extension::Unread;
use crate::extension::configuration::document::Document;
use crate::extension::configuration::{self, Mistake, NAMESPACE, Stop};

pub(crate) const MALFORMED_CONFIGURATION: &Rule = &Rule {
    name: "malformed-configuration",
    summary: "An `.xcu` or `.xcs` file is not well-formed, or has the wrong root.",
    effect: "the office calls it registered, and does not apply all of it",
    fix: "correct the XML, and save it as UTF-8",
    ..Rule::WARNING
};

pub(crate) const MISREAD_VALUE: &Rule = &Rule {
    name: "misread-value",
    summary: "A value is no number of its type, a list is not parted as it should be, or one value overwrites another.",
    effect: "the office takes the setting, with another value than was meant",
    fix: "write the value as its type requires",
    ..Rule::WARNING
};

/// `None` if the office applies nothing of it.
pub(crate) fn read(checker: &mut Checker, path: &str, root_name: &str) -> Option<Document> {
    let document = Document::parse(path, &checker.tree.read_to_parse(path)?);
    checker.meter(path).hold(document.bytes()).ok()?;
    match &document.xml.error {
        Some(error) if document.lacks_only_its_end() => {
            let message = format!("`{path}` lacks its last end tag, and is applied all the same");
            let finding = checker.report(MALFORMED_CONFIGURATION, message);
            finding.at(&error.at).harm(Harm::Nil);
        }
        Some(error) if error.past_limit => _ = checker.meter(path).skip(&error.message),
        Some(error) => {
            checker.report_malformed(MALFORMED_CONFIGURATION, &Unread::Malformed(error.clone()));
        }
        None => {}
    }
    let root = document.xml.root.as_ref()?;
    // A profile's list of changes is also configuration data.
    let is_list = root_name == "component-data" && root.name.is(NAMESPACE, "items");
    if is_list || (root.name.is(NAMESPACE, root_name) && configuration::component(root).is_some()) {
        return Some(document);
    }
    if is_malformed(&document) {
        return None;
    }
    let help = format!(
        "begin with `<oor:{root_name} xmlns:oor=\"{NAMESPACE}\" oor:package=\"…\" oor:name=\"…\">`"
    );
    let message = match root.name.namespace.as_deref() {
        Some(other) if other != NAMESPACE => {
            format!("the root of `{path}` is in the namespace `{other}`")
        }
        None if root.name.written.contains(':') => {
            format!("the root of `{path}` does not declare its prefix")
        }
        _ => format!("the root of `{path}` is not `oor:{root_name}` with a package and a name"),
    };
    let finding = checker.report(MALFORMED_CONFIGURATION, message);
    finding.at(&root.at).help(help);
    None
}

/// Whether its XML is reported as malformed. A lost tag moves all that follows to the wrong parent,
/// so nothing else is said of such a file.
pub(crate) fn is_malformed(document: &Document) -> bool {
    document.xml.error.is_some() && !document.lacks_only_its_end()
}

pub(crate) fn report<'c>(
    checker: &'c mut Checker,
    rule: &'static Rule,
    mistake: Mistake,
) -> &'c mut Observation {
    let finding = checker.report(rule, mistake.message);
    finding.at(&mistake.at).help(mistake.help)
}

pub(crate) fn report_stop(checker: &mut Checker, rule: &'static Rule, stop: Stop) {
    if let Stop::Refused(mistake) = stop {
        report(checker, rule, mistake);
    }
}
