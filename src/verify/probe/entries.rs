//! Whether the entries of menus and toolbars are there.

use std::collections::HashSet;

use indexmap::IndexMap;
use indexmap::map::Entry::{Occupied, Vacant};

use super::application::{self, Applications, Offer, SOME_LACKING};
use super::{Step, Subject, Topic};
use crate::diagnostic::Harm;
use crate::extension::declared::ORIGIN;
use crate::extension::declared::menus::{self, Merge, Purpose, Toolbar};
use crate::extension::settings::Value;
use crate::target::inventory::{Stock, Supplied};

const MENU_ENTRIES: Topic = Topic("menu entry", "menu entries");

const BUTTONS: Topic = Topic("toolbar button", "toolbar buttons");

/// The one that every application has.
const COMMON_TOOLBAR: &str = "standardbar";

#[derive(Clone, PartialEq, Eq, Hash)]
enum Bar {
    Menu,
    /// By the name of its resource.
    Toolbar(String),
}

/// Extensions give one entry at several points, each for some versions of the office. So all
/// entries of a bar that have one URL count as one.
struct Entry<'a> {
    bar: Bar,
    declared: &'a menus::Entry<'a>,
    url: Option<&'a Value>,
    /// By one of which it is known. None if the office or the extension's code may choose its label.
    labels: Option<Vec<String>>,
    applications: Applications,
}

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let (entries, stock) = (entries(subject), Stock::of(subject.target));
    let in_menus = entries.iter().filter(|entry| entry.bar == Bar::Menu);
    let in_menus = HashSet::<&str>::from_iter(in_menus.filter_map(Entry::address));
    let speaks_english = entries
        .iter()
        .any(|entry| entry.declared.fallback_title().is_some());
    let step = |entry: &Entry| {
        let is_foreign =
            entry.declared.titles().next().is_some() && entry.declared.fallback_title().is_none();
        let is_spare = match entry.address() {
            Some(url) => entry.bar != Bar::Menu && in_menus.contains(url),
            None => entries.iter().any(|other| other.url.is_some()),
        };
        let is_untitled = entry.bar == Bar::Menu && entry.declared.titles().next().is_none();
        let is_dispensable = is_spare || is_untitled || (is_foreign && speaks_english);
        entry.step(harm(is_dispensable), stock)
    };
    let mut steps = Vec::from_iter(entries.iter().map(step));
    steps.extend(toolbars_without_buttons(
        subject,
        harm(!in_menus.is_empty()),
    ));
    steps
}

/// An extension still works without a button whose command a menu has, without a heading among its
/// commands, without a menu entry that was given no title to show, and without the few entries that
/// were not translated into English.
fn harm(is_dispensable: bool) -> Harm {
    match is_dispensable {
        true => Harm::Partial,
        false => Harm::Fatal,
    }
}

fn expecting_it(step: Step, harm: Harm, may_be_elsewhere: bool) -> Step {
    step.judged_by(move |reply, notes| {
        if may_be_elsewhere && reply.answer.as_deref() == Ok(SOME_LACKING) {
            application::lacking(notes);
        } else if let Some(finding) = application::judge(reply, notes, "the office leaves it out") {
            finding.harm(harm);
        }
    })
}

/// Those that have them only where Apache OpenOffice looks, unless LibreOffice has another toolbar.
fn toolbars_without_buttons(subject: &Subject, harm: Harm) -> Vec<Step> {
    if subject.declared.menus.has_buttons() {
        return Vec::new();
    }
    let all = Applications::all(Stock::of(subject.target));
    let step = |bar: &Toolbar| {
        let doing = format!("finding the toolbar `{}`", bar.node.name);
        let step = Step::new(BUTTONS, "FindToolbarButton", doing).at(&bar.node.at);
        expecting_it(step.with([all.argument(), bar.resource()]), harm, false)
    };
    let bars = subject.declared.menus.toolbars.iter();
    let filled = bars.filter(|bar| bar.node.at.file_text().contains("ToolBarItems"));
    filled.map(step).collect()
}

pub(crate) fn commands<'a>(subject: &'a Subject) -> impl Iterator<Item = Offer<'a>> {
    entries(subject).into_iter().filter_map(|entry| {
        Some(Offer {
            url: entry.url?,
            applications: entry.applications,
        })
    })
}

