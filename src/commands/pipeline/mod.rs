//! The way from inputs to a plan, which `check`, `build`, `verify` and `install` share:
//! source → extension → check → plan.

mod load;
mod out;
mod target;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub use load::load;

use crate::base::error::Result;
use crate::check::policy::{self, Policy};
use crate::check::set::{self, Resident};
use crate::check::{self, Finding, Findings, Review, Severity, Target, rules};
use crate::commands::report::{Listed, Remark, Report};
use crate::config::Settings;
use crate::office::Office;
use crate::options::{Format, Options};
use crate::plan::naming::{self, Applicant};
use crate::plan::record::Record;
use crate::plan::{Bundle, Candidate, DirectoryName, Plan};
use crate::source::{self, Digests};
use load::Loaded;

/// Checks extensions, and writes nothing.
pub fn check(options: &Options) -> Result<Report> {
    options.on_threads(|| {
        let settings = Settings::resolve(options, None)?;
        let office = options.office.as_deref().map(Office::open).transpose()?;
        let mut survey = Survey::run(&settings, office.as_ref())?;
        survey.check_overwrites(office.as_ref());
        Ok(survey.report(&settings))
    })
}

pub struct Survey {
    pub target: Target,
    /// Each input that could be read whole, with errors or without.
    pub plan: Plan,
    /// Before `allow` and `deny`.
    pub findings: Findings,
    report: Report,
}

impl Survey {
    pub fn run(settings: &Settings, office: Option<&Office>) -> Result<Self> {
        let previous = settings.previous.as_deref().map(Record::read).transpose()?;
        let mut survey = Self {
            target: target::of(settings, office)?,
            plan: Plan::default(),
            findings: Findings::default(),
            report: Report::default(),
        };
        let out = out::to_leave_out(settings)?;
        let loaded: Vec<_> = settings
            .inputs
            .par_iter()
            .map(|input| load(input, settings.repair, out.as_deref()))
            .collect();
        let loaded = loaded.into_iter().collect::<Result<_>>()?;
        let candidates = survey.judge(loaded, settings, office);
        let directories = survey.name(&candidates, office, previous.as_ref());
        survey.plan = Plan::new(survey.read_whole(candidates, directories, settings)?)?;
        if let Some(previous) = previous {
            survey.report.changes = previous.changes_to(&survey.plan.bundles, &mut survey.findings);
        }
        Ok(survey)
    }

