//! Judges all that one user's office loads: the bundled, the shared and their own extensions.

pub(crate) mod obstacles;

use std::collections::{HashMap, HashSet};
use std::path::Path;

pub(crate) use obstacles::obstacles_to;

use super::access::{Access, Reader};
use super::deployed::{self, Deployed, Repository, Standing};
use super::profile::Profile;
use super::support::Support;
use super::{Installed, Office};
use crate::check::Verdict;
use crate::check::set::Register;
use crate::diagnostic::{Allowance, Finding, Findings, Harm, Policy, Rule, Situation};
use crate::extension::Extension;
use crate::plan::naming::DIRECTORY_CLASH;

pub(crate) const HIDDEN_BY_COPY: &Rule = &Rule {
    name: "hidden-by-copy",
    summary: "A user's or a shared extension has the identifier of a bundled one. Unless that copy is older, it is a note.",
    effect: "the office uses that copy and not the bundled one, whatever their versions",
    fix: "remove that copy with `unopkg remove` or, for all users' older copies, package the extension with `supersede = true`",
    ..Rule::WARNING
};

pub(crate) struct Diagnosis<'a> {
    pub office: &'a Office,
    /// The shared ones, then the user's.
    pub copies: Vec<Deployed>,
    /// In the order of the office's extensions, and of `copies`. `None` for what was not judged.
    bundled_verdicts: Vec<Option<Verdict>>,
    copy_verdicts: Vec<Option<Verdict>>,
    /// What is wrong in extensions, alone or together.
    pub faults: Vec<Finding>,
    /// What is wrong around them. The help of each is a step for whoever runs the machine.
    pub hindrances: Vec<Finding>,
    policy: Policy,
}

/// An extension's verdict, and what cannot be read of it.
type Examined = (Option<Verdict>, Findings);

impl<'a> Diagnosis<'a> {
    pub(crate) fn new(office: &'a Office, profile: Option<&Profile>, policy: Policy) -> Self {
        let (mut faults, mut hindrances) = (Vec::new(), Findings::default());
        let mut allowance = Allowance::default();
        let access = Access::new(Reader::Anyone, &office.root);
        access.check_office(office, &mut hindrances);
        let mut copies = deployed::shared(office, profile);
        copies.extend(profile.map_or(Vec::new(), |it| deployed::of_user(it, &mut hindrances)));

        let of_bundled = |installed: &Installed| {
            examine(&installed.extension, &access, || {
                installed.judge(&office.target)
            })
        };
        let of_user = profile.map(Profile::access);
        let of_copy = |copy: &Deployed| match (&copy.extension, copy.standing) {
            (Some(extension), Standing::Active | Standing::Rejected | Standing::Unregistered) => {
                let own = of_user
                    .as_ref()
                    .filter(|_| copy.repository == Repository::User);
                examine(extension, own.unwrap_or(&access), || {
                    copy.judge(&office.target)
                })
            }
            _ => Examined::default(),
        };
        let bundled = allowance.judge_all(&office.installed, of_bundled, findings_of);
        let others = allowance.judge_all(&copies, of_copy, findings_of);
        let bundled_verdicts = sort_out(
            bundled,
            &policy,
            Situation::Installed,
            &mut faults,
            &mut hindrances,
        );
        let copy_verdicts = sort_out(
            others,
            &policy,
            Situation::Added,
            &mut faults,
            &mut hindrances,
        );
        rank(&mut copies, &copy_verdicts);

        let mut diagnosis = Self {
            office,
            copies,
            bundled_verdicts,
            copy_verdicts,
            faults,
            hindrances: Vec::new(),
            policy,
        };
        let own = office.own_verdict();
        let mut together = Findings::default();
        diagnosis.check_together(&own, &mut allowance, &mut together);
        check_case(office, &mut together);
        diagnosis.check_hidden(&mut hindrances);
        let in_use = diagnosis.in_use().into_iter();
        let in_use = Vec::from_iter(in_use.map(|(it, verdict)| (it.source.as_path(), verdict)));
        Support::new(office, &own, profile).check(&in_use, &mut hindrances);
        office.check_unfinished(&mut hindrances);
        diagnosis.add(together, hindrances);
        diagnosis
    }

    pub(crate) fn add(&mut self, faults: Findings, hindrances: Findings) {
        self.faults
            .extend(self.policy.settle(faults, Situation::Usual));
        self.hindrances
            .extend(self.policy.settle(hindrances, Situation::Usual));
    }

    /// Each with its verdict, unless the caller cannot read it.
    pub(crate) fn bundled(&self) -> impl Iterator<Item = (&Installed, Option<&Verdict>)> {
        let verdicts = self.bundled_verdicts.iter().map(Option::as_ref);
        self.office.installed.iter().zip(verdicts)
    }

    /// The copy that the office prefers to a bundled extension with this identifier.
    pub(crate) fn copy_in_use(&self, identifier: &str) -> Option<&Deployed> {
        let mut active = (self.copies.iter()).filter(|copy| copy.standing == Standing::Active);
        active.find(|copy| copy.identifier == identifier)
    }

    /// The user's or shared extension that is unpacked there.
    pub(crate) fn copy_at(&self, path: &Path) -> Option<&Deployed> {
        self.copies.iter().find(|copy| copy.path() == Some(path))
    }

