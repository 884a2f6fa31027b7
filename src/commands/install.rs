//! Adds extensions to an office, or upgrades them.

use std::collections::HashSet;
use std::ffi::OsString;

use super::pipeline::{Request, Survey, on_threads};
use super::visit::{InstallOptions, Transaction, Visit, names_of};
use crate::base::error::{Error, Result};
use crate::base::flatpak;
use crate::base::litter::namesakes;
use crate::base::progress::Progress;
use crate::base::shown::Shown;
use crate::config::Options;
use crate::diagnostic::Findings;
use crate::disk::{self, Durability, Place, Site};
use crate::extension::companion;
use crate::format::dir;
use crate::office::{Installed, Office, access, check_owners};
use crate::plan::change::{Change, ChangeKind};
use crate::plan::{Mode, Node, Planned, Receipt};
use crate::target::Preset;

const ADD_ON_HELP: &str =
    "run `oxtpack build --target flatpak --format dir --out /var/lib/flatpak`";

/// Checks extensions against `options.office` and, if none has an error, adds or upgrades them.
pub fn install(options: &Options, how: &InstallOptions) -> Result<Transaction> {
    let no_office = || Error::usage("no office is given", "pass --office with the office's root");
    let root = options.office.as_deref().ok_or_else(no_office)?;
    on_threads(options, || {
        let request = Request::to_check(options)?;
        flatpak::refuse(root, ADD_ON_HELP)?;
        let visit = Visit::begin(root, how)?;
        check_preset(*request.settings.target.preset, &visit.office)?;
        install_at(&visit, &request, how)
    })
}

pub(super) fn install_at(
    visit: &Visit,
    request: &Request,
    how: &InstallOptions,
) -> Result<Transaction> {
    let office = &visit.office;
    let mut survey = Survey::new(request, Some(office))?;
    let plan = survey.run()?;
    let (mut actions, mut objections) = (Vec::new(), Findings::default());
    for planned in &plan.extensions {
        actions.push(action(planned, office, &mut objections)?);
    }
    let changed: Vec<_> = (plan.extensions.iter().zip(&actions))
        .filter(|(_, action)| action.change != ChangeKind::Unchanged)
        .map(|(planned, _)| planned)
        .collect();
    let replaced = changed.iter().flat_map(|planned| {
        let copies = office.with_identifier(&planned.identifier);
        copies.map(|copy| (copy, planned.source.as_path()))
    });
    let dropped = dropped_companions(&plan.extensions, office);
    let removed = |it: &&Installed| Change::removed(&it.identifier, &it.directory, &it.version);
    actions.extend(dropped.iter().map(removed));
    let touched = replaced.chain(dropped.iter().map(|&it| (it, it.path())));
    check_owners(office, &Vec::from_iter(touched), &mut objections);
    if !changed.is_empty() && !request.is_recipe {
        access::check_reach(office, &mut objections);
    }
    survey.settle(objections, how.of_objections());
    visit.finish(survey.into_report(), actions, |site| {
        put(
            &changed,
            &dropped,
            plan.time,
            office,
            site,
            &request.progress,
        )
    })
}

/// Those of the extensions that now come without `supersede`.
fn dropped_companions<'a>(extensions: &[Planned], office: &'a Office) -> Vec<&'a Installed> {
    let arriving = HashSet::<&str>::from_iter(extensions.iter().map(|it| &*it.identifier));
    let is_dropped = |installed: &&Installed| {
        let owner = companion::owner_of(&installed.identifier);
        owner.is_some_and(|it| arriving.contains(it)) && !arriving.contains(&*installed.identifier)
    };
    office.installed.iter().filter(is_dropped).collect()
}

/// A preset with a layout of its own cannot take effect in an office that has another.
fn check_preset(preset: Option<&Preset>, office: &Office) -> Result<()> {
    let Some(Preset { name, layout, .. }) = preset.filter(|preset| preset.system.is_some()) else {
        return Ok(());
    };
    if layout.has_add_ons {
        return Err(Error::usage(
            "`install` changes an office's own folder, and the Flatpak takes add-ons",
            ADD_ON_HELP,
        ));
    }
    if layout.extensions != office.target.layout.extensions {
        let root = office.root.shown();
        return Err(Error::usage(
            format!("{root} does not have the layout of the preset `{name}`"),
            "give --office the bundle, such as /Applications/LibreOffice.app, or leave out the preset",
        ));
    }
    Ok(())
}

fn action(planned: &Planned, office: &Office, objections: &mut Findings) -> Result<Change> {
    let copies = Vec::from_iter(office.with_identifier(&planned.identifier));
    let Some((old, surplus)) = copies.split_first() else {
        return Ok(Change::added(planned));
    };
    let mut change = old.change_to(planned, objections);
    for copy in surplus {
        copy.change_to(planned, objections);
    }
    if change.change == ChangeKind::Unchanged && !(surplus.is_empty() && is_intact(old, planned)?) {
        change.change = ChangeKind::Replaced;
    }
    Ok(change)
}

fn is_intact(installed: &Installed, planned: &Planned) -> Result<bool> {
    let has_its_mode = |node: &Node| {
        let x_bit = installed
            .extension
            .tree
            .file(node.inner_path())
            .and_then(|file| file.x_bit);
        x_bit.is_none_or(|x_bit| x_bit == (node.mode == Mode::Executable))
    };
    Ok(installed.directory == *planned.directory
        && planned.nodes.iter().all(has_its_mode)
        && installed.has_content(&planned.digest, None)?)
}

/// At no moment is an extension in two directories, which would stop an office that starts.
fn put(
    extensions: &[&Planned],
    dropped: &[&Installed],
    time: u32,
    office: &Office,
    site: &Site,
    progress: &Progress,
) -> Result<()> {
    const HERE: Place = Place::Extensions;
    let mut transaction = disk::Transaction::begin(site, &[HERE], Durability::Flushed)?;
    progress.expect(extensions.iter().map(|planned| planned.bytes()).sum());
    dir::unpack(extensions, &transaction.new_files(HERE), time, progress)?;

    let new_receipts = HashSet::<OsString>::from_iter(
        extensions
            .iter()
            .map(|planned| Receipt::name(&planned.directory).into()),
    );
    for orphan in office
        .orphans
        .iter()
        .filter(|orphan| !new_receipts.contains(*orphan))
    {
        transaction.remove(HERE, orphan);
    }
    for name in dropped.iter().copied().flat_map(names_of) {
        transaction.remove(HERE, name);
    }
    for planned in extensions {
        let copies = office.with_identifier(&planned.identifier);
        for name in copies
            .filter(|copy| copy.directory != *planned.directory)
            .flat_map(names_of)
        {
            transaction.remove(HERE, name);
        }
        for name in namesakes(&office.remnants, &office.folder(), &planned.directory) {
            transaction.remove(HERE, name);
        }
        transaction.put(HERE, &*planned.directory);
        transaction.put(HERE, Receipt::name(&planned.directory));
    }
    transaction.commit()
}
