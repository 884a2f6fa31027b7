//! The URLs of Python macros, and paths that lead among the extensions which `unopkg` has added.

use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::IndexSet;

use super::commands::DEAD_COMMAND;
use super::resolver::Resolver;
use crate::base::xml::{Dialect, Location};
use crate::check::basic::events::DEAD_DIALOG_EVENT;
use crate::check::set::Claimed;
use crate::check::{Checker, Offered};
use crate::diagnostic::{Outcome, Rule};
use crate::extension::declared::command::{Command, Script};
use crate::extension::media_type::Kind;
use crate::extension::python::{Module, NEWEST, Role, Source};
use crate::extension::{adapter, has_suffix, read_xml, url};

pub(crate) fn check(resolver: &mut Resolver) {
    let (settings, tree) = (resolver.settings, resolver.checker.tree);
    let mut macros = Macros::new(resolver.checker, adapter::names(settings));
    for node in settings.root.descendants() {
        // An icon names its command, and may have outlived it.
        let is_icon = node.child("UserDefinedImages").is_some();
        for value in node.properties().flat_map(|property| &property.values) {
            per_user_url(macros.checker, &value.text, &value.at);
            if !is_icon {
                macros.check(&value.text, &value.at, DEAD_COMMAND);
            }
        }
    }
    for folder in resolver
        .declared
        .paths
        .iter()
        .flat_map(|path| &path.folders)
    {
        per_user_url(macros.checker, &folder.name, &folder.at);
    }
    let dialogs = tree.files().filter(|(path, _)| has_suffix(path, ".xdl"));
    for root in dialogs.filter_map(|(path, _)| read_xml(tree, path, Dialect::Description).ok()) {
        for element in root.descendants() {
            if let Some(url) = element.attribute_where(|name| name.local() == "macro-name") {
                macros.check(url, &element.at, DEAD_DIALOG_EVENT);
            }
        }
    }
}

pub(crate) const PER_USER_URL: &Rule = &Rule {
    name: "per-user-url",
    summary: "A path in the settings leads to the user's or the shared extensions.",
    effect: "nothing is there once the extension is bundled",
    fix: "name the extension's files with `%origin%`",
    outcomes: &[Outcome::OnlyIfBundled],
    ..Rule::WARNING
};

fn per_user_url(checker: &mut Checker, text: &str, at: &Location) {
    if text.contains("UNO_USER_PACKAGES") || text.contains("UNO_SHARED_PACKAGES") {
        let message = "this path leads to the user's or the shared extensions";
        checker.report(PER_USER_URL, message).at(at);
    }
}

pub(crate) const DUPLICATE_MACROS: &Rule = &Rule {
    name: "duplicate-macros",
    summary: "Two extensions came in files of one name, and have Python macros at one path.",
    effect: "the URLs of both run the macros of one",
    fix: "ship only one of them",
    ..Rule::WARNING
};

struct Macros<'c, 'a> {
    checker: &'c mut Checker<'a>,
    /// Those that a URL must begin with. `None` if the extension's file is not known.
    names: Option<IndexSet<String>>,
    has_any: bool,
    modules: HashMap<String, Option<Module>>,
    /// Many URLs share a mistake, and one finding says it.
    reported: HashSet<String>,
}

impl<'c, 'a> Macros<'c, 'a> {
    fn new(checker: &'c mut Checker<'a>, adapted: Option<Vec<String>>) -> Self {
        let file = checker
            .extension
            .source
            .file_name()
            .map(|it| it.to_string_lossy());
        let file = file
            .filter(|name| has_suffix(name, ".oxt"))
            .map(|it| vec![it.into()]);
        let names = adapted.or(file).map(IndexSet::from_iter);
        let mut has_any = false;
        for live in checker.live(|kind| kind == Kind::Scripts) {
            let below = checker.python_files.below(live.path);
            has_any |= !below.is_empty() || has_suffix(live.path, ".py");
            let claims = names
                .as_ref()
                .map_or(0, IndexSet::len)
                .saturating_mul(below.len());
            if claims == 0
                || checker
                    .meter(live.path)
                    .work(claims.saturating_mul(512))
                    .is_err()
            {
                continue;
            }
            let paths = below.to_vec();
            for (name, path) in names
                .iter()
                .flatten()
                .flat_map(|name| paths.iter().map(move |path| (name, path)))
            {
                if !path.contains("pythonpath/") {
                    let what = Claimed::Other(DUPLICATE_MACROS, "Python macros");
                    checker.claim(what, &format!("{name}/{path}"), live, &live.item.at);
                }
            }
        }
        for name in names.iter().flatten().filter(|_| has_any) {
            checker.offer(Offered::Macro, &format!("{name}|"));
        }
        Self {
            checker,
            names,
            has_any,
            modules: HashMap::new(),
            reported: HashSet::new(),
        }
    }

