//! A package for each extension, and meta-packages for each group and for the whole set.

use std::collections::BTreeMap;

use super::{Package, Packages};
use crate::plan::metadata::{self, Metadata, describe};
use crate::plan::text::one_line;
use crate::plan::{Planned, license, versions};
use crate::target::directory;
use crate::target::requirement::Requirement;

impl<'a> Packages<'a> {
    /// The last one installs the whole set.
    pub(super) fn split(&self) -> Vec<Package<'a>> {
        let contents = self.plan.with_companions().into_iter();
        let singles = Vec::from_iter(contents.map(|content| self.single(content)));
        let mut groups: BTreeMap<&str, Vec<&Package>> = BTreeMap::new();
        for package in &singles {
            if let Some(group) = &package.extensions[0].about.group {
                groups.entry(group).or_default().push(package);
            }
        }
        let whole = self.plan.metadata();
        let groups = Vec::from_iter(
            groups
                .iter()
                .map(|(title, members)| self.group(title, members, &whole)),
        );
        // The one extension's package may have the name of the whole, and then stands for it.
        if let [only] = &singles[..]
            && (only.metadata.name).eq_ignore_ascii_case(&self.name(&whole.name))
        {
            return groups.into_iter().chain(singles).collect();
        }
        let set = self.set(&singles, &groups);
        singles.into_iter().chain(groups).chain([set]).collect()
    }

    /// The meta-package that takes the place of the whole one, under its name if that is free.
    fn set(&self, members: &[Package], groups: &[Package]) -> Package<'a> {
        let mut metadata = self.whole().metadata;
        let is_taken = |name: &str| {
            let mut others = members.iter().chain(groups);
            others.any(|other| other.metadata.name.eq_ignore_ascii_case(name))
        };
        while is_taken(&metadata.name) {
            metadata.name += "-all";
        }
        metadata.summary += " (metapackage)";
        self.meta_package(metadata, members)
    }

    /// Of one extension, and its companion.
    fn single(&self, content: Vec<&'a Planned>) -> Package<'a> {
        let planned = content[0];
        let (epoch, version) = versions::for_package(planned.version.as_str());
        let metadata = Metadata {
            name: metadata::name(planned),
            epoch,
            version,
            summary: metadata::summary(planned),
            description: describe(&[planned]),
            ..Metadata::of(&[planned], &self.plan.wishes.given.package)
        };
        self.package(metadata, content)
    }

    fn group(&self, title: &str, members: &[&Package], whole: &Metadata) -> Package<'a> {
        let slug = match directory::reduce(title).to_lowercase() {
            none if none.is_empty() => hex::encode(rawzip::crc32(title.as_bytes()).to_be_bytes()),
            slug => slug,
        };
        let extensions = Vec::from_iter(
            members
                .iter()
                .flat_map(|member| member.extensions.iter().copied()),
        );
        let metadata = Metadata {
            name: format!("{}-{slug}", whole.name),
            summary: format!("{} (metapackage)", one_line(title)),
            description: describe(&extensions),
            license: (whole.license.clone()).or_else(|| license::of_all(&extensions)),
            ..whole.clone()
        };
        self.meta_package(metadata, members.iter().copied())
    }

    /// It asks for this build of each member, so that they are upgraded with it.
    pub(super) fn meta_package<'m>(
        &self,
        metadata: Metadata,
        members: impl IntoIterator<Item = &'m Package<'m>>,
    ) -> Package<'a> {
        let requirement = |member: &Package| {
            let version = member.metadata.full_version();
            Requirement::at_least([member.metadata.name.clone()], Some(version))
        };
        Package {
            requires: members.into_iter().map(requirement).collect(),
            ..self.package(metadata, Vec::new())
        }
    }
}
