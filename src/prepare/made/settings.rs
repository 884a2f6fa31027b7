//! Finds each setting of the config in the target's schemas.

use std::collections::BTreeMap;

use super::values::{Datum, Entry};
use super::xcu::{Node, Property, Value};
use super::{error, refuse};
use crate::base::error::{Refusal, Result};
use crate::base::xml::{self, Location};
use crate::base::{limits, suggest};
use crate::extension::configuration::schema::{self, Shape};
use crate::extension::configuration::{ACTIVE_WORD_LISTS, PACKAGE, Type, path, without_package};
use crate::extension::dictionary::locale;
use crate::extension::url;
use crate::target::Target;
use crate::target::inventory::{self, Supplied};
use crate::target::registry::{Fit, Registry, Stock};

/// A member that the office lacks is a slip in these, and a new one in any other set.
const CLOSED_SETS: [&str; 2] = ["Setup/Office/Factories", "Office.Paths/Paths"];

/// The filters of the usual formats, by their endings. Another extension may bring any other.
#[rustfmt::skip]
const FORMATS: [(&str, &str); 9] = [
    ("odt", "writer8"), ("docx", "MS Word 2007 XML"), ("doc", "MS Word 97"),
    ("ods", "calc8"), ("xlsx", "Calc MS Excel 2007 XML"), ("xls", "MS Excel 97"),
    ("odp", "impress8"), ("pptx", "Impress MS PowerPoint 2007 XML"), ("ppt", "MS PowerPoint 97"),
];

pub(super) struct Resolver<'a> {
    target: &'a Target,
    pub components: BTreeMap<String, Node>,
}

/// Where a path has led so far.
#[derive(Clone)]
struct Place<'a> {
    registry: &'a Registry,
    /// The component's comes first. Each says whether the office lacks it.
    names: Vec<(String, bool)>,
    shape: &'a Shape,
    /// What the office's own data has there.
    stock: Option<&'a Stock>,
    is_finalized: bool,
}

static ADDED: Shape = Shape::Property(schema::Property::ADDED);

impl<'a> Resolver<'a> {
    pub(super) fn new(target: &'a Target) -> Self {
        Self {
            target,
            components: BTreeMap::new(),
        }
    }

    pub(super) fn add(&mut self, entry: &Entry, is_locked: bool) -> Result<()> {
        let (registry, fit) = Registry::of(self.target);
        let names = names_in(entry)?;
        let known = Place::find(Registry::of_all_versions(), &names);
        let place = match (Place::find(registry, &names), known) {
            // An installation lacks the applications that are not installed, and others may have them.
            (Err(_), Ok(known))
                if fit == Fit::Installed
                    && (registry.allows(&known.path())
                        || registry.component(&known.names[0].0).is_none()) =>
            {
                known
            }
            (Err(_), Ok(known)) => {
                let version = self
                    .target
                    .version
                    .as_ref()
                    .map_or(String::new(), |it| format!(" {it}"));
                let cause = format!(
                    "{}{version} has no setting `{}`, which other versions have",
                    self.target.product.name,
                    known.shown()
                );
                return refuse(
                    &entry.at,
                    cause,
                    "remove it, or move it to a second table with the same `identifier`, whose `targets` have it",
                );
            }
            (Err(mut refusal), Err(_)) if fit == Fit::Guessed => {
                refusal.help += "\noxtpack does not know this office's settings; if it is right, name that office with --office";
                return Err(error(&entry.at, refusal));
            }
            (found, _) => found.map_err(|refusal| error(&entry.at, refusal))?,
        };
        self.fill(&place, entry, is_locked)
    }

    /// The setting replaces the office's list, so it names the office's own too, or else the user's.
    pub(super) fn activate(
        &mut self,
        lists: impl Iterator<Item = String>,
        at: &Location,
    ) -> Result<()> {
        const PATH: &str = "Office.Linguistic/General/DictionaryList/ActiveDictionaries";
        let group = (self
            .components
            .get_mut(&format!("{PACKAGE}Office.Linguistic")))
        .and_then(|root| {
            root.children
                .get_mut("General")?
                .children
                .get_mut("DictionaryList")
        });
        if let Some(given) = group.and_then(|group| group.properties.get_mut("ActiveDictionaries"))
            && let [(_, Value::List(names))] = &mut given.values[..]
        {
            let more = Vec::from_iter(lists.filter(|list| !names.contains(list)));
            names.extend(more);
            return Ok(());
        }
        let names = ACTIVE_WORD_LISTS
            .into_iter()
            .map(str::to_owned)
            .chain(lists);
        self.add(
            &Entry::new(
                PATH.into(),
                Datum::List(names.map(Datum::Text).collect()),
                at,
            ),
            false,
        )
    }

