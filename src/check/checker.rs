//! What the rules share while they go through one extension.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use super::lookup::{Headers, Suffixed};
use super::offers::Expectation;
use super::set::{Claim, Claimed};
use super::{Need, Offered, Verdict};
use crate::base::limits;
use crate::base::xml::{Dialect, Element, Location};
use crate::diagnostic::{LIMIT_EXCEEDED, Meter, Observation, Rule};
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::version::Version;
use crate::extension::{Extension, Unread, read_xml, url};
use crate::source::Tree;
use crate::target::{Behaviour, PlatformSet, System, Target};

pub(crate) struct Checker<'a> {
    pub extension: &'a Extension,
    pub tree: &'a Tree,
    pub target: &'a Target,
    /// Where the office takes the extension.
    pub platforms: PlatformSet,
    live: Vec<Live<'a>>,
    /// Of all entries of the manifest, live or not.
    pub kinds: HashSet<Kind>,
    pub python_files: Suffixed<'a>,
    pub headers: Headers,
    /// An `.xcs` file seems to be left out of the manifest by mistake.
    pub has_forgotten_schema: bool,
    /// The kinds of name that it may have in parts which the office does not get to.
    lost: HashSet<Offered>,
    /// Takes each finding that is past the limit.
    spare: Option<Observation>,
    pub verdict: Verdict,
}

