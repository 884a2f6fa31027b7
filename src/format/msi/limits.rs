//! What an installer cannot hold, or holds only in an unsupported way.

use super::cabinet;
use super::code_page::CodePage;
use super::database::LONGEST_STRING;
use super::files::MOST_COMPONENTS;
use super::names::LONGEST_NAME;
use super::product::manufacturer;
use crate::base::error::{Error, Result};
use crate::diagnostic::{Findings, Rule};
use crate::format::backend::UNPACKAGEABLE;
use crate::plan::installer::Product;
use crate::plan::{Node, Plan, Planned};
use crate::source::file_name;

pub(crate) const MSI_CODE_PAGE: &Rule = &Rule {
    name: "msi-code-page",
    summary: "No single Windows code page holds all names and titles of an `.msi`, so it is written in UTF-8.",
    effect: "the Windows Installer does not officially support UTF-8, and may show such text wrongly",
    fix: "keep the file names, titles, groups, `summary` and `vendor` of one installer to one script",
    ..Rule::WARNING
};

pub(crate) fn check(plan: &Plan, findings: &mut Findings) -> Result<()> {
    plan.check_nodes(UNPACKAGEABLE, findings, file_fault);
    check_folders(plan, findings);
    plan.check_variable_names(findings);
    let product = plan.product();
    let (marks, mut texts) = (product.marks(), texts(&product));
    texts.extend(marks[0].values.iter().map(|value| value.text.as_str()));
    if let Some(text) = texts.iter().find(|text| text.len() > LONGEST_STRING) {
        let start = &text[..text.floor_char_boundary(40)];
        let message = format!("an installer cannot hold the text that begins `{start}`");
        return Err(Error::usage(
            message,
            format!("keep it to {LONGEST_STRING} bytes"),
        ));
    }
    let names = plan.nodes().map(|node| file_name(&node.path));
    if let Err(text) = CodePage::narrowest(texts.into_iter().chain(names)) {
        report_text(text, plan, findings);
    }
    Ok(())
}

fn file_fault(node: &Node) -> Option<String> {
    let cause = if file_name(&node.path).encode_utf16().count() > LONGEST_NAME {
        format!("whose name has over {LONGEST_NAME} characters")
    } else if node.size() > cabinet::MOST_BYTES {
        format!("which has over {} MiB", cabinet::MOST_BYTES >> 20)
    } else {
        return None;
    };
    Some(format!("an installer cannot hold `{}`, {cause}", node.path))
}

/// Each folder can need a component, and so do each extension's receipt and its mark.
fn check_folders(plan: &Plan, findings: &mut Findings) {
    let mut components = 0;
    for planned in &plan.extensions {
        components += 2 + planned
            .nodes
            .iter()
            .filter(|node| node.content.is_none())
            .count();
        if components > MOST_COMPONENTS {
            let message =
                format!("an installer cannot hold over {MOST_COMPONENTS} folders and extensions");
            let finding = findings.add(UNPACKAGEABLE, &planned.source, message);
            finding.help("build several installers, each with its own `name`");
            return;
        }
    }
}

/// All that the user wrote, but for the names of files.
fn texts<'a>(product: &'a Product) -> Vec<&'a str> {
    let mut texts = vec![&product.metadata.summary, manufacturer(product)];
    texts.extend(product.metadata.url.as_deref());
    for feature in &product.features {
        texts.extend(feature.group().map(|(_, title)| title));
        texts.extend(feature.members().iter().map(|member| member.title));
    }
    texts
}

fn report_text(text: &str, plan: &Plan, findings: &mut Findings) {
    let has_it = |planned: &&Planned| {
        planned.about.title == text
            || (planned.nodes.iter()).any(|node| file_name(&node.path) == text)
    };
    let message = match CodePage::narrowest([text]) {
        Ok(_) => format!("no code page holds `{text}` together with the installer's other text"),
        Err(_) => format!("no code page holds `{text}`"),
    };
    if let Some(planned) = plan
        .extensions
        .iter()
        .find(has_it)
        .or(plan.extensions.first())
    {
        findings.add(MSI_CODE_PAGE, &planned.source, message);
    }
}