    fn fill(&mut self, place: &Place, entry: &Entry, is_locked: bool) -> Result<()> {
        let (name, at) = (place.shown(), &entry.at);
        let (kind, is_localized) = match (place.shape, &entry.datum) {
            (Shape::Property(property), _) => (property.kind, property.is_localized),
            (Shape::Unknown, _) => {
                return refuse(
                    at,
                    format!("`{name}` differs between the office's versions"),
                    "give the target an `office-version`",
                );
            }
            (_, Datum::Table(inner)) if !inner.is_empty() => {
                return inner.iter().try_for_each(|entry| {
                    let found = place.clone().follow(&names_in(entry)?);
                    self.fill(
                        &found.map_err(|refusal| error(&entry.at, refusal))?,
                        entry,
                        is_locked,
                    )
                });
            }
            _ => {
                return refuse(
                    at,
                    format!("`{name}` holds settings, and takes no value"),
                    format!("name one of them: `oxtpack settings '{name}'` lists them"),
                );
            }
        };
        if place.is_finalized {
            return refuse(
                at,
                format!("the office has locked `{name}`, so no extension can change it"),
                "remove the line",
            );
        }
        let is_added = std::ptr::eq(place.shape, &ADDED);
        let own_type = (kind == Type::ANY)
            .then(|| entry.datum.own_type())
            .flatten();
        let value = |entry: &Entry| entry.as_value(&name, own_type.unwrap_or(kind));
        let in_language = |entry: &Entry| match locale::normal(&entry.key) {
            Some(tag) => Ok((Some(tag), value(entry)?)),
            None => refuse(
                &entry.at,
                format!("`{}` is no language tag", entry.key.escape_debug()),
                "write one such as `en-US` or `de`",
            ),
        };
        let (values, operation) = match &entry.datum {
            Datum::Table(languages) if is_localized && !languages.is_empty() => (
                languages.iter().map(in_language).collect::<Result<_>>()?,
                None,
            ),
            // One value for all languages must take the place of the office's translations.
            _ => (
                vec![(None, value(entry)?)],
                (is_added || is_localized).then_some("replace"),
            ),
        };
        values
            .iter()
            .try_for_each(|(_, value)| self.check_meaning(&name, value))
            .map_err(|refusal| error(at, refusal))?;
        self.put(
            place,
            Property {
                kind: own_type,
                operation,
                is_locked,
                values,
                at: at.clone(),
            },
        )
    }

    /// The office takes any text for these, and passes over one that it cannot use.
    fn check_meaning(&self, name: &str, value: &Value) -> Result<(), Refusal> {
        let stock = inventory::Stock::of(self.target);
        let is_path = |item: &&String| {
            !item.contains(":/") && !item.starts_with("$(") || item.find(':') == Some(1)
        };
        match (name.rsplit('/').next(), value) {
            (Some("SecureURL"), Value::List(items))
                if let Some(path) = items.iter().find(is_path) =>
            {
                let url = url::encode(path.replace('\\', "/")).replace("%3A", ":");
                let url = if url.starts_with("//") {
                    url
                } else {
                    format!("///{}", url.trim_start_matches('/'))
                };
                Err(Refusal::new(
                    format!("the trusted location `{}` is no URL", path.escape_debug()),
                    format!("write `file:{url}`"),
                ))
            }
            (Some("ooSetupFactoryDefaultFilter"), Value::One(filter))
                if !stock.has(Supplied::Filter, filter)
                    && FORMATS.iter().all(|it| it.1 != filter) =>
            {
                let by_ending = FORMATS
                    .iter()
                    .find(|it| filter.trim_start_matches('.').eq_ignore_ascii_case(it.0));
                let meant = by_ending
                    .map(|it| it.1)
                    .or_else(|| suggest::nearest(filter, FORMATS.map(|it| it.1)));
                meant.map_or(Ok(()), |meant| {
                    Err(Refusal::new(
                        format!("the office has no filter `{}`", filter.escape_debug()),
                        format!("did you mean `{meant}`?"),
                    ))
                })
            }
            _ => Ok(()),
        }
    }

    /// A later table wins over an earlier one.
    fn put(&mut self, place: &Place, property: Property) -> Result<()> {
        let (at, [(component, _), nodes @ .., (name, _)]) = (property.at.clone(), &place.names[..])
        else {
            return Ok(());
        };
        let mut node = self
            .components
            .entry(component.clone())
            .or_insert_with(|| Node::new(&at));
        for (name, is_new) in nodes {
            node = node.child(name, &at);
            node.is_new = *is_new;
        }
        let is_locked = property.is_locked;
        match node.properties.insert(name.clone(), property) {
            Some(earlier) if earlier.is_locked != is_locked => {
                let cause = format!(
                    "`{}` is both a default and locked: see also line {}",
                    place.shown(),
                    earlier.at.line()
                );
                refuse(&at, cause, "give it once")
            }
            _ => Ok(()),
        }
    }
}