    /// Runs the rules. Returns the inputs that are not left out.
    fn judge<'a>(
        &mut self,
        mut loaded: Vec<Loaded<'a>>,
        settings: &Settings,
        office: Option<&Office>,
    ) -> Vec<Candidate<'a>> {
        let target = self.target.clone();
        let mut reviews: Vec<Review> = loaded
            .par_iter()
            .filter_map(|it| Some(check::review(it.extension.as_ref()?, &target)))
            .collect();
        if settings.skip_unsupported {
            self.skip_unsupported(&mut reviews, settings.is_build());
        }
        let skipped =
            HashSet::<PathBuf>::from_iter(self.report.skipped.iter().map(|it| it.source.clone()));
        let is_kept = |it: &Loaded| !skipped.contains(&it.input.path);
        let arriving = loaded.iter().filter(|it| is_kept(it));
        let arriving =
            arriving.filter_map(|it| Some(naming::identifier(it.input, it.extension.as_ref()?)));
        self.check_set(&reviews, &arriving.collect(), office);
        for review in reviews {
            self.findings.append(review.findings);
        }

        loaded.retain(is_kept);
        let mut candidates = Vec::new();
        for it in loaded {
            self.findings.append(it.findings);
            let remarks = it.repairs.into_iter().map(|message| Remark {
                source: it.input.path.clone(),
                message,
            });
            self.report.repairs.extend(remarks);
            candidates.extend(it.extension.map(|extension| Candidate {
                input: it.input,
                extension,
                trusts_x_bits: it.trusts_x_bits,
            }));
        }
        candidates
    }

    fn skip_unsupported(&mut self, reviews: &mut Vec<Review>, is_build: bool) {
        let is_misfit = |finding: &Finding| {
            [rules::PLATFORM_MISMATCH.name, rules::UNMET_DEPENDENCY.name].contains(&finding.rule)
        };
        let misfit = |review: &Review| review.findings.0.iter().find(|it| is_misfit(it)).cloned();
        if is_build && reviews.iter().all(|review| misfit(review).is_some()) {
            let findings = reviews.iter_mut().flat_map(|review| &mut review.findings.0);
            for finding in findings.filter(|it| is_misfit(it)) {
                finding.help("no input fits, so nothing is left to build: check the target");
            }
            return;
        }
        reviews.retain(|review| {
            let Some(finding) = misfit(review) else {
                return true;
            };
            self.report.skipped.push(Remark {
                source: finding.source.clone(),
                message: finding.message.clone(),
            });
            let finding = self.findings.0.push_mut(finding);
            finding
                .severity(Severity::Note)
                .help("nothing to do: it is left out");
            false
        });
    }

    fn check_set(
        &mut self,
        reviews: &[Review],
        arriving: &HashSet<String>,
        office: Option<&Office>,
    ) {
        // An upgrade does not collide with the copy that it replaces.
        let installed = office.into_iter().flat_map(|office| &office.installed);
        let staying = Vec::from_iter(installed.filter(|it| !arriving.contains(&it.identifier)));
        let staying: Vec<Review> = staying
            .par_iter()
            .map(|installed| check::review(&installed.extension, &self.target))
            .collect();
        let own = office.map(Office::own_claims).unwrap_or_default();
        let residents = staying.iter().map(Resident::from);
        let residents = residents.chain(office.map(|office| office.resident(&own)));
        set::check(&Vec::from_iter(residents), reviews, &mut self.findings);
    }

    fn name(
        &mut self,
        candidates: &[Candidate],
        office: Option<&Office>,
        previous: Option<&Record>,
    ) -> Vec<DirectoryName> {
        let former = |identifier: &str| {
            let installed = office.and_then(|office| office.with_identifier(identifier).next());
            let installed = installed.and_then(|it| it.directory.clone().try_into().ok());
            installed.or_else(|| Some(previous?.find(identifier)?.directory.clone()))
        };
        let applicants = candidates.iter().map(|it| Applicant {
            input: it.input,
            extension: &it.extension,
            former: former(&naming::identifier(it.input, &it.extension)),
        });
        let occupants = office.map(Office::occupants).unwrap_or_default();
        let directories =
            naming::assign(&Vec::from_iter(applicants), &occupants, &mut self.findings);

        let listed = candidates.iter().zip(&directories);
        self.report
            .extensions
            .extend(listed.map(|(it, directory)| Listed {
                source: it.input.path.clone(),
                identifier: it.extension.identifier().map(str::to_owned),
                version: it.extension.version().map(ToString::to_string),
                directory: directory.to_string(),
            }));
        directories
    }

    fn read_whole(
        &mut self,
        candidates: Vec<Candidate>,
        directories: Vec<DirectoryName>,
        settings: &Settings,
    ) -> Result<Vec<Bundle>> {
        let digests = match settings.builds_any(&[Format::Deb]) {
            true => Digests::Sha256AndMd5,
            false => Digests::Sha256,
        };
        // What is past a limit is refused without reading any more of it.
        let past_limit = self
            .findings
            .0
            .iter()
            .filter(|it| it.rule == rules::LIMIT_EXCEEDED.name);
        let past_limit = HashSet::<&Path>::from_iter(past_limit.map(|it| it.source.as_path()));
        let mut named = Vec::from_iter(candidates.into_iter().zip(directories));
        named.retain(|(it, _)| !past_limit.contains(it.input.path.as_path()));
        let trees = Vec::from_iter(named.iter().map(|(it, _)| &it.extension.tree));
        let scans = source::scan(&trees, digests, &settings.progress)?;
        let mut sound = Vec::new();
        for ((candidate, directory), scan) in named.into_iter().zip(scans) {
            match scan {
                Ok(files) => sound.push((candidate, directory, files)),
                Err(faults) => self.findings.add_faults(&candidate.input.path, faults),
            }
        }
        let bundle = |(candidate, directory, files)| Bundle::new(candidate, directory, files);
        Ok(sound.into_par_iter().map(bundle).collect())
    }

    /// What installing a package of this plan would do to the copies that the office has.
    pub fn check_overwrites(&mut self, office: Option<&Office>) {
        for bundle in &self.plan.bundles {
            let copies = office.map(|office| office.with_identifier(&bundle.identifier));
            for installed in copies.into_iter().flatten() {
                if installed.directory == *bundle.directory {
                    installed.compare(bundle, Severity::Warning, &mut self.findings);
                } else {
                    let (other, name) = (installed.extension.source.display(), &bundle.identifier);
                    let message = format!("`{other}` also has the identifier `{name}`");
                    let finding =
                        self.findings
                            .add(rules::DUPLICATE_IDENTIFIER, &bundle.source, message);
                    finding
                        .help("remove that directory, or give this extension the same `directory`");
                }
            }
        }
    }

    /// The findings so far, after `allow` and `deny`.
    pub fn report(&mut self, settings: &Settings) -> Report {
        let own_policies: HashMap<&Path, Policy> = settings
            .inputs
            .iter()
            .map(|input| {
                let (allow, deny) = (input.settings.allow.clone(), Vec::new());
                (input.path.as_path(), Policy { allow, deny })
            })
            .collect();
        let none = Policy::default();
        let judged = |finding: Finding| {
            let own = own_policies.get(finding.source.as_path()).unwrap_or(&none);
            policy::apply(
                &[&settings.flag_policy, own, &settings.file_policy],
                finding,
            )
        };
        let findings = std::mem::take(&mut self.findings).into_sorted();
        Report {
            findings: findings.into_iter().filter_map(judged).collect(),
            ..std::mem::take(&mut self.report)
        }
    }
}
