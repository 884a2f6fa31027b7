//! From arguments and `source` patterns to a list of extensions.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::Arc;

use super::expand::Glob;
use super::extensions::ExtensionTable;
use super::file::{BACKSLASH_HELP, ConfigFile};
use super::layer::ExtensionSettings;
use super::origin::{Document, Origin, Written};
use super::targets::NamedTarget;
use crate::base::error::{Error, IoContext, Refusal, Result};
use crate::base::shown::Shown;
use crate::extension::Extension;
use crate::prepare::Recipe;
use crate::prepare::made::Blueprint;
use crate::source::{self, not_a_glob};

/// An extension that the user named, before it is opened.
#[derive(Default)]
pub(crate) struct Input {
    /// As the user would name it from the working directory. For one that oxtpack makes, that is the
    /// config, `#` and the identifier.
    pub path: PathBuf,
    /// What its directory is named after.
    pub file_name: String,
    /// Those that no table names share one.
    pub settings: Arc<ExtensionSettings>,
    pub blueprint: Option<Box<Blueprint>>,
    /// What `supersede` puts beside it. Its path is this one's and `#supersede`.
    pub companion: Option<Box<Input>>,
    pub is_companion: bool,
    /// One table would keep it off this target, and another puts it there.
    pub is_kept_off_in_vain: bool,
}

impl Input {
    pub(crate) fn recipe(&self) -> Recipe<'_> {
        let settings = &self.settings;
        Recipe {
            source: &self.path,
            sha256: settings.sha256.as_deref(),
            include: &settings.include,
            exclude: &settings.exclude,
            executables: &settings.executables,
            repairs: *settings.repair,
            adapts: settings.adapt.unwrap_or(true),
            identifier: settings.identifier.as_deref(),
            version: settings.version.as_deref(),
            revision: settings.revision(),
            overlay: settings.overlay.as_deref(),
        }
    }

    fn add_companion(&mut self) {
        let mut path = self.path.clone().into_os_string();
        path.push("#supersede");
        let mut settings = ExtensionSettings::default();
        settings.allow.clone_from(&self.settings.allow);
        settings.license.value = env!("CARGO_PKG_LICENSE").parse().ok();
        self.companion = Some(Box::new(Self {
            path: path.into(),
            file_name: self.file_name.clone(),
            settings: settings.into(),
            is_companion: true,
            ..Self::default()
        }));
    }
}

pub(crate) struct Sources {
    /// If there are any, they replace the tables' sources, and keep their settings.
    pub arguments: Vec<PathBuf>,
    /// What a caller of the library gave in place of tables.
    pub given: Vec<(PathBuf, ExtensionSettings)>,
    pub file: ConfigFile,
}

/// For how many targets the tables name an input.
#[derive(PartialEq)]
enum Reach {
    Some,
    All,
}

