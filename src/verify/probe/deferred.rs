//! Code that a component loads only when it is used. None of it is run.

use std::collections::BTreeSet;

use md5::{Digest, Md5};

use super::runtime::Runtime;
use super::{Step, Subject, Tie, Topic};
use crate::check::{DoubtfulClass, OwnImport};

const MODULES: Topic = Topic("Python module", "Python modules");

const CLASSES: Topic = Topic("Java class", "Java classes");

const NO_JAVA: &str = "no Java";

/// In bytes. Java refuses a much longer line.
const MANIFEST_LINE: usize = 70;

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let modules = subject.deferred.modules.iter();
    let classes = subject.deferred.classes.iter();
    let compiling = modules.map(|path| compiling(subject, path));
    let imports = subject.deferred.imports.iter();
    compiling
        .chain(imports.filter_map(|import| finding(subject, import)))
        .chain(classes.map(|class| loading(subject, class)))
        .collect()
}

fn compiling(subject: &Subject, path: &str) -> Step {
    Step::new(MODULES, "DoPythonTask", format!("compiling `{path}`"))
        .with(["compile", &subject.url_of(path)])
        .tied(
            Tie::None,
            subject
                .extension
                .tree
                .file(path)
                .map_or(0, |file| file.size / 5000)
                + 5,
        )
        .needing([Runtime::Python])
}

/// Another module of that name does no harm as long as it has all that the code uses.
fn finding(subject: &Subject, import: &OwnImport) -> Option<Step> {
    let OwnImport {
        module,
        path,
        user,
        names,
    } = import;
    let text = subject.extension.text(user)?;
    let words = text.split(|it: char| !it.is_alphanumeric() && !"_.".contains(it));
    let used = words.filter_map(|word| {
        word.strip_prefix(module)?
            .strip_prefix('.')?
            .split('.')
            .next()
    });
    let used = BTreeSet::from_iter(used.chain(names.iter().map(String::as_str)));
    used.first()?;
    let step = Step::new(
        MODULES,
        "DoPythonTask",
        format!("importing `{path}` in `{user}`"),
    )
    .with(["find", &subject.url_of(path), module])
    .with(used)
    .counting(0);
    Some(step.needing([Runtime::Python]))
}

/// Java's loader loads the class that a jar's manifest names. So it gets a jar that names this one,
/// with the component on its class path.
fn loading(subject: &Subject, class: &DoubtfulClass) -> Step {
    let DoubtfulClass {
        name,
        jar,
        likely_cause,
    } = class;
    let manifest = [
        "Manifest-Version: 1.0".to_owned(),
        format!("RegistrationClassName: {name}"),
        format!("Class-Path: {}", subject.url_of(jar)),
    ];
    let cause = likely_cause.as_ref().map(|cause| format!("; {cause}"));
    // Java remembers each jar by its URL.
    let hash = u128::from_be_bytes(Md5::digest(manifest.concat()).into());
    let doing = format!("loading the class `{name}` for `{jar}`");
    Step::new(CLASSES, "LoadJavaClass", doing)
        .with([
            format!("{hash:x}.jar"),
            manifest.iter().map(|line| folded(line)).collect(),
        ])
        .needing([Runtime::Java])
        .judged_by(move |reply, notes| {
            if reply.answer.as_deref() == Ok(NO_JAVA) {
                notes.untried("the office has no Java");
            } else if let Err(words) = &reply.answer
                && did_not_load(words)
            {
                notes.failed(&format!("{words}{}", cause.as_deref().unwrap_or_default()));
            }
        })
}

/// A sound class is refused too, when the loader has searched its methods and found no component.
fn did_not_load(words: &str) -> bool {
    const SIGNS: [&str; 4] = [
        "ClassNotFoundException",
        "NoClassDefFoundError",
        "ClassFormatError",
        "UnsupportedClassVersionError",
    ];
    SIGNS.iter().any(|sign| words.contains(sign)) && !words.contains("getDeclaredMethods")
}

fn folded(mut line: &str) -> String {
    let mut text = String::new();
    while line.len() > MANIFEST_LINE {
        let (head, rest) = line.split_at(line.floor_char_boundary(MANIFEST_LINE));
        text += &format!("{head}\n ");
        line = rest;
    }
    format!("{text}{line}\n")
}
