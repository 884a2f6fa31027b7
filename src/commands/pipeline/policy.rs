//! `allow` and `deny`, from names to rules.

use crate::base::error::{Refusal, Result};
use crate::commands::rules::find;
use crate::config::{Input, Settings, Written};
use crate::diagnostic::{Policy, Stance};

pub(crate) fn of(settings: &Settings) -> Result<Policy> {
    // A table that no input matches must be right too.
    for table in &settings.file().extensions {
        allowing(table.settings.allow.iter())?;
    }
    Ok(Policy {
        file: stance(settings, |name| !name.origin.is_flag())?,
        flags: stance(settings, |name| name.origin.is_flag())?,

        config_folder: settings.file().document.folder().into(),
        ..Policy::default()
    })
}

/// For a command that reads no config.
pub(crate) fn of_flags(allow: &[String], deny: &[String]) -> Result<Policy> {
    let written = |names: &[String]| Vec::from_iter(names.iter().map(|it| Written::flag(it)));
    Ok(Policy {
        flags: denying(allowing(written(allow).iter())?, written(deny).iter())?,
        ..Policy::default()
    })
}

pub(crate) fn add_inputs(policy: &mut Policy, inputs: &[Input]) -> Result<()> {
    let made = |input: &Input| {
        Some((
            input.path.clone(),
            input.blueprint.as_ref()?.identifier.value.clone(),
        ))
    };
    policy.made.extend(inputs.iter().filter_map(made));
    let companions = inputs.iter().filter_map(|it| it.companion.as_deref());
    for input in (inputs.iter().chain(companions)).filter(|it| !it.settings.allow.is_empty()) {
        (policy.by_input).insert(input.path.clone(), allowing(input.settings.allow.iter())?);
    }
    Ok(())
}

fn allowing<'a>(names: impl Iterator<Item = &'a Written>) -> Result<Stance> {
    let allowable = |name: &str| match find(name)? {
        rule if rule.allowable => Ok(rule),
        rule => Err(Refusal::new(
            format!("`{name}` cannot be allowed: {}", rule.effect),
            rule.fix,
        )),
    };
    let allow = names.map(|name| name.read_with(allowable));
    Ok(Stance {
        allow: allow.collect::<Result<_>>()?,
        ..Stance::default()
    })
}

fn stance(settings: &Settings, is_of_layer: fn(&&Written) -> bool) -> Result<Stance> {
    let stance = allowing(settings.check.allow.iter().filter(is_of_layer))?;
    denying(stance, settings.check.deny.iter().filter(is_of_layer))
}

fn denying<'a>(mut stance: Stance, names: impl Iterator<Item = &'a Written>) -> Result<Stance> {
    for name in names {
        match name.text.as_str() {
            "warnings" => stance.denies_warnings = true,
            _ => stance.deny.push(name.read_with(find)?),
        }
    }
    Ok(stance)
}
