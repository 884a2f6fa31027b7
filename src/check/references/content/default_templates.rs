//! The template from which an application makes each new document.

use super::super::resolver::Resolver;
use super::{File, templates};
use crate::check::Offered;
use crate::diagnostic::{Harm, Rule};
use crate::extension::declared::paths::Content;
use crate::extension::declared::templates::{DefaultTemplate, Place};
use crate::extension::url;
use crate::source::file_name;
use crate::target::Behaviour;

pub(crate) const DEFAULT_TEMPLATE: &Rule = &Rule {
    name: "default-template",
    summary: "An `ooSetupFactoryTemplateFile` is no URL, does not lead to the extension's template, or has a `%origin%` that the target does not expand there. A `file:` URL of a template that the extension does not carry is a note.",
    effect: "a new document is blank, and the office says nothing",
    fix: "write `vnd.sun.star.extension://<identifier>/<path>`",
    ..Rule::WARNING
};

pub(super) fn check(resolver: &mut Resolver) {
    let files = resolver.checker.tree.files().map(|(path, _)| &**path);
    let carried = Vec::from_iter(files.filter(|path| Content::Template.includes(path)));
    for path in &carried {
        resolver.checker.offer(Offered::Setting, &offered_as(path));
    }
    for template in &resolver.declared.default_templates {
        if resolver.checker.meter("").work(64 * carried.len()).is_ok() {
            judge(resolver, template, &carried);
        }
    }
}

fn offered_as(path: &str) -> String {
    format!("template {path}")
}

fn judge(resolver: &mut Resolver, template: &DefaultTemplate, carried: &[&str]) {
    let (extension, text, at) = (
        resolver.checker.extension,
        &template.url.text,
        &template.url.at,
    );
    let name = url::decode(text.trim().rsplit(['/', '\\']).next().unwrap_or_default());
    let namesake = (carried.iter()).find(|path| file_name(path).eq_ignore_ascii_case(&name));
    let place = template.place(extension);
    let own = match &place {
        Place::Origin(path) | Place::Own(path) | Place::Bundled(path) => Some(path.as_str()),
        Place::Outside | Place::NoUrl => None,
    };
    let own = own.filter(|path| extension.tree.file(path).is_some());
    if let Some(file) = own.and_then(|path| File::read(resolver.checker, path, at)) {
        templates::template(resolver.checker, file);
    }
    let is_copied = namesake.is_some() && text.starts_with("$(") && resolver.code_may_name(&name);
    let checker = &mut *resolver.checker;
    let expands = |office: &Behaviour| office.expands_default_template;
    let is_unexpanded = own.is_some()
        && (matches!(place, Place::Origin(_)) || text.starts_with("vnd.sun.star.expand:"))
        && !checker.relies_on(expands);
    let finding = match &place {
        _ if is_unexpanded => {
            let message =
                format!("an office before LibreOffice 25.2 does not expand `{text}` here");
            Some(checker.report(DEFAULT_TEMPLATE, message))
        }
        Place::NoUrl => {
            let message = format!("`{}` is no URL", text.escape_debug());
            Some(checker.report(DEFAULT_TEMPLATE, message))
        }
        Place::Own(path) if own.is_none() => Some(checker.report(
            DEFAULT_TEMPLATE,
            format!("`{path}` is not in the extension"),
        )),
        Place::Bundled(path) if own.is_none() => {
            let message = format!("no extension has the template `{path}`");
            checker.expect(
                Offered::Setting,
                &offered_as(path),
                DEFAULT_TEMPLATE,
                message,
            )
        }
        Place::Outside if !is_copied && (namesake.is_some() || text.starts_with("file:")) => {
            let message =
                format!("`{text}` lies outside the extension, and may not be on a user's machine");
            let finding = checker.report(DEFAULT_TEMPLATE, message);
            Some(finding.harm(Harm::partial_if(namesake.is_some())))
        }
        _ => None,
    };
    if let Some(finding) = finding {
        finding.at(at);
        if let Some((identifier, path)) = extension.identifier().zip(own.or(namesake.copied())) {
            let path = url::encode(path);
            finding.help(format!(
                "write `vnd.sun.star.extension://{identifier}/{path}`"
            ));
        }
    }
}
