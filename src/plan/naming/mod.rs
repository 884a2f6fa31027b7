//! Gives each extension a directory of its own.

mod predecessors;
mod sought;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::neighbours::Neighbours;
use super::{Remark, flatpak};
use crate::base::identity;
use crate::base::shown::Shown;
use crate::diagnostic::{Concern, Findings, Harm, Rule};
use crate::extension::companion::owner_of;
use crate::extension::version::Version;
use crate::plan::Checked;
use crate::target::{DirectoryName, Target};
use predecessors::{Predecessors, predecessors};

pub(crate) const DIRECTORY_CLASH: &Rule = &Rule {
    name: "directory-clash",
    summary: "Extensions would get the same directory, ignoring case. Where the config sets the name, it is an error that cannot be allowed.",
    effect: "one would overwrite the other, so a derived name gets a suffix",
    fix: "set a distinct `directory` for each in the config",
    concern: Concern::Clash,
    ..Rule::WARNING
};

/// Something in the office's folder, and the identifier of the extension that it is.
pub(crate) struct Occupant<'a> {
    pub path: &'a Path,
    pub identifier: Option<&'a str>,
}

/// What the extensions will lie beside.
pub(crate) struct Surroundings<'a> {
    pub occupants: &'a [Occupant<'a>],
    pub neighbours: &'a Neighbours,
    pub target: &'a Target,
}

/// One name for each extension, whatever their order. `former` gives the directory that an
/// identifier has in the office, or had in the previous release.
pub(crate) fn assign<'a>(
    extensions: &'a [Checked],
    surroundings: &Surroundings<'a>,
    former: impl Fn(&str) -> Option<DirectoryName>,
    findings: &mut Findings,
    precautions: &mut Vec<Remark>,
) -> Vec<DirectoryName> {
    let &Surroundings {
        occupants,
        neighbours,
        target,
    } = surroundings;
    let fitted = |name: DirectoryName| match target.is_flatpak() {
        true => name.for_add_on(),
        false => name,
    };
    let replaced = predecessors(extensions, occupants, findings);
    let mut owners = Owners::new(extensions, occupants, &replaced);
    let mut order = Vec::from_iter(extensions.iter().enumerate());
    order.sort_by_key(|(_, checked)| checked.extension.identifier());
    let mut names = vec![None; extensions.len()];

    for &(index, checked) in &order {
        names[index] = owners.grant_configured(checked, findings);
        if let Some(name) = names[index].as_ref().filter(|_| target.is_flatpak()) {
            flatpak::check_name(checked, name, findings);
        }
    }
    order.retain(|&(index, _)| names[index].is_none());
    for &(index, checked) in &order {
        let Some(wanted) = &checked.verdict.sought_name else {
            continue;
        };
        let usual = former(&identifier(checked)).unwrap_or_else(|| natural_name(checked));
        names[index] = sought::name(wanted, usual).filter(|name| {
            fitted(name.clone()) == *name
                && neighbours.owner(name, &identifier(checked)).is_none()
                && owners.take(name, &checked.input.path).is_ok()
        });
    }
    order.retain(|&(index, _)| names[index].is_none());
    for &(index, checked) in &order {
        let predecessor = replaced.get(&*checked.input.path).cloned();
        let kept = former(&predecessor.unwrap_or_else(|| identifier(checked))).map(fitted);
        let kept = kept.filter(|name| neighbours.owner(name, &identifier(checked)).is_none());
        names[index] = kept.filter(|name| owners.take(name, &checked.input.path).is_ok());
    }
    order.retain(|&(index, _)| names[index].is_none());
    let (mut wishes, mut wanted_by) = (HashMap::new(), Claimants::new());
    for &(index, checked) in &order {
        let (mut wish, source) = (fitted(natural_name(checked)), &checked.input.path);
        if let Some(theirs) = neighbours.owner(&wish, &identifier(checked)) {
            wish = wish.with_suffix(checked.extension.identifier().unwrap_or_default(), 0);
            let (maker, taken) = (theirs.maker, theirs.directory);
            let message = format!("its directory is `{wish}`, since {maker} ships a `{taken}`");
            precautions.push(Remark::new(source, message));
        }
        wanted_by.entry(wish.key()).or_default().push(source);
        wishes.insert(index, wish);
    }
    for copies in order.chunk_by(|(_, one), (_, other)| share_identifier(one, other)) {
        let mut clashes = Findings::default();
        for &(index, checked) in copies {
            let wish = wishes[&index].clone();
            names[index] = Some(owners.grant_derived(checked, wish, &wanted_by, &mut clashes));
        }
        // For copies of one extension, `duplicate-identifier` names the cause.
        if copies.len() == 1 {
            findings.append(clashes);
        }
    }
    let names = Vec::from_iter(names.into_iter().flatten());
    for (checked, name) in extensions.iter().zip(&names) {
        sought::tell(checked, name, findings, precautions);
    }
    names
}