/// A manifest entry that the office would find on a target platform.
#[derive(Clone, Copy)]
pub(crate) struct Live<'a> {
    pub item: &'a Item,
    pub path: &'a str,
    /// All platforms for which the entry and its extension are declared.
    pub declared: PlatformSet,
    /// The target's platforms on which it would be registered.
    pub platforms: PlatformSet,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(extension: &'a Extension, target: &'a Target) -> Self {
        let mut checker = Self {
            extension,
            tree: &extension.tree,
            target,
            platforms: PlatformSet::of_extension(extension) & target.product.platforms(),
            live: Vec::new(),
            kinds: extension.items().iter().map(|item| item.kind).collect(),
            python_files: Suffixed::new(&extension.tree, ".py"),
            headers: Headers::default(),
            has_forgotten_schema: false,
            lost: HashSet::new(),
            spare: None,
            verdict: Verdict::default(),
        };
        let as_live = |item: &'a Item| {
            let path = item
                .path
                .as_deref()
                .filter(|path| extension.tree.contains(path))?;
            let platforms = checker.platforms_of(item);
            (!platforms.is_empty()).then_some(Live {
                item,
                path,
                declared: PlatformSet::of_item(item) & checker.platforms,
                platforms,
            })
        };
        checker.live = extension.items().iter().filter_map(as_live).collect();
        checker
    }

    /// Whether the entry leads to a file or folder.
    pub(crate) fn finds(&self, item: &Item) -> bool {
        (item.path.as_deref()).is_some_and(|path| self.tree.contains(path))
    }

    /// Where an item would be registered.
    pub(crate) fn platforms_of(&self, item: &Item) -> PlatformSet {
        let wanted = self.target.platform_set();
        match self.platforms & wanted {
            // The misfit is reported already, and the content is still worth checking.
            none if none.is_empty() => PlatformSet::of_item(item) & wanted,
            both => PlatformSet::of_item(item) & both,
        }
    }

    /// Whether both the extension and the target are for some platform of this system.
    pub(crate) fn may_run_on(&self, system: System) -> bool {
        let both = self.platforms & self.target.platform_set();
        !both.on(system).is_empty()
    }

    pub(crate) fn live(&self, is_wanted: fn(Kind) -> bool) -> Vec<Live<'a>> {
        let all = self.live.iter().copied();
        all.filter(|live| is_wanted(live.item.kind)).collect()
    }

    pub(crate) fn meter<'p>(&self, path: &'p str) -> Meter<'p>
    where
        'a: 'p,
    {
        self.tree.budget.on(path)
    }

    pub(crate) fn report(
        &mut self,
        rule: &'static Rule,
        message: impl Into<String>,
    ) -> &mut Observation {
        let observation = Observation::new(rule, &self.extension.source, message);
        match self.meter("").report() {
            Ok(()) => self.verdict.findings.push(observation),
            Err(_) => self.spare.insert(observation),
        }
    }

    /// Reads an XML file, and reports it under this rule if the office could not parse it.
    pub(crate) fn read_xml(
        &mut self,
        rule: &'static Rule,
        path: &str,
        dialect: Dialect,
    ) -> Option<Element> {
        read_xml(self.tree, path, dialect)
            .inspect_err(|unread| self.report_malformed(rule, unread))
            .ok()
    }

    pub(crate) fn report_malformed(&mut self, rule: &'static Rule, unread: &Unread) {
        if let Unread::Malformed(error) = unread {
            let (broken, state) = match error.past_limit {
                true => (LIMIT_EXCEEDED, "is not read"),
                false => (rule, "is malformed"),
            };
            let message = format!("`{}` {state}: {}", error.at.path(), error.message);
            self.report(broken, message).at(&error.at);
        }
    }

    /// Reports a URL that leads to no file from a folder, and says what was probably meant.
    pub(crate) fn report_missing(
        &mut self,
        rule: &'static Rule,
        folder: &str,
        url: &str,
    ) -> &mut Observation {
        let Some(literal) = Tree::join(folder, &url.replace('\\', "/")) else {
            return self.report(rule, format!("`{url}` leads out of the extension"));
        };
        let path = url::decode(&literal);
        let near = [&path, &literal]
            .into_iter()
            .find_map(|spelling| self.tree.find_ignoring_case(spelling));
        let (message, help) = match near {
            Some(_) if url.contains('\\') => (
                format!("`{url}` has a backslash, which does not part folders in a URL"),
                "write `/` instead".to_owned(),
            ),
            Some(_) if url::needs_escapes(url) => (
                format!("`{url}` has a `#`, `?` or `%`, which means something else in a URL"),
                format!("write `{}`", url::encode(url)),
            ),
            Some(near) if **near != *path => (
                format!("`{path}` is not there: `{near}` differs in letter case"),
                "write the name in the letter case that the file has".to_owned(),
            ),
            Some(_) => (format!("`{path}` is a folder"), rule.fix.to_owned()),
            None => (
                format!("`{path}` is not in the extension"),
                rule.fix.to_owned(),
            ),
        };
        self.report(rule, message).help(help)
    }

    pub(crate) fn claim(&mut self, what: Claimed, name: &str, live: Live, at: &Location) {
        self.add_claim(what, name, live.platforms, None, at);
    }

    /// A name that another extension may have too, if it stands for the same content.
    pub(crate) fn claim_content(
        &mut self,
        what: Claimed,
        name: &str,
        content: impl Hash,
        at: &Location,
    ) {
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(content);
        self.add_claim(what, name, self.platforms, Some(hash), at);
    }

    fn add_claim(
        &mut self,
        what: Claimed,
        name: &str,
        platforms: PlatformSet,
        content: Option<u64>,
        at: &Location,
    ) {
        if self.may_keep(name, at.path()) {
            self.verdict.claims.push(Claim {
                what,
                name: name.to_owned(),
                platforms,
                content,
                at: Some(at.detached()),
            });
        }
    }

    /// Pays for a name that this file gives.
    fn may_keep(&self, name: &str, path: &str) -> bool {
        let meter = self.meter(path);
        meter
            .at_most(name.len(), limits::VALUE_BYTES, "bytes in a name")
            .is_ok()
            && meter.keep(name.len() + path.len()).is_ok()
    }

    /// Notes that the office, or a check, does not get to a part of this kind.
    pub(crate) fn lose(&mut self, kind: Kind) {
        self.lost.extend(match kind {
            Kind::ConfigurationData => &[Offered::Setting, Offered::Protocol][..],
            Kind::BasicLibrary => &[Offered::Macro],
            Kind::RdbTypes | Kind::JavaTypes => &[Offered::Type],
            Kind::JavaComponent => &[Offered::Service, Offered::Type],
            Kind::Components | Kind::NativeComponent | Kind::PythonComponent => &[Offered::Service],
            _ => &[],
        });
    }

    pub(crate) fn may_have_lost(&self, what: Offered) -> bool {
        self.lost.contains(&what)
    }

    pub(crate) fn offer(&mut self, what: Offered, name: &str) {
        match self.may_keep(name, "") {
            true => self.verdict.offers.add(what, name),
            false => _ = self.lost.insert(what),
        }
    }

    /// Says that any name which begins so may be there.
    pub(crate) fn offer_all(&mut self, what: Offered, prefix: &str) {
        self.verdict.offers.add_prefix(what, prefix);
    }

    /// Reports a name that this extension does not offer, unless another in the set or the office
    /// does. `None` if there is nothing to report.
    pub(crate) fn expect(
        &mut self,
        what: Offered,
        name: &str,
        rule: &'static Rule,
        message: impl Into<String>,
    ) -> Option<&mut Observation> {
        if self.verdict.offers.has(what, name) || !self.may_keep(name, "") {
            return None;
        }
        self.meter("").report().ok()?;
        let expectation = self.verdict.expectations.push_mut(Expectation {
            what,
            name: name.to_owned(),
            within: None,
            finding: Observation::new(rule, &self.extension.source, message),
        });
        Some(&mut expectation.finding)
    }

    pub(crate) fn needs_office(&mut self, release: &str) {
        let (known, release) = (&mut self.verdict.office_minimum, Version::new(release));
        *known = Version::highest(known.iter().chain([&release])).cloned();
    }

    /// Whether the target's office behaves so. If it does, the extension needs an office that does.
    pub(crate) fn relies_on(&mut self, behaves: impl Fn(&Behaviour) -> bool) -> bool {
        let holds = behaves(self.target.behaviour());
        if let Some(release) = self.target.product.first_with(behaves).filter(|_| holds) {
            self.needs_office(release);
            self.verdict.relies_on_later_office = true;
        }
        holds
    }

    pub(crate) fn needs(&mut self, need: Need, platforms: PlatformSet) {
        if let Need::PythonModule(name) | Need::SystemLibrary(name) | Need::SystemJar(name) = &need
            && !self.may_keep(name, "")
        {
            return;
        }
        let known = self.verdict.needs.entry(need).or_default();
        *known = *known | platforms;
    }
}
