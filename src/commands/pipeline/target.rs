//! Which office the extensions are judged for.

use super::{Request, system};
use crate::base::error::{Error, Result};
use crate::base::layout;
use crate::diagnostic::Rule;
use crate::format::Payload;
use crate::office::Office;
use crate::plan::neighbours::{Guard, Neighbours};
use crate::target::{Deferred, Platform, System, Target};

/// What the user said, and else what the office shows.
pub(crate) fn of(request: &Request, office: Option<&Office>) -> Result<Target> {
    let given = &request.settings.target;
    let (preset, platform) = (*given.preset, *given.platform);
    if let Some(preset) = preset {
        system::check(preset, platform, request.formats.iter().copied())?;
        if preset.uses_pacman && !request.is_recipe {
            system::check_no_package(preset, request.formats.iter().copied())?;
        }
    }
    let mut detected = office
        .map(|office| office.target.clone())
        .unwrap_or_default();
    let implied = preset.and_then(|preset| preset.system);
    let wanted = platform.map(Platform::system).or(implied);
    let is_another_system =
        wanted.is_some() && wanted != detected.platforms.first().map(|it| it.system());
    if is_another_system {
        detected.platforms.clear();
    }
    let is_another_office = is_another_system || given.office_version.is_some();
    let mut target = Target {
        platforms: platform.map_or(detected.platforms, |platform| vec![platform]),
        product: preset.map_or(detected.product, |preset| preset.product),
        version: given.office_version.value.clone().or(detected.version),
        layout: match preset {
            _ if office.is_some() && !request.is_build() => detected.layout,
            Some(preset) => preset.layout,
            // A package for Linux or Windows never goes into a bundle.
            None if request.needs().any(|needs| needs.system.is_some()) => &layout::USUAL,
            None => detected.layout,
        },
        installed_python: match is_another_office {
            true => Deferred::default(),
            false => detected.installed_python,
        },
        preset,
        ..detected
    };
    let known = target.product.platforms();
    if let Some(foreign) = target.platforms.iter().find(|&&it| !known.contains(it)) {
        let others = Vec::from_iter(known.on(foreign.system()).iter().map(Platform::token));
        return Err(Error::usage(
            format!(
                "{} does not know the platform `{foreign}`",
                target.product.name
            ),
            format!(
                "give --platform one of {}, or name the office with --target",
                others.join(", ")
            ),
        ));
    }
    // A format or a preset that exists on one system brings that system along.
    for system in request
        .needs()
        .filter_map(|needs| needs.system)
        .chain(implied)
    {
        if target.platform_on(system).is_none() {
            let unknown = || {
                Error::usage(
                    "the office does not run on this processor",
                    "pass --platform",
                )
            };
            target
                .platforms
                .push(Platform::usual_on(system, known).ok_or_else(unknown)?);
        }
    }
    Ok(target)
}

/// An office that is checked or changed shows what it has. For others, the tables say what they may.
pub(crate) fn neighbours(
    request: &Request,
    office: Option<&Office>,
    target: &Target,
) -> Neighbours {
    let mut neighbours = Neighbours::default();
    let prefix = request.settings.target.prefix.as_deref();
    let mut add = |system, family, is_package| {
        let guard = match is_package {
            _ if request.is_recipe => Guard::SameFiles,
            true => Guard::Relations,
            false => Guard::None,
        };
        neighbours.add(target.shipped(system, family, prefix), guard);
    };
    let mut systems = Vec::from_iter(target.platforms.iter().map(|it| it.system()));
    if systems.is_empty() {
        systems.push(System::Linux);
    }
    if request.formats.is_empty() && office.is_none() {
        for &system in &systems {
            add(system, None, system == System::Linux);
        }
    }
    for &format in &request.formats {
        let needs = format.needs();
        let is_implied = request.needs().any(|other| other.implies == Some(format));
        match needs.system {
            Some(system) => add(system, needs.family, needs.family.is_some()),
            None if is_implied || matches!(needs.payload, Payload::Absent | Payload::Zips) => {}
            None => systems.iter().for_each(|&system| add(system, None, false)),
        }
    }
    neighbours
}

pub(crate) const CONTRADICTORY_CONFIG: &Rule = &Rule {
    name: "contradictory-config",
    summary: "The preset is for the other kind of package, and no `prefix` replaces its paths. Or one table keeps an extension off a target, and a glob in another gives it to all.",
    effect: "the package is not what one of the two settings asks for",
    fix: "change one of the two settings",
    ..Rule::ERROR
};
