//! Whether the office lists an extension, and has registered each entry of its manifest.

use std::collections::{BTreeMap, HashSet};

use super::runtime::Runtime;
use super::{Notes, Reply, Step, Subject, Topic, scripts};
use crate::diagnostic::{Harm, Rule};
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::url;
use crate::source::Tree;

pub(crate) const NOT_REGISTERED: &Rule = &Rule {
    name: "not-registered",
    summary: "Under `verify`, the office did not list the extension, or did not register an entry of its manifest. An entry that names no file, beside others that work, is a warning.",
    effect: "users would not get it",
    fix: "fix the other findings",
    ..Rule::ERROR
};

const ENTRIES: Topic = Topic("manifest entry", "manifest entries");

/// If it fails, the office has nothing else of the extension to try.
pub(crate) fn listing(subject: &Subject) -> Step {
    ask(subject).counting(0).judged_by(|reply, notes| {
        if let Err(words) = &reply.answer {
            notes.report(NOT_REGISTERED, words);
        }
    })
}

/// A step for each entry whose failure the office can explain, and one for the others of each
/// runtime, since the office may lack one.
pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let items = subject.items();
    let items = Vec::from_iter(
        items.filter(|item| item.kind != Kind::BundleDescription && !item.is_adapted),
    );
    let is_there = |item: &Item| {
        let path = item.path.as_deref();
        path.is_some_and(|path| subject.extension.tree.contains(path))
    };
    let has_any_file = items.iter().any(|item| is_there(item));
    let (mut explained, mut others) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for item in items {
        if let Some(step) = explaining(subject, item) {
            explained.push(step);
            continue;
        }
        let runtime = match item.kind {
            Kind::Scripts => scripts::runtime(subject, item),
            kind => Runtime::of_item(kind),
        };
        others.entry(runtime).or_default().push(Entry {
            item: item.clone(),
            harm: match has_any_file && !is_there(item) {
                true => Harm::Partial,
                false => Harm::Fatal,
            },
        });
    }
    let step = |(runtime, entries): (Option<Runtime>, Vec<Entry>)| {
        let home = subject.home.clone();
        ask(subject)
            .counting(entries.len())
            .needing(runtime)
            .judged_by(move |reply, notes| judge(&entries, &home, reply, notes))
    };
    others.into_iter().map(step).chain(explained).collect()
}

/// Of a component that the office runs to ask what it holds.
pub(crate) fn loader(item: &Item) -> Option<&'static str> {
    match item.kind {
        Kind::PythonComponent => Some("com.sun.star.loader.Python"),
        Kind::JavaComponent => Some("com.sun.star.loader.Java2"),
        Kind::NativeComponent => Some("com.sun.star.loader.SharedLibrary"),
        _ => None,
    }
}

/// The office keeps quiet about why a file does not register, so the step loads it once more.
fn explaining(subject: &Subject, item: &Item) -> Option<Step> {
    let call = match item.kind {
        Kind::RdbTypes => "ExplainTypeLibrary",
        _ => loader(item).and(Some("ExplainComponent"))?,
    };
    let (url, path) = (item.url.clone(), item.path.as_deref()?);
    subject.extension.tree.file(path)?;
    let step = Step::new(ENTRIES, call, format!("registering `{url}`"))
        .with([subject.home.clone(), subject.url_of(path)])
        .with(loader(item))
        .at(&item.at)
        .needing(Runtime::of_item(item.kind));
    Some(step.judged_by(move |reply, notes| {
        if let Err(words) = &reply.answer {
            let message = format!("the office did not register `{url}`: {words}");
            notes.report(NOT_REGISTERED, message);
        }
    }))
}

fn ask(subject: &Subject) -> Step {
    Step::new(ENTRIES, "AreRegistered", "listing the extension").with([&subject.home])
}

struct Entry {
    item: Item,
    /// If it is not registered.
    harm: Harm,
}

fn judge(entries: &[Entry], home: &str, reply: &Reply, notes: &mut Notes) {
    let urls = reply.answer.as_deref().unwrap_or_default().lines();
    let home = url::decode(home);
    let inner = |url: &str| Tree::join("", url::decode(url).strip_prefix(&home)?);
    let registered = HashSet::<String>::from_iter(urls.filter_map(inner));
    for Entry { item, harm } in entries {
        if !(item.path.as_ref()).is_some_and(|path| registered.contains(path)) {
            let message = format!("the office did not register `{}`", item.url);
            notes
                .report(NOT_REGISTERED, message)
                .at(&item.at)
                .harm(*harm);
        }
    }
}
