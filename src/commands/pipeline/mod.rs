//! The way from inputs to a plan, which `check`, `build`, `verify`, `install` and `inspect` share.

mod cache;
mod out;
pub(crate) mod policy;
mod read;
mod recipe;
mod request;
mod system;
pub(crate) mod target;
mod targets;
mod threads;

pub(crate) use request::Request;
pub(crate) use targets::survey_each;
pub(crate) use threads::{memory_cap, on_threads};

use std::collections::HashMap;
use std::path::PathBuf;
use std::{mem, slice};

use super::report::{Listed, Report};
use crate::base::error::Result;
use crate::check::set::Register;
use crate::check::{self, Deferred, Prerequisite};
use crate::commands::pipeline::target::CONTRADICTORY_CONFIG;
use crate::config::Input;
use crate::diagnostic::{Allowance, Finding, Findings, Outcome, Situation};
use crate::office::Office;
use crate::plan::needs::supplies_module;
use crate::plan::neighbours::Neighbours;
use crate::plan::record::{Previous, Record};
use crate::plan::{Checked, Plan, Remark, naming};
use crate::prepare::made::{self, Provenance};
use crate::prepare::{UNUSED_SETTING, overlay};
use crate::target::{DirectoryName, PlatformSet, Preset, System, Target};
use cache::Cache;

/// Whether the inputs will share an office.
#[derive(Clone, Copy)]
pub(crate) enum Company {
    Together,
    Alone,
}

impl Company {
    fn sets<T>(self, all: &[T]) -> impl Iterator<Item = &[T]> {
        all.chunks(match self {
            Self::Together => usize::MAX,
            Self::Alone => 1,
        })
    }
}