impl Sources {
    pub(crate) fn find<'s>(
        &'s self,
        target: Option<&NamedTarget>,
        written: &[PathBuf],
    ) -> Result<Vec<Input>> {
        let mut search = Search {
            written: Vec::from_iter(written.iter().flat_map(fs::canonicalize)),
            ..Search::default()
        };
        for argument in &self.arguments {
            for path in search.named(argument)? {
                search.add(path)?;
            }
        }
        let name = target.map(|target| target.name.as_str());
        let (own, others): (Vec<_>, Vec<_>) = self
            .file
            .extensions
            .iter()
            .partition(|table| table.holds_for(name));
        let mut wanted = HashMap::new();
        let with_source = |table: &&'s ExtensionTable| Some((*table, table.source.as_ref()?));
        for (table, source) in own.iter().filter_map(with_source) {
            for path in self.apply(table, source, &mut search)? {
                let reach = wanted.entry(path).or_insert(Reach::Some);
                if table.targets.is_empty() {
                    *reach = Reach::All;
                }
            }
        }
        for (table, source) in others.iter().filter_map(with_source) {
            self.keep_off(table, source, &wanted, &mut search)?;
        }
        for (source, settings) in &self.given {
            for path in search.named(source)? {
                Arc::make_mut(&mut search.add(path)?.settings).overlay(settings);
            }
        }
        let made = if self.arguments.is_empty() {
            made(&own)?
        } else {
            Vec::new()
        };
        if search.inputs.is_empty() && made.is_empty() && self.arguments.is_empty() {
            let help = "add an `[[extension]]` table with a `source`";
            return Err(match target {
                Some(target) => target.heading.error(Refusal::new(
                    format!("the target `{}` has no extension", target.name),
                    format!("{help}, or add this target to the `targets` of one"),
                )),
                None => (self.file.document)
                    .error(0, Refusal::new("the config names no extension", help)),
            });
        }
        let mut inputs = Vec::from_iter(search.inputs.into_values().chain(made));
        inputs.sort_by(|a, b| a.path.cmp(&b.path));
        let superseding = inputs.iter_mut().filter(|it| *it.settings.supersede);
        superseding.for_each(Input::add_companion);
        Ok(inputs)
    }

    /// Returns the canonical paths that the table names.
    fn apply(
        &self,
        table: &ExtensionTable,
        source: &Written,
        search: &mut Search,
    ) -> Result<Vec<PathBuf>> {
        let found = search.matching(source, &self.file.document)?;
        if found.is_empty() && self.arguments.is_empty() {
            let literal = self.file.document.resolve(&source.text);
            return Err(source.origin.error(Refusal::new(
                format!("`{}` matches no extension", literal.shown()),
                "correct `source`: it is relative to the config file",
            )));
        }
        let mut named = Vec::new();
        for path in found {
            let canonical = named.push_mut(fs::canonicalize(&path).cannot("read", &path)?);
            let input = match self.arguments[..] {
                [] => Some(search.add(path)?),
                _ => search.inputs.get_mut(canonical),
            };
            if let Some(input) = input {
                Arc::make_mut(&mut input.settings).overlay(&table.settings);
            }
        }
        Ok(named)
    }

    /// For a table of other targets. What only such tables name is left out, even as an argument.
    fn keep_off(
        &self,
        table: &ExtensionTable,
        source: &Written,
        wanted: &HashMap<PathBuf, Reach>,
        search: &mut Search,
    ) -> Result<()> {
        for path in search.matching(source, &self.file.document)? {
            let canonical = fs::canonicalize(&path).cannot("read", &path)?;
            if !wanted.contains_key(&canonical) {
                search.inputs.remove(&canonical);
            } else if let Some(input) = search.inputs.get_mut(&canonical) {
                input.is_kept_off_in_vain |= table.only_names && wanted[&canonical] == Reach::All;
            }
        }
        Ok(())
    }
}

/// The tables with one `identifier` are laid over each other, as those with one `source` are.
fn made(tables: &[&ExtensionTable]) -> Result<Vec<Input>> {
    let mut by_identifier = BTreeMap::new();
    for table in tables.iter().filter(|table| table.source.is_none()) {
        let identifier = table.settings.identifier.as_deref().unwrap_or_default();
        let new = || (&table.heading, ExtensionSettings::default());
        (by_identifier.entry(identifier).or_insert_with(new).1).overlay(&table.settings);
    }
    let with_words = by_identifier
        .iter()
        .filter(|(_, (_, settings))| !settings.words.is_empty());
    let with_words = Vec::from_iter(with_words.map(|(identifier, _)| identifier.to_string()));
    let input = |(identifier, (heading, settings)): (&str, (&Origin, ExtensionSettings))| {
        let blueprint = settings.blueprint(heading, with_words.clone())?;
        let mut path = blueprint.config.clone().into_os_string();
        path.push(format!("#{identifier}"));
        Ok(Input {
            path: path.into(),
            file_name: format!("{identifier}.oxt"),
            settings: settings.into(),
            blueprint: Some(Box::new(blueprint)),
            ..Input::default()
        })
    };
    by_identifier.into_iter().map(input).collect()
}