fn share_identifier(one: &Checked, other: &Checked) -> bool {
    let identifier = one.extension.identifier();
    identifier.is_some() && identifier == other.extension.identifier()
}

/// Who would like each name, by its key.
type Claimants<'a> = HashMap<String, Vec<&'a Path>>;

/// Who has each name, by its key.
struct Owners<'a>(HashMap<String, &'a Path>);

impl<'a> Owners<'a> {
    /// An installed extension's directory is its successor's, and nobody else's even if that one
    /// moves away: it must not be overwritten before then.
    fn new(
        extensions: &'a [Checked],
        occupants: &[Occupant<'a>],
        replaced: &Predecessors<'a>,
    ) -> Self {
        let successors: HashMap<String, &Path> = extensions
            .iter()
            .map(|checked| (identifier(checked), checked.input.path.as_path()))
            .chain(
                replaced
                    .iter()
                    .map(|(&source, known)| (known.clone(), source)),
            )
            .collect();
        let owner = |occupant: &Occupant<'a>| {
            let successor = occupant.identifier.and_then(|known| successors.get(known));
            let name = occupant.path.file_name()?.to_string_lossy();
            Some((name.to_lowercase(), *successor.unwrap_or(&occupant.path)))
        };
        Self(occupants.iter().filter_map(owner).collect())
    }

    /// The error is the one who has it.
    fn take(&mut self, name: &DirectoryName, source: &'a Path) -> Result<(), &'a Path> {
        match *self.0.entry(name.key()).or_insert(source) {
            owner if owner == source => Ok(()),
            owner => Err(owner),
        }
    }

    fn grant_configured(
        &mut self,
        checked: &'a Checked,
        findings: &mut Findings,
    ) -> Option<DirectoryName> {
        let (name, source) = (
            checked.input.settings.directory.as_ref()?,
            &checked.input.path,
        );
        if let Err(owner) = self.take(name, source) {
            let message = format!("the directory `{name}` is taken by `{}`", owner.shown());
            findings
                .add(DIRECTORY_CLASH, source, message)
                .harm(Harm::Certain);
            return None;
        }
        Some(name.clone())
    }

    fn grant_derived(
        &mut self,
        checked: &'a Checked,
        wish: DirectoryName,
        wanted_by: &Claimants,
        findings: &mut Findings,
    ) -> DirectoryName {
        let source = checked.input.path.as_path();
        let mut claimants = self
            .0
            .get(&wish.key())
            .into_iter()
            .chain(&wanted_by[&wish.key()]);
        let name = match claimants.find(|&&other| other != source) {
            None => wish,
            Some(rival) => {
                let identifier = checked.extension.identifier().unwrap_or_default();
                let is_free = |key| !self.0.contains_key(&key) && !wanted_by.contains_key(&key);
                let suffixed = (0..)
                    .map(|attempt| wish.with_suffix(identifier, attempt))
                    .find(|name| is_free(name.key()))
                    .expect("attempts never end");
                // A configured name that was taken is an error already.
                if checked.input.settings.directory.is_none() {
                    let message = format!(
                        "`{wish}` clashes with `{}`, so the directory is `{suffixed}`",
                        rival.shown()
                    );
                    findings.add(DIRECTORY_CLASH, source, message);
                }
                suffixed
            }
        };
        self.0.insert(name.key(), source);
        name
    }
}

fn natural_name(checked: &Checked) -> DirectoryName {
    let extension = &checked.extension;
    // A companion comes from its owner's file, so it is named after its identifier.
    let is_companion = extension.identifier().and_then(owner_of).is_some();
    DirectoryName::derive(
        if is_companion {
            ""
        } else {
            &checked.input.file_name
        },
        checked
            .upstream_version
            .as_ref()
            .map_or("", Version::as_str),
        extension.identifier().unwrap_or_default(),
    )
}

/// The identifiers of the installed copies that these extensions would replace.
pub(crate) fn arriving(extensions: &[Checked], occupants: &[Occupant]) -> HashSet<String> {
    let replaced = predecessors(extensions, occupants, &mut Findings::default());
    let own = extensions.iter().map(identifier);
    own.chain(replaced.into_values()).collect()
}

/// What the office will know an extension by, also where `missing-identifier` is allowed.
fn identifier(checked: &Checked) -> String {
    let configured = checked.input.settings.directory.value.clone();
    let sought = || sought::name(checked.verdict.sought_name.as_ref()?, natural_name(checked));
    let directory = configured
        .or_else(sought)
        .unwrap_or_else(|| natural_name(checked));
    identity::identifier_or_legacy(checked.extension.identifier(), &directory)
}