/// It may be written as the office's documentation and its profiles write it, too.
fn names_in(Entry { key, at, .. }: &Entry) -> Result<Vec<String>> {
    let names = path::names(&format!("/{}", key.trim().trim_start_matches('/')));
    let is_plain = key.len() <= limits::VALUE_BYTES && key.chars().all(xml::is_legal);
    match names.filter(|names| is_plain && !names.is_empty() && !names.contains(&String::new())) {
        Some(names) => Ok(names),
        None => refuse(
            at,
            format!(
                "`{}` is no path of a setting",
                limits::abridged(key.escape_debug().to_string())
            ),
            "part its names with `/`, and write one that holds a `/` as `['a/b']`",
        ),
    }
}

impl<'a> Place<'a> {
    fn find(registry: &'a Registry, names: &[String]) -> Result<Self, Refusal> {
        let (first, rest) = names
            .split_first()
            .map_or(("", names), |(first, rest)| (first, rest));
        let found = [format!("{PACKAGE}{first}"), first.to_owned()]
            .into_iter()
            .find_map(|name| {
                let component = registry.component(&name)?;
                Some(Self {
                    registry,
                    shape: component.schema.root.as_ref()?,
                    stock: Some(&component.stock),
                    is_finalized: component.stock.is_finalized,
                    names: vec![(name, false)],
                })
            });
        let unknown = || {
            let short = without_package(first);
            let all = || registry.component_names().map(without_package);
            let near = all()
                .find(|name| name.strip_prefix("Office.") == Some(short))
                .or_else(|| suggest::nearest(short, all()).filter(|_| short != "Office"));
            let help = near.map_or(
                "put the whole path in quotes, as `oxtpack settings` prints it".into(),
                |near| format!("did you mean `{near}`?"),
            );
            Refusal::new(
                format!("the office has no settings `{}`", first.escape_debug()),
                help,
            )
        };
        found.ok_or_else(unknown)?.follow(rest)
    }

    fn follow(mut self, mut names: &[String]) -> Result<Self, Refusal> {
        while !names.is_empty() {
            // The office's own members are known with their slashes.
            let is_member = |count: &usize| {
                self.stock
                    .is_some_and(|it| it.members.contains_key(&names[..*count].join("/")))
            };
            let (name, rest) =
                names.split_at((2..=names.len().min(8)).find(is_member).unwrap_or(1));
            (self, names) = (self.enter(&name.join("/"))?, rest);
        }
        Ok(self)
    }

    fn enter(mut self, name: &str) -> Result<Self, Refusal> {
        let stock = self.stock.and_then(|it| it.members.get(name));
        let lacks = |known: Vec<&str>| {
            let mut refusal = suggest::unknown("setting", name, known);
            refusal.cause = format!("`{}` has no `{}`", self.shown(), name.escape_debug());
            refusal
        };
        let members = || {
            Vec::from_iter(
                self.stock
                    .iter()
                    .flat_map(|it| it.members.keys().map(String::as_str)),
            )
        };
        let (shape, is_new) = match self.shape {
            Shape::Group { members, .. } if let Some(member) = members.get(name) => {
                (&**member, false)
            }
            Shape::Group {
                members,
                is_extensible: true,
            } if suggest::near_miss(name, members.keys().map(String::as_str)).is_none() => {
                (&ADDED, false)
            }
            Shape::Group { members, .. } => {
                return Err(lacks(members.keys().map(String::as_str).collect()));
            }
            Shape::Set { .. } if stock.is_none() && self.is_slip(name, &members()) => {
                return Err(lacks(members()));
            }
            Shape::Set { template, .. } => (
                self.registry.template(template).unwrap_or(&Shape::Unknown),
                stock.is_none(),
            ),
            Shape::Unknown => (self.shape, false),
            Shape::Property(_) => {
                return Err(Refusal::new(
                    format!("`{}` is a setting, and holds none", self.shown()),
                    "end the path there; give translations as `{ en-US = \"…\", de = \"…\" }`",
                ));
            }
        };
        self.names.push((name.to_owned(), is_new));
        self.is_finalized |= stock.is_some_and(|it| it.is_finalized);
        Ok(Self {
            shape,
            stock,
            ..self
        })
    }

    /// Whether a new member of this set was meant to be one of the office's.
    fn is_slip(&self, name: &str, members: &[&str]) -> bool {
        let is_service = name.starts_with("com.sun.star.");
        CLOSED_SETS.contains(&&*self.shown())
            || members
                .iter()
                .any(|member| member.eq_ignore_ascii_case(name))
            || (is_service && suggest::near_miss(name, members.iter().copied()).is_some())
    }

    fn path(&self) -> Vec<String> {
        self.names.iter().map(|(name, _)| name.clone()).collect()
    }

    fn shown(&self) -> String {
        without_package(&self.path().join("/")).to_owned()
    }
}
