//! What an extension says about itself, for a package's metadata.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use super::Planned;
use super::libraries::Library;
use super::text::one_line;
use crate::base::{limits, xml};
use crate::check::Need;
use crate::config::Url;
use crate::extension::binary::Binary;
use crate::extension::license::{self, Evidence, Expression, Role};
use crate::extension::locale::DEFAULT;
use crate::extension::media_type::Kind;
use crate::extension::version::Version;
use crate::extension::{Extension, decode_text, url};
use crate::plan::Checked;
use crate::prepare::overlay::Covered;
use crate::target::requirement::Requirement;
use crate::target::{Platform, PlatformSet, System};

pub(crate) struct About {
    /// One line, as is the publisher.
    pub title: String,
    /// A path inside the extension.
    description_file: Option<String>,
    pub publisher: Option<String>,
    pub url: Option<String>,
    /// Paths inside the extension.
    pub licenses: BTreeSet<String>,
    /// Those, and the other files that may speak of its licence.
    pub(super) license_roles: BTreeMap<String, Role>,
    pub(super) license_evidence: OnceLock<Evidence>,
    pub(super) libraries: OnceLock<Vec<Library>>,
    /// What the config says that its licence is.
    pub given_license: Option<Expression>,
    pub group: Option<String>,
    pub is_default: bool,
    /// What the config says that it needs.
    pub requires: Vec<Requirement>,
    pub revision: u32,
    /// What differs between the source and the packaged copy.
    pub repairs: Vec<String>,
    pub covered: Covered,
    pub is_adapted: bool,
    pub has_only_dictionaries: bool,
    /// The oldest LibreOffice that it asks for, and is safe on.
    pub office_minimum: Option<Version>,
    /// An older one would take it, and fail.
    pub harms_older_office: bool,
    platforms: PlatformSet,
    needs: BTreeMap<Need, PlatformSet>,
}

impl About {
    /// It reads no file: a command that makes no package never asks for their content.
    pub(crate) fn of(checked: &Checked, directory: &str) -> Self {
        let (extension, settings) = (&checked.extension, &checked.input.settings);
        let described = extension.described();
        let title = described.and_then(|description| description.display_name.text(DEFAULT));
        let publisher = described.map(|description| &description.publisher);
        let href = publisher
            .and_then(|names| names.href(DEFAULT))
            .map(str::trim);
        let license_roles = license::find_files(extension);
        let licenses = (license_roles.iter()).filter(|(_, role)| **role != Role::Remarks);
        let line = |text: &str| Some(one_line(text)).filter(|line| !line.is_empty());
        let declared = described.and_then(|description| description.libreoffice_minimum());
        let implied = checked.verdict.office_minimum.as_ref();
        Self {
            title: title.and_then(line).unwrap_or(directory.to_owned()),
            description_file: description_file(extension),
            publisher: publisher
                .and_then(|names| names.text(DEFAULT))
                .and_then(line),
            url: href
                .filter(|href| href.parse::<Url>().is_ok())
                .map(str::to_owned),
            licenses: licenses.map(|(path, _)| path.clone()).collect(),
            license_roles,
            license_evidence: OnceLock::new(),
            libraries: OnceLock::new(),
            given_license: settings.license.value.clone(),
            group: settings.group.as_deref().map(str::to_owned),
            requires: settings.requires.to_vec(),
            revision: settings.revision(),
            repairs: [&checked.repairs[..], &checked.adaptations].concat(),
            covered: checked.covered.clone(),
            is_adapted: extension.is_adapted(),
            is_default: settings.default.unwrap_or(true),
            has_only_dictionaries: checked.verdict.has_only_dictionaries,
            office_minimum: Version::highest(declared.into_iter().chain(implied)).cloned(),
            harms_older_office: checked.verdict.relies_on_later_office,
            platforms: PlatformSet::of_extension(extension),
            needs: checked.verdict.needs.clone(),
        }
    }

    pub(crate) fn needs_on(&self, platform: Platform) -> impl Iterator<Item = &Need> {
        let needed = self
            .needs
            .iter()
            .filter(move |(_, platforms)| platforms.contains(platform));
        needed.map(|(need, _)| need)
    }
}

impl Planned {
    /// The oldest office that all of these can be given.
    pub(crate) fn office_minimum<'a>(all: &[&'a Self]) -> Option<&'a Version> {
        Version::highest(all.iter().filter_map(|it| it.about.office_minimum.as_ref()))
    }

    /// In its authors' words.
    pub(crate) fn description(&self) -> Option<String> {
        const LONGEST: usize = 2000;
        let path = self.about.description_file.as_deref()?;
        let (_, content) = self.files().find(|(node, _)| node.inner_path() == path)?;
        let whole = decode_text(&content.file.head(limits::XML_BYTES + 1).ok()?);
        let is_text = |&c: &char| xml::is_legal(c) && (!c.is_control() || c == '\n' || c == '\t');
        let text: String = whole.trim().chars().filter(is_text).take(LONGEST).collect();
        Some(text).filter(|text| !text.is_empty())
    }

    /// Whether a package of it for this system is tied to one processor.
    pub(crate) fn is_native_on(&self, system: System) -> bool {
        let is_code = |binary: Binary| binary.format == system.binary_format();
        self.about.platforms.on(system) != PlatformSet::ALL.on(system)
            || self
                .files()
                .any(|(_, content)| Binary::of(content).is_some_and(is_code))
    }
}

fn description_file(extension: &Extension) -> Option<String> {
    let named = extension.described()?.long_description.href(DEFAULT);
    let listed = extension
        .items()
        .iter()
        .find(|item| item.kind == Kind::BundleDescription);
    let href = named.or(listed.map(|item| item.url.as_str()))?;
    url::resolve("", href).filter(|path| extension.tree.file(path).is_some())
}
