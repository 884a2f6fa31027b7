//! Finds the templates, AutoText and palettes that the config names, and gives each its path.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::{Application, refuse};
use crate::base::error::Result;
use crate::base::litter::is_litter;
use crate::base::shown::Shown;
use crate::base::xml::Location;
use crate::extension::Located;
use crate::extension::declared::paths::{Content, application_of};
use crate::source::Reason;

/// The office has these, and shows only one palette of a name.
const OWN_PALETTES: &str =
    "chart-palettes compatibility freecolour-hlc html libreoffice material standard tonal";

pub(super) fn folder(content: Content) -> &'static str {
    match content {
        Content::Template => "templates",
        Content::AutoText => "autotext",
        Content::Palette => "palettes",
        _ => "words",
    }
}

fn noun(content: Content) -> &'static str {
    match content {
        Content::Template => "template, such as an `.ott` file",
        Content::AutoText => "group of AutoText, which is a `.bau` file",
        _ => "palette, such as a `.soc` or `.gpl` file",
    }
}

#[derive(Default)]
pub(super) struct Files {
    /// By their paths in the extension.
    pub copied: BTreeMap<String, Located<PathBuf>>,
    pub left_out: Vec<(String, Reason)>,
}

impl Files {
    /// The office shows a folder of templates as a category, and looks no deeper.
    pub(super) fn add(
        &mut self,
        content: Content,
        Located { value: given, at }: &Located<PathBuf>,
    ) -> Result<()> {
        let is_wanted =
            |name: &str| !is_litter(name) && !name.starts_with('.') && !name.starts_with("~$");
        let walk = WalkDir::new(given)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter();
        let mut has_any = false;
        for found in
            walk.filter_entry(|it| it.depth() == 0 || is_wanted(&it.file_name().to_string_lossy()))
        {
            let found = found
                .or_else(|cause| unreadable(at, cause.path().unwrap_or(given), cause.io_error()))?;
            if found.file_type().is_dir() {
                continue;
            }
            let name = name_of(found.path(), at)?;
            if !content.includes(name) || !found.file_type().is_file() {
                self.left_out
                    .push((found.path().shown(), Reason::OtherKind));
                continue;
            }
            let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
            if content == Content::Palette && OWN_PALETTES.split(' ').any(|own| own == stem) {
                return refuse(
                    at,
                    format!("the office has a palette `{stem}`, and would show only one"),
                    format!("rename {}", found.path().shown()),
                );
            }
            let category = found
                .path()
                .ancestors()
                .nth(found.depth().saturating_sub(1));
            let path = match category.filter(|_| content == Content::Template && found.depth() > 1)
            {
                Some(category) => format!("{}/{}/{name}", folder(content), name_of(category, at)?),
                None => format!("{}/{name}", folder(content)),
            };
            self.copy(path, found.path(), at)?;
            has_any = true;
        }
        match has_any {
            true => Ok(()),
            false => refuse(
                at,
                format!("{} holds no {}", given.shown(), noun(content)),
                "name such a file, or a folder of them",
            ),
        }
    }

    /// Returns its path in the extension.
    pub(super) fn add_default_template(
        &mut self,
        application: &Application,
        Located { value: given, at }: &Located<PathBuf>,
    ) -> Result<String> {
        let found = given
            .metadata()
            .or_else(|cause| unreadable(at, given, Some(&cause)))?;
        let (key, name) = (application.key, name_of(given, at)?);
        if !found.is_file() || application_of(name) != Some(application.factory) {
            return refuse(
                at,
                format!("{} is no template for {key}", given.shown()),
                "save one with File > Templates > Save as Template",
            );
        }
        let path = format!("default-templates/{key}/{name}");
        self.copy(path.clone(), given, at).map(|()| path)
    }

    fn copy(&mut self, path: String, from: &Path, at: &Location) -> Result<()> {
        let located = Located {
            value: from.to_owned(),
            at: at.clone(),
        };
        match self.copied.insert(path.clone(), located) {
            Some(other) if other.value.canonicalize().ok() != from.canonicalize().ok() => refuse(
                at,
                format!(
                    "{} and {} would both be `{path}`",
                    other.value.shown(),
                    from.shown()
                ),
                "rename one of them",
            ),
            _ => Ok(()),
        }
    }
}

fn name_of<'a>(path: &'a Path, at: &Location) -> Result<&'a str> {
    match path.file_name().unwrap_or_default().to_str() {
        Some(name) => Ok(name),
        None => refuse(
            at,
            format!("the name of {} is not valid UTF-8", path.shown()),
            "rename it",
        ),
    }
}

fn unreadable<T>(at: &Location, path: &Path, cause: Option<&std::io::Error>) -> Result<T> {
    let cause = cause.map_or("its links form a loop".into(), ToString::to_string);
    refuse(
        at,
        format!("cannot read {}: {cause}", path.shown()),
        "correct the path: it is relative to the config file",
    )
}
