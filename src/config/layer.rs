//! Every key of the config.

use std::path::PathBuf;

use super::installer::{MsiVersion, WixVersion};
use super::item::Table;
use super::made::{DefaultTemplates, Entries};
use super::origin::Written;
use super::setting::{Setting, table};
use super::values::{
    Line, PackageName, Paragraphs, Prefix, Release, Revision, Sha256Pin, Url, Version,
};
use crate::base::error::Result;
use crate::extension::Located;
use crate::extension::license::Expression;
use crate::source::Pattern;
use crate::target::requirement::{Relation, Requirement, Weak};
use crate::target::{DirectoryName, OfficeVersion, Platform, Preset};

table! {
    struct PackageTable {
        name: Option<PackageName>,
        version: Option<Version>,
        msi_version: Option<MsiVersion>,
        release: Option<Release>,
        summary: Option<Line>,
        description: Option<Paragraphs>,
        license: Option<Line>,
        vendor: Option<Line>,
        maintainer: Option<Line>,
        url: Option<Url>,
    }

    /// The keys of `[package]` that a named target can have too.
    struct Relations {
        requires: Vec<Requirement>,
        recommends: Vec<Requirement>,
        suggests: Vec<Requirement>,
        enhances: Vec<Requirement>,
        conflicts: Vec<Requirement>,
        replaces: Vec<Requirement>,
        provides: Vec<Requirement>,
    }

    struct TargetTable {
        preset: Option<&'static Preset>,
        platform: Option<Platform>,
        office_version: Option<OfficeVersion>,
        prefix: Option<Prefix>,
    }

    struct CheckTable {
        allow: Vec<Written>,
        deny: Vec<Written>,
        skip_unsupported: bool,
        repair: bool,
    }

    struct BuildTable {
        formats: Option<Vec<Written>>,
        out: Option<PathBuf>,
        split: bool,
        compression: Option<Written>,
        sign_key: Option<PathBuf>,
        wix_version: Option<WixVersion>,
    }

    /// Of one input. Each `[[extension]]` that names it is a layer, and so are the caller's options.
    struct ExtensionSettings {
        group: Option<Line>,
        directory: Option<DirectoryName>,
        identifier: Option<Line>,
        version: Option<Version>,
        executables: Vec<Pattern>,
        exclude: Vec<Pattern>,
        include: Vec<Pattern>,
        repair: bool,
        adapt: Option<bool>,
        sha256: Option<Sha256Pin>,
        default: Option<bool>,
        requires: Vec<Requirement>,
        license: Option<Expression>,
        revision: Option<Revision>,
        allow: Vec<Written>,
        overlay: Option<PathBuf>,
        supersede: bool,
        // These make an extension that has no `source`.
        name: Option<Line>,
        settings: Entries,
        locked: Entries,
        templates: Vec<Located<PathBuf>>,
        default_templates: DefaultTemplates,
        autotext: Vec<Located<PathBuf>>,
        palettes: Vec<Located<PathBuf>>,
        words: Vec<Located<PathBuf>>,
    }
}

/// What the file, a named target or the flags say, or all of them together.
#[derive(Clone, Default)]
pub(crate) struct Layer {
    pub package: PackageTable,
    pub relations: Relations,
    pub target: TargetTable,
    pub check: CheckTable,
    pub build: BuildTable,
}

impl Layer {
    pub(super) fn of_the_file(top: &mut Table) -> Result<Self> {
        let both = |table: &mut Table| Ok((PackageTable::read(table)?, Relations::read(table)?));
        let (package, relations) = top.section("package", both)?;
        Ok(Self {
            package,
            relations,
            target: top.section("target", TargetTable::read)?,
            check: top.section("check", CheckTable::read)?,
            build: top.section("build", BuildTable::read)?,
        })
    }

    pub(super) fn of_a_target(table: &mut Table) -> Result<Self> {
        Ok(Self {
            target: TargetTable::read(table)?,
            build: BuildTable::read(table)?,
            relations: Relations::read(table)?,
            ..Self::default()
        })
    }

    pub(super) fn of_flags(table: &mut Table) -> Result<Self> {
        Ok(Self {
            package: PackageTable::read(table)?,
            check: CheckTable::read(table)?,
            ..Self::of_a_target(table)?
        })
    }

    pub(super) fn under(mut self, later: &Self) -> Self {
        self.package.overlay(&later.package);
        self.relations.overlay(&later.relations);
        self.target.overlay(&later.target);
        self.check.overlay(&later.check);
        self.build.overlay(&later.build);
        self
    }
}

impl Relations {
    pub(crate) fn weak(&self) -> impl Iterator<Item = (Weak, &Requirement)> {
        let lists = [
            (Weak::Recommends, &self.recommends),
            (Weak::Suggests, &self.suggests),
            (Weak::Enhances, &self.enhances),
        ];
        (lists.into_iter()).flat_map(|(weak, list)| list.iter().map(move |one| (weak, one)))
    }

    /// All but `requires` and the weak ones.
    pub(crate) fn others(&self) -> impl Iterator<Item = (Relation, &Requirement)> {
        let lists = [
            (Relation::Conflicts, &self.conflicts),
            (Relation::Replaces, &self.replaces),
            (Relation::Provides, &self.provides),
        ];
        lists
            .into_iter()
            .flat_map(|(relation, list)| list.iter().map(move |one| (relation, one)))
    }
}

impl ExtensionSettings {
    pub(crate) fn revision(&self) -> u32 {
        self.revision.as_ref().map_or(1, |it| it.0.get())
    }
}