    /// The bundled extensions that no copy hides, then the shared ones, then the user's.
    pub(crate) fn in_use(&self) -> Vec<(&Extension, &Verdict)> {
        self.bundled_in_use().chain(self.copies_in_use()).collect()
    }

    fn bundled_in_use(&self) -> impl Iterator<Item = (&Extension, &Verdict)> {
        self.bundled()
            .filter(|(installed, _)| self.copy_in_use(&installed.identifier).is_none())
            .filter_map(|(installed, verdict)| Some((&installed.extension, verdict?)))
    }

    fn copies_in_use(&self) -> impl Iterator<Item = (&Extension, &Verdict)> {
        (self.copies.iter().zip(&self.copy_verdicts))
            .filter(|(copy, _)| copy.standing == Standing::Active)
            .filter_map(|(copy, verdict)| copy.extension.as_ref().zip(verdict.as_ref()))
    }

    /// A bundled extension that is hidden here still meets the others, for every other user.
    fn check_together(&self, own: &Verdict, allowance: &mut Allowance, findings: &mut Findings) {
        let bundled = (self.bundled()).filter_map(|(it, verdict)| Some((&it.extension, verdict?)));
        let bundled = Vec::from_iter(bundled);
        let copies = Vec::from_iter(self.copies_in_use());

        let mut register = Register::offering(bundled.iter().chain(&copies).map(|it| it.1));
        register.settle(&self.office.root, own);
        admit_all(register, &bundled, allowance, findings);
        if copies.is_empty() {
            return;
        }

        let mut register = Register::offering(copies.iter().map(|it| it.1));
        register.settle(&self.office.root, own);
        for (extension, verdict) in self.bundled_in_use() {
            register.settle(&extension.source, verdict);
        }
        admit_all(register, &copies, allowance, findings);
    }

    fn check_hidden(&self, findings: &mut Findings) {
        for installed in &self.office.installed {
            let Some(copy) = self.copy_in_use(&installed.identifier) else {
                continue;
            };
            let (repository, version) = (copy.repository.name(), &copy.version);
            let message = format!(
                "the {repository} copy {version} of `{}` hides the bundled {}",
                installed.identifier, installed.version
            );
            let finding = findings.add(HIDDEN_BY_COPY, installed.path(), message);
            let is_older = version.is_older_than(&installed.version);
            let for_all = match copy.repository {
                Repository::User if is_older => {
                    "; for all users, package it with `supersede = true`"
                }
                _ => "",
            };
            finding.help(format!(
                "to use the bundled `{}`: {}{for_all}",
                installed.directory,
                copy.removal()
            ));
            if !is_older {
                finding.harm(Harm::Nil);
            }
        }
    }
}

fn admit_all<'a>(
    mut register: Register<'a>,
    newcomers: &[(&'a Extension, &'a Verdict)],
    allowance: &mut Allowance,
    findings: &mut Findings,
) {
    for (extension, verdict) in newcomers {
        let mut collisions = register.admit(extension, verdict);
        allowance.charge(&mut collisions);
        findings.append(collisions);
    }
}

/// Moves the findings to where a diagnosis has them. The verdicts keep a copy of their own.
fn sort_out(
    examined: Vec<Examined>,
    policy: &Policy,
    situation: Situation,
    faults: &mut Vec<Finding>,
    hindrances: &mut Findings,
) -> Vec<Option<Verdict>> {
    let mut verdicts = Vec::new();
    for (verdict, unreadable) in examined {
        hindrances.append(unreadable);
        if let Some(verdict) = &verdict {
            faults.extend(policy.settle(verdict.findings.clone(), situation));
        }
        verdicts.push(verdict);
    }
    verdicts
}

/// The rules would take what the caller cannot read for missing.
fn examine(extension: &Extension, access: &Access, judge: impl Fn() -> Verdict) -> Examined {
    let mut unreadable = Findings::default();
    let can_be_read = access.check_extension(extension, &mut unreadable);
    (can_be_read.then(judge), unreadable)
}

fn findings_of((verdict, _): &mut Examined) -> Option<&mut Findings> {
    Some(&mut verdict.as_mut()?.findings)
}

/// A user's copy beats a shared one, unless it is disabled or has nothing to register.
fn rank(copies: &mut [Deployed], verdicts: &[Option<Verdict>]) {
    let mut taken = HashSet::new();
    for (copy, verdict) in copies.iter_mut().zip(verdicts).rev() {
        verdict.iter().for_each(|verdict| copy.heed(verdict));
        match (copy.repository, copy.standing) {
            (Repository::User, Standing::Active) => _ = taken.insert(copy.identifier.clone()),
            (Repository::Shared, Standing::Active) if taken.contains(&copy.identifier) => {
                copy.standing = Standing::Hidden;
            }
            _ => {}
        }
    }
}

fn check_case(office: &Office, findings: &mut Findings) {
    let mut seen = HashMap::new();
    for installed in &office.installed {
        let name = &installed.directory;
        if let Some(other) = seen.insert(name.to_lowercase(), name) {
            let message = format!("`{name}` and `{other}` differ only in letter case");
            let finding = findings.add(DIRECTORY_CLASH, installed.path(), message);
            finding.effect("the office hides the one that came later");
            finding.harm(Harm::Fatal).help("rename one of them");
        }
    }
}