#[derive(Default)]
struct Search {
    /// The canonical folders that a build fills and the files that one wrote, which no search finds.
    written: Vec<PathBuf>,
    /// By canonical path, so that a file which is named twice counts once.
    inputs: BTreeMap<PathBuf, Input>,
    unset: Arc<ExtensionSettings>,
}

impl Search {
    fn add(&mut self, path: PathBuf) -> Result<&mut Input> {
        let canonical = fs::canonicalize(&path).cannot("read", &path)?;
        let name = path
            .file_name()
            .or(canonical.file_name())
            .unwrap_or_default();
        let file_name = name.to_string_lossy().into_owned();
        let input = self.inputs.entry(canonical).or_insert_with(|| Input {
            path: path.clone(),
            file_name: file_name.clone(),
            settings: Arc::clone(&self.unset),
            ..Input::default()
        });
        // Of two links to one file, the same one wins in any order.
        if file_name < input.file_name {
            (input.path, input.file_name) = (path, file_name);
        }
        Ok(input)
    }

    fn extensions_in(&self, path: &Path) -> Result<Vec<PathBuf>> {
        source::find_extensions(path, &self.written, Extension::identifier_at)
    }

    fn named(&self, argument: &Path) -> Result<Vec<PathBuf>> {
        let mut found = self.extensions_in(argument)?;
        // A folder that holds only what a build wrote is named for the sake of that.
        if found.is_empty() {
            let folders = Vec::from_iter(self.written.iter().filter(|it| it.is_dir()).cloned());
            found = source::find_extensions(argument, &folders, Extension::identifier_at)?;
        }
        match found {
            none if none.is_empty() => Err(Error::usage(
                format!("there is no extension in {}", argument.shown()),
                "name `.oxt` files, a folder that holds some, or a folder that holds `description.xml`",
            )),
            found => Ok(found),
        }
    }

    fn matching(&self, source: &Written, config: &Document) -> Result<Vec<PathBuf>> {
        let text = source.text.as_str();
        if text.contains(char::is_control) {
            let cause = "a backslash in `source` became a control character";
            return Err(source.origin.error(Refusal::new(cause, BACKSLASH_HELP)));
        }
        let literal = config.resolve(text);
        if literal.exists() {
            return self.extensions_in(&literal);
        }
        let glob = Glob::new(&text.replace('\\', "/"))
            .map_err(|error| source.origin.error(not_a_glob(text, &error)))?;
        let mut found = Vec::new();
        for path in glob.expand(config.folder())? {
            let is_written = |path: PathBuf| path.is_file() && self.written.contains(&path);
            if !path.canonicalize().is_ok_and(is_written) {
                found.extend(self.extensions_in(&path)?);
            }
        }
        Ok(found)
    }
}

/// The `source` by which a config in the working directory names this extension, and no other.
pub(crate) fn source_for(path: &Path) -> Result<String> {
    let relative = path.strip_prefix(".").unwrap_or(path);
    let text = relative.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    let is_unwritable = |character: char| character.is_control() || character == '\\';
    if relative.to_str().is_some() && !text.contains(is_unwritable) {
        return Ok(if text.is_empty() { ".".into() } else { text });
    }
    let needs_wildcard =
        |character| is_unwritable(character) || character == char::REPLACEMENT_CHARACTER;
    let glob = glob::Pattern::escape(&text).replace(needs_wildcard, "?");
    let found = Search::default().matching(&Written::flag(&glob), &Document::default())?;
    if found == [relative] {
        return Ok(glob);
    }
    Err(Error::usage(
        format!("a config cannot name {relative:?}: the glob `{glob}` also matches another path"),
        "rename it in UTF-8, with no backslash or control character",
    ))
}