fn entries<'a>(subject: &'a Subject) -> Vec<Entry<'a>> {
    let (menus, stock) = (&subject.declared.menus, Stock::of(subject.target));
    let all = Applications::all(stock);
    let mut found = Entries::default();
    found.add(&Bar::Menu, &menus.entries, &all);
    found.add(&Bar::Menu, &menus.in_menu_bar, &all);
    for bar in &menus.toolbars {
        found.add(&Bar::Toolbar(bar.resource()), &bar.buttons, &all);
    }
    for merge in &menus.merges {
        let applications = all.within(merge.context);
        let (bar, applications) = match merge.bar {
            menus::Bar::Menu => (Bar::Menu, with_the_point(applications, merge, stock)),
            menus::Bar::Toolbar => (Bar::Toolbar(merge.toolbar_name().into()), applications),
        };
        found.add(&bar, &merge.entries, &applications);
    }
    found.0.into_values().collect()
}

/// A merge point that only some applications have says for which the entries are meant.
fn with_the_point(applications: Applications, merge: &Merge, stock: Stock) -> Applications {
    let having = applications.only(|it| stock.has(Supplied::Menu, &merge.point_in(it.folder)));
    match having.is_empty() || merge.fallback == "AddPath" {
        true => applications,
        false => having,
    }
}

/// By bar and URL. One that has no URL stands alone, under its number.
#[derive(Default)]
struct Entries<'a>(IndexMap<(Bar, Result<&'a str, usize>), Entry<'a>>);

impl<'a> Entries<'a> {
    fn add(&mut self, bar: &Bar, all: &'a [menus::Entry], above: &Applications) {
        for declared in all {
            let applications = above.within(declared.context);
            let url = match &declared.purpose {
                Purpose::Command(url) => Some(*url),
                Purpose::Heading => None,
                Purpose::Menu(submenu) => {
                    self.add(bar, submenu, &applications);
                    continue;
                }
                Purpose::EmptyMenu | Purpose::Decoration => continue,
            };
            self.put(Entry {
                bar: bar.clone(),
                declared,
                url,
                labels: labels(declared),
                applications,
            });
        }
    }

    fn put(&mut self, entry: Entry<'a>) {
        let key = (entry.bar.clone(), entry.address().ok_or(self.0.len()));
        let first = match self.0.entry(key) {
            Occupied(place) => place.into_mut(),
            Vacant(place) => {
                place.insert(entry);
                return;
            }
        };
        first.applications.add(&entry.applications);
        first.labels = (first.labels.take().zip(entry.labels)).map(|(a, b)| [a, b].concat());
    }
}

fn labels(entry: &menus::Entry) -> Option<Vec<String>> {
    let node = entry.node;
    let mut labels = Vec::from_iter(entry.titles().map(|title| title.text.clone()));
    let is_plain = matches!(node.text("ControlType"), "" | "ImageButton");
    let is_fixed = is_plain && !labels.iter().any(|label| label.contains('%'));
    // An entry with no title must not be taken for another that has its URL.
    if labels.is_empty() {
        labels.push(node.name.clone());
    }
    is_fixed.then_some(labels)
}

impl<'a> Entry<'a> {
    fn address(&self) -> Option<&'a str> {
        Some(&self.url?.text)
    }

    fn step(&self, harm: Harm, stock: Stock) -> Step {
        let title = (self.declared.fallback_title()).or(self.declared.titles().next());
        let name = title.map_or(&self.declared.node.name, |title| &title.text);
        let finding = |topic: Topic, call| {
            let doing = format!("finding the {} `{}`", topic.0, name.replace('~', "").trim());
            Step::new(topic, call, doing)
                .with([self.applications.argument()])
                .at(&self.declared.node.at)
        };
        let step = match &self.bar {
            Bar::Menu => finding(MENU_ENTRIES, "FindMenuEntry").with([self.end_of_url()]),
            Bar::Toolbar(toolbar) => finding(BUTTONS, "FindToolbarButton").with([toolbar]),
        };
        // A toolbar of the office may belong to just the application that is lacking.
        let may_be_elsewhere = matches!(&self.bar, Bar::Toolbar(name)
            if name != COMMON_TOOLBAR && stock.has(Supplied::Toolbar, name));
        expecting_it(
            step.with(self.labels.iter().flatten()),
            harm,
            may_be_elsewhere,
        )
    }

    /// The office puts a folder's URL in the place of `%origin%`. A whole URL begins a line.
    fn end_of_url(&self) -> String {
        let whole = |url: &str| match url.rsplit_once(ORIGIN) {
            Some((_, end)) => end.to_owned(),
            None => format!("\n{url}"),
        };
        self.address().map(whole).unwrap_or_default()
    }
}
