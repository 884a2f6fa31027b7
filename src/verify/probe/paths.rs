//! Folders that an extension adds to the office's paths, the AutoText in them, and templates.

use std::collections::BTreeMap;

use super::origin::Origin;
use super::{Notes, Step, Subject, Tie, Topic};
use crate::base::suggest;
use crate::check::references::content::package::has_password;
use crate::check::references::content::word_lists::is_declared_dictionary;
use crate::extension::declared::paths::{Content, Held, application_of};
use crate::extension::declared::templates::{DefaultTemplate, Place};
use crate::extension::settings::Node;
use crate::extension::{has_suffix, url};
use crate::source::{file_name, parent};
use crate::target::registry::Registry;

const PATHS: Topic = Topic("path", "paths");

const AUTOTEXT: Topic = Topic("AutoText group", "AutoText groups");

const TEMPLATES: Topic = Topic("template", "templates");

const WORD_LISTS: Topic = Topic("word list", "word lists");

const COMPONENT: &str = "org.openoffice.Office.Paths";

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let (mut steps, tree) = (Vec::new(), &subject.extension.tree);
    let mut templates = BTreeMap::new();
    for path in &subject.declared.paths {
        let name = meant(&path.node.name);
        let is_leftover = path.is_leftover(&subject.declared.paths, tree);
        for folder in &path.folders {
            let files = Content::of_path(name).map(|content| files_of(subject, folder, content));
            let files = files.unwrap_or_default();
            steps.push(folder_step(subject, name, folder, &files, is_leftover));
            if name == "AutoText" {
                steps.extend(files.iter().map(|file| autotext_step(file).at(&folder.at)));
            }
        }
        if path.content == Some(Content::Dictionary) {
            let lists = path.files(tree).into_iter().filter(|(file, _)| {
                !is_declared_dictionary(subject.settings, tree, file_name(file))
            });
            steps.extend(lists.map(|(file, folder)| word_list_step(subject, file).at(&folder.at)));
        }
        if path.content == Some(Content::Template) {
            let files = path.files(tree).into_iter();
            templates.extend(files.map(|(file, folder)| (file.to_owned(), &folder.at)));
        }
    }
    for default in &subject.declared.default_templates {
        match default.place(subject.extension) {
            // Where `verify` lays the extension out, this URL does not lead to it.
            Place::Bundled(file) if tree.file(&file).is_some() => {
                templates.insert(file, &default.url.at);
            }
            Place::Bundled(_) | Place::Outside => {}
            Place::Origin(_) | Place::Own(_) | Place::NoUrl => steps.push(default_step(default)),
        }
    }
    steps.extend(
        templates
            .iter()
            .map(|(file, at)| template_step(subject, file).at(at)),
    );
    steps
}

/// The office makes a path of any name, and reads only its own.
fn meant(name: &str) -> &str {
    let component = Registry::of_all_versions().component(COMPONENT);
    let own = component.and_then(|one| one.stock.members.get("Paths"));
    let others = own.filter(|paths| !paths.members.contains_key(name));
    let names = others.into_iter().flat_map(|paths| paths.members.keys());
    suggest::near_miss(name, names.map(String::as_str)).unwrap_or(name)
}

fn folder_step(
    subject: &Subject,
    path: &str,
    folder: &Node,
    files: &[&str],
    is_leftover: bool,
) -> Step {
    let written = folder.name.as_str();
    let is_outside = url::is_absolute(written) || written.starts_with("$(");
    let theme = files.iter().find(|file| has_suffix(file, ".thm"));
    let needed = match (written.split_once("$("), theme) {
        // It may be there only on the users' machines.
        _ if is_outside => String::new(),
        _ if is_leftover => String::new(),
        // What a variable such as `$(vlang)` leads to need not be there for each language.
        (Some((start, _)), _) => parent(start).to_owned(),
        (None, Some(theme)) if path == "Gallery" => {
            format!("{written}/{}", url::encode(url::encode(file_name(theme))))
        }
        (None, _) => written.to_owned(),
    };
    let origin = Origin::of(subject, folder.at.path());
    Step::new(
        PATHS,
        "HoldsFolder",
        format!("finding the folder `{written}`"),
    )
    .with([
        path.to_owned(),
        origin.expand(written),
        origin.expand(&needed),
    ])
    .at(&folder.at)
}

/// Those that the office should find. If there are none, those that lie too deep.
fn files_of<'a>(subject: &Subject<'a>, folder: &Node, content: Content) -> Vec<&'a str> {
    let Held { found, too_deep } = Held::by(folder, content, &subject.extension.tree);
    match found.is_empty() {
        // Which language the office has is not known here.
        _ if folder.name.contains("$(") => Vec::new(),
        true => too_deep,
        false => found,
    }
}

fn word_list_step(subject: &Subject, file: &str) -> Step {
    let is_up_to_its_code = !subject.runtimes.is_empty()
        || subject
            .extension
            .scripts()
            .is_some_and(|code| code.contains("DictionaryList"));
    let step = Step::new(
        WORD_LISTS,
        "UseWordList",
        format!("using the word list `{file}`"),
    );
    (step.with([file_name(file), &subject.url_of(file)])).when_answered(move |answer, notes| {
        match answer {
            "" => {}
            _ if is_up_to_its_code => {
                notes.untried("it is off, and the extension's code may switch it on")
            }
            _ => _ = notes
                .failed("it is not active, so its words are marked as wrong")
                .help(
                    "name it in `ActiveDictionaries`, which only one extension of a set can give",
                ),
        }
    })
}

fn template_step(subject: &Subject, file: &str) -> Step {
    let doing = format!("opening the template `{file}`");
    if has_password(&subject.extension.tree, file) {
        let step = Step::new(TEMPLATES, "OpenTemplate", doing).with(["", ""]);
        return step.judged_by(|_, notes| notes.untried("it has a password"));
    }
    let application = application_of(file).unwrap_or_default();
    let step = Step::new(TEMPLATES, "OpenTemplate", doing);
    (step.with([application, &subject.url_of(file)]))
        .tied(Tie::None, 100)
        .when_answered(needs_application)
}

fn default_step(default: &DefaultTemplate) -> Step {
    let doing = format!("making a new document from `{}`", default.url.text.trim());
    let step = Step::new(TEMPLATES, "UseDefaultTemplate", doing).at(&default.url.at);
    (step.with([&default.factory.name])).when_answered(needs_application)
}

fn needs_application(answer: &str, notes: &mut Notes) {
    if answer.is_empty() {
        notes.untried("the office lacks its application");
    }
}

fn autotext_step(file: &str) -> Step {
    let group = file_name(file)
        .rsplit_once('.')
        .map_or(file, |(stem, _)| stem);
    Step::new(
        AUTOTEXT,
        "CountAutoText",
        format!("opening the AutoText of `{file}`"),
    )
    .with([group])
    .when_answered(|count, notes| match count {
        "" => notes.untried("the office has no Writer"),
        "0" => _ = notes.failed("the office finds no entry in it"),
        _ => {}
    })
}