    fn check(&mut self, url: &str, at: &Location, rule: &'static Rule) {
        let Command::Script(Script {
            name: address,
            language: Some("Python"),
            location: Some(location),
        }) = Command::parse(url)
        else {
            return;
        };
        let address = url::decode(address).replace('|', "/");
        let (file, call) = address.split_once('$').unwrap_or((&address, ""));
        let (name, path) = file.split_once('/').unwrap_or((file, ""));
        let is_own = self.checker.tree.file(path).is_some();
        let is_named = (self.names.as_ref()).map_or(is_own, |all| all.contains(name));
        let (message, help) = match location {
            "document" => return,
            "share" if !is_own => return,
            "user:uno_packages" | "share:uno_packages" if !is_named => {
                return self.of_another(name, is_own, at, rule);
            }
            "user:uno_packages" | "share:uno_packages" => match self.fault_in(path, call) {
                Some(fault) => fault,
                None => return,
            },
            _ => (
                format!("an extension's Python macros are not at the location `{}`", location.escape_debug()),
                "write `vnd.sun.star.script:FILE.oxt|folder|macros.py$function?language=Python&amp;location=user:uno_packages`".into(),
            ),
        };
        if self.reported.insert(message.clone()) {
            self.checker.report(rule, message).at(at).help(help);
        }
    }

    /// Another extension may have come in that file.
    fn of_another(&mut self, name: &str, is_own: bool, at: &Location, rule: &'static Rule) {
        if !self.reported.insert(name.to_owned()) {
            return;
        }
        let own = self.names.iter().flatten().next();
        let own = own.map_or(String::new(), |own| format!(", and this one is `{own}`"));
        let message =
            format!("the URL names the file `{name}`{own}, so it is dead for a single user too");
        if let Some(finding) =
            self.checker
                .expect(Offered::Macro, &format!("{name}|"), rule, message)
        {
            finding.at(at).help(match is_own {
                true => format!("rename the extension's file to `{name}`, or pass --repair"),
                false => "begin the URL with the name of the `.oxt` file, and then the script's path in it".to_owned(),
            });
        }
    }

    /// The cause and the fix.
    fn fault_in(&mut self, path: &str, call: &str) -> Option<(String, String)> {
        let (tree, function) = (self.checker.tree, call.split('(').next()?);
        if !self.has_any {
            let help = "list their folder as `application/vnd.sun.star.framework-script`";
            return Some(("the manifest lists no Python macros".into(), help.into()));
        } else if tree.file(path).is_none() {
            let help = match tree.find_ignoring_case(path) {
                Some(near) => format!("write the letter case of `{near}`"),
                None => DEAD_COMMAND.fix.to_owned(),
            };
            return Some((format!("`{path}` is not in the extension"), help));
        }
        let read = || {
            let (bytes, role) = (&tree.read(path)?, Role::Script);
            let source = Source {
                path,
                bytes,
                role,
                package: "",
            };
            Module::read(source, NEWEST, tree.budget.on(path)).ok()
        };
        let module = self.modules.entry(path.to_owned()).or_insert_with(read);
        let module = module
            .as_ref()
            .filter(|it| it.flaw.is_none() && !it.may_define(function))?;
        let known = || BTreeSet::from_iter(module.names.keys().map(String::as_str));
        let help = match tree.budget.meant(function, known) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "end the script's path in `$` and the name of a function".to_owned(),
        };
        Some((format!("`{path}` defines no `{function}`"), help))
    }
}