/// One pass over the inputs, and all that it has found so far.
pub(crate) struct Survey<'a> {
    pub request: &'a Request,
    office: Option<&'a Office>,
    cache: Cache,
    /// Until the plan has it.
    previous: Option<Previous>,
    neighbours: Neighbours,
    target: Target,
    pub company: Company,
    /// Whether an office will be asked about it. It is too large to keep otherwise.
    pub keeps_deferred: bool,
    /// Those that the report does not have yet.
    pub findings: Findings,
    allowance: Allowance,
    /// Of the inputs that oxtpack has made.
    provenance: HashMap<PathBuf, Provenance>,
    pub report: Report,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(request: &'a Request, office: Option<&'a Office>) -> Result<Self> {
        let mut findings = Findings::default();
        let previous = previous_of(request, &mut findings)?;
        let target = target::of(request, office)?;
        for input in request.inputs.iter().filter(|it| it.is_kept_off_in_vain) {
            let message =
                "its `targets` keep it off no target, since another table names it for all";
            findings
                .add(CONTRADICTORY_CONFIG, &input.path, message)
                .help("make the other table's `source` leave it out, such as by moving the file");
        }
        Ok(Self {
            request,
            office,
            cache: Cache::serving(slice::from_ref(request)),
            previous,
            neighbours: target::neighbours(request, office, &target),
            company: Company::Together,
            keeps_deferred: false,
            findings,
            allowance: Allowance::default(),
            provenance: HashMap::new(),
            report: Report::new(target.layout),
            target,
        })
    }

    pub(crate) fn run(&mut self) -> Result<Plan> {
        let checked = self.check()?;
        self.plan(checked)
    }

    /// Runs the rules. Returns the inputs that could be opened, and are not left out.
    pub(crate) fn check(&mut self) -> Result<Vec<Checked<'a>>> {
        let mut extensions = self.check_each()?;
        if *self.request.settings.check.skip_unsupported {
            self.skip_misfits(&mut extensions);
        }
        // Only now, so that an extension which is left out has none.
        let companions = extensions
            .iter_mut()
            .filter_map(|it| it.companion(&self.target));
        let companions = Vec::from_iter(companions);
        extensions.extend(companions);
        extensions.sort_by(|a, b| a.input.path.cmp(&b.input.path));
        if self.honours_requires() {
            for checked in &mut extensions {
                let of_all = &self.request.settings.relations.requires;
                let given = [&of_all[..], &checked.input.settings.requires].concat();
                (checked.verdict).rely_on_modules(|module| supplies_module(&given, module));
            }
        }
        for set in self.company.sets(&extensions) {
            self.check_together(set);
        }
        if let Company::Together = self.company {
            check::set::drop_supplied_needs(
                extensions.iter_mut().map(|it| &mut *it.verdict).collect(),
            );
        }
        Ok(extensions)
    }

    /// Plans each extension that can be read whole, with errors or without.
    pub(crate) fn plan(&mut self, extensions: Vec<Checked>) -> Result<Plan> {
        let mut readable = self.name(extensions);
        readable.retain_mut(|(checked, directory)| {
            let findings = mem::take(&mut checked.verdict.findings);
            let is_abandoned = findings.has(Outcome::Abandoned);
            self.findings.append(findings);
            self.list(checked, directory);
            !is_abandoned
        });
        let plan = Plan::new(
            self.read_whole(readable)?,
            self.target.clone(),
            self.request.wishes()?,
            self.previous.take(),
        );
        if let Some(previous) = &plan.previous {
            self.report.changes = previous.changes_to(&plan.extensions, &mut self.findings);
        }
        Ok(plan)
    }

    /// Adds findings to the report, whose sources are not simply to be bundled.
    pub(crate) fn settle(&mut self, mut findings: Findings, situation: Situation) {
        findings.trace_back(|source, path, line| self.provenance.get(source)?.of(path, line));
        (self.report.findings).extend(self.request.policy.settle(findings, situation));
    }

    pub(crate) fn into_report(mut self) -> Report {
        let findings = mem::take(&mut self.findings);
        let situation = match self.request.bundles_nothing() {
            true => Situation::Added,
            false => Situation::Usual,
        };
        self.settle(findings, situation);
        self.report
            .layout
            .take_if(|_| self.request.bundles_nothing());
        self.report.findings.sort_by(Finding::by_place);
        self.report
    }

    /// Whether every office that gets the extensions also gets the Python modules in `requires`.
    fn honours_requires(&self) -> bool {
        self.request.makes_only_linux_packages()
            && (self.target.platforms.iter()).all(|it| it.system() == System::Linux)
            && (self.target.preset).is_none_or(Preset::has_the_systems_python)
    }

    fn check_each(&mut self) -> Result<Vec<Checked<'a>>> {
        let own = out::own_files(self.request, self.target.layout)?;
        let mut made = HashMap::new();
        for input in &self.request.inputs {
            if let Some(blueprint) = &input.blueprint {
                let (listing, provenance) = made::make(blueprint, &self.target)?;
                made.insert(&input.path, listing);
                self.provenance.insert(input.path.clone(), provenance);
            }
        }
        let check_one = |input: &'a Input| {
            let listing = made
                .get(&input.path)
                .cloned()
                .map_or_else(|| self.cache.open(input, &own), Ok)?;
            let overlay = overlay::open(input.recipe(), &own)?;
            let mut checked = Checked::overlaid(input, listing, overlay, &self.target);
            if let (Ok(checked), false) = (&mut checked, self.keeps_deferred) {
                checked.verdict.deferred = Deferred::default();
            }
            Ok(checked)
        };
        let outcomes: Vec<Result<_>> =
            (self.allowance).judge_all(&self.request.inputs, check_one, |outcome| {
                match outcome.as_mut().ok()? {
                    Ok(checked) => Some(&mut checked.verdict.findings),
                    Err(why_unreadable) => Some(why_unreadable),
                }
            });
        let keep_readable = |outcome: Result<_>| match outcome {
            Ok(Ok(checked)) => Some(Ok(checked)),
            Ok(Err(why_unreadable)) => {
                self.findings.append(why_unreadable);
                None
            }
            Err(error) => Some(Err(error)),
        };
        outcomes.into_iter().filter_map(keep_readable).collect()
    }

    fn skip_misfits(&mut self, extensions: &mut Vec<Checked>) {
        let is_misfit = |checked: &Checked| checked.verdict.findings.has(Outcome::Misfit);
        let leaves_nothing = self.request.is_build() && extensions.iter().all(is_misfit);
        extensions.retain_mut(|checked| {
            let mut reasons = checked.verdict.findings.take(Outcome::Misfit);
            if leaves_nothing {
                self.settle(reasons, Situation::NothingFits);
                return true;
            }
            let Some((source, reason)) = reasons.causes(Outcome::Misfit).next() else {
                return true;
            };
            let remark = Remark::new(source, reason.to_owned());
            reasons.truncate(1);
            let settled = self.request.policy.settle(reasons, Situation::LeftOut);
            if !settled.iter().any(Finding::is_error) {
                self.report.skipped.push(remark);
            }
            self.report.findings.extend(settled);
            false
        });
    }

    fn check_together(&mut self, extensions: &[Checked]) {
        let residents = self.office.map_or(Vec::new(), |office| {
            office.verdicts_beside(
                &naming::arriving(extensions, &office.occupants()),
                &self.target,
            )
        });
        let mut register = Register::offering(extensions.iter().map(|checked| &*checked.verdict));
        for (owner, verdict) in &residents {
            register.settle(owner, verdict);
        }
        for checked in extensions {
            let mut collisions = register.admit(&checked.extension, &checked.verdict);
            self.allowance.charge(&mut collisions);
            self.findings.append(collisions);
        }
    }

    fn name<'c>(&mut self, extensions: Vec<Checked<'c>>) -> Vec<(Checked<'c>, DirectoryName)> {
        let released = self
            .previous
            .as_deref()
            .map(Record::by_identifier)
            .unwrap_or_default();
        let former = |identifier: &str| {
            let installed = self
                .office
                .and_then(|office| office.with_identifier(identifier).next());
            installed
                .and_then(|installed| installed.directory.parse().ok())
                .or_else(|| self.neighbours.directory_to_share(identifier))
                .or_else(|| Some(released.get(identifier)?.directory.clone()))
        };
        let office = self.office.filter(|_| !self.request.bundles_nothing());
        let occupants = office.map(Office::occupants).unwrap_or_default();
        let site = naming::Surroundings {
            occupants: &occupants,
            neighbours: &self.neighbours,
            target: &self.target,
        };
        let (findings, precautions) = (&mut self.findings, &mut self.report.precautions);
        let assign = |set| naming::assign(set, &site, former, findings, precautions);
        let directories = Vec::from_iter(self.company.sets(&extensions).flat_map(assign));
        let (relations, table) = (&self.request.settings.relations, self.request.table());
        for (checked, directory) in extensions.iter().zip(&directories) {
            (self.neighbours).check(checked, directory, (relations, &table), findings);
        }
        extensions.into_iter().zip(directories).collect()
    }

    fn list(&mut self, checked: &Checked, directory: &DirectoryName) {
        let (source, is_bundled) = (&checked.input.path, !self.request.bundles_nothing());
        if checked.input.is_companion && !is_bundled {
            return;
        }
        let runs_on = PlatformSet::of_extension(&checked.extension) & self.target.platform_set();
        self.report.extensions.push(Listed {
            source: source.clone(),
            identifier: checked.extension.identifier().map(str::to_owned),
            version: checked.extension.version().map(ToString::to_string),
            directory: directory.to_string(),
            needs: Prerequisite::list(&checked.verdict.needs, runs_on),
            probed: None,
            targets: Vec::new(),
        });
        let remark = |repair: &String| Remark::new(source, repair.clone());
        let adaptations = checked.adaptations.iter().filter(|_| is_bundled);
        let changes = checked.left_out.iter().chain(&checked.repairs);
        (self.report.repairs).extend(changes.chain(adaptations).map(remark));
    }
}

fn previous_of(request: &Request, findings: &mut Findings) -> Result<Option<Previous>> {
    let Some(path) = &request.previous else {
        return Ok(None);
    };
    let previous = Record::read(path)?.into_predecessor_of(request.name());
    if previous.is_none() {
        let message = "the previous release has no target of this name, so nothing is compared";
        findings
            .add(UNUSED_SETTING, path, message)
            .help("for a new target there is nothing to do; give a renamed one its old name back");
    }
    let path = path.clone();
    Ok(previous.map(|record| Previous { record, path }))
}
