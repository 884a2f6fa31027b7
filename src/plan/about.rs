//! What an extension says about itself, for a package's metadata.

use std::collections::BTreeSet;

use super::Candidate;
use crate::base::xml::{self, Dialect};
use crate::config::values::Url;
use crate::extension::binary::{Binary, Format};
use crate::extension::locale::DEFAULT;
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::version::Version;
use crate::extension::{Extension, components, configuration, has_suffix, read_xml, url};
use crate::source::Scanned;
use crate::target::platform::PlatformSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Runtime {
    Python,
    PythonMacros,
    Java,
}

pub struct About {
    pub title: String,
    pub description: Option<String>,
    pub publisher: Option<String>,
    pub url: Option<String>,
    /// Paths inside the extension.
    pub licenses: BTreeSet<String>,
    pub group: Option<String>,
    pub is_default: bool,
    pub has_only_dictionaries: bool,
    pub office_minimum: Option<Version>,
    pub runtimes: BTreeSet<Runtime>,
    /// Whether a Linux package of it is tied to one processor.
    pub is_native: bool,
}

impl About {
    pub fn of(candidate: &Candidate, directory: &str, files: &[Scanned]) -> Self {
        let (extension, settings) = (&candidate.extension, &candidate.input.settings);
        let described = extension.described();
        let linux = PlatformSet::ALL.on("linux");
        let is_elf = |file| Binary::of(file).is_some_and(|it| it.format == Format::Elf);
        let title = described.and_then(|it| it.display_name.text(DEFAULT));
        let url = described.and_then(|it| it.publisher.href(DEFAULT));
        Self {
            title: title.unwrap_or(directory).to_owned(),
            description: description(extension),
            publisher: described.and_then(|it| Some(it.publisher.text(DEFAULT)?.to_owned())),
            url: url.and_then(|it| Some(Url::try_from(it.trim().to_owned()).ok()?.to_string())),
            licenses: licenses(extension),
            group: settings.group.as_deref().map(str::to_owned),
            is_default: settings.default.unwrap_or(true),
            has_only_dictionaries: has_only_dictionaries(extension),
            office_minimum: described.and_then(|it| it.libreoffice_minimum().cloned()),
            runtimes: extension
                .items()
                .iter()
                .filter(|item| !(item.platforms & linux).is_empty())
                .flat_map(|item| runtimes(extension, item))
                .collect(),
            is_native: extension.platforms() & linux != linux || files.iter().any(is_elf),
        }
    }
}

fn description(extension: &Extension) -> Option<String> {
    const LONGEST: usize = 2000;
    let named = extension.described()?.long_description.href(DEFAULT);
    let mut items = extension.items().iter();
    let listed = items.find(|item| item.kind == Kind::BundleDescription);
    let url = named.or(listed.map(|item| item.url.as_str()))?;
    let text = extension.text(&url::resolve("", url)?)?;
    let is_text = |&c: &char| xml::is_legal(c) && (!c.is_control() || c == '\n' || c == '\t');
    let text: String = text.trim().chars().filter(is_text).take(LONGEST).collect();
    Some(text).filter(|text| !text.is_empty())
}

fn licenses(extension: &Extension) -> BTreeSet<String> {
    const USUAL_NAMES: [&str; 4] = ["license", "licence", "copying", "copyright"];
    let license = extension.described().and_then(|it| it.license.as_ref());
    let named = license.and_then(|it| url::resolve("", it.texts.href(DEFAULT)?));
    let is_usual = |path: &str| {
        let is_text = !path.contains('.') || has_suffix(path, ".txt") || has_suffix(path, ".md");
        let name = path.to_ascii_lowercase();
        is_text && !path.contains('/') && USUAL_NAMES.iter().any(|it| name.starts_with(it))
    };
    let paths = extension.tree.files().map(|(path, _)| &**path);
    let found = paths.filter(|&path| is_usual(path) || Some(path) == named.as_deref());
    found.map(str::to_owned).collect()
}

fn has_only_dictionaries(extension: &Extension) -> bool {
    let is_linguistic = |item: &Item| {
        let path = item.path.as_deref()?;
        let root = read_xml(&extension.tree, path, Dialect::Registry).ok()?;
        Some(configuration::component(&root)? == configuration::LINGUISTIC)
    };
    let items = extension.items().iter();
    let mut items = items
        .filter(|it| it.kind != Kind::BundleDescription)
        .peekable();
    items.peek().is_some()
        && items
            .all(|item| item.kind == Kind::ConfigurationData && is_linguistic(item) == Some(true))
}

fn runtimes(extension: &Extension, item: &Item) -> Vec<Runtime> {
    let (tree, path) = (&extension.tree, item.path.as_deref().unwrap_or_default());
    let holds = |suffix| {
        tree.files_in(path)
            .any(|(file, _)| has_suffix(file, suffix))
    };
    match item.kind {
        Kind::PythonComponent => vec![Runtime::Python],
        Kind::JavaComponent | Kind::JavaTypes => vec![Runtime::Java],
        Kind::Scripts if holds(".py") => vec![Runtime::PythonMacros],
        // BeanShell and JavaScript run on Java too.
        Kind::Scripts => vec![Runtime::Java],
        Kind::Components => {
            let root = read_xml(tree, path, Dialect::Registry).ok();
            let listed = root.and_then(|root| components::read(&root).ok());
            let runtime = |it: components::Component| match it.loader.rsplit('.').next()? {
                "Python" => Some(Runtime::Python),
                "Java" | "Java2" => Some(Runtime::Java),
                _ => None,
            };
            listed.into_iter().flatten().filter_map(runtime).collect()
        }
        _ => Vec::new(),
    }
}
