//! `allow` and `deny`, from names to rules.

use std::collections::HashMap;
use std::path::Path;

use crate::base::error::{Refusal, Result};
use crate::commands::rules::find;
use crate::config::{Input, RuleNames, Settings, Written};
use crate::diagnostic::{Policy, Stance};

pub fn of(settings: &Settings) -> Result<Policy> {
    // A table that no input matches must be right too.
    for table in settings.extension_settings() {
        allowing(&table.allow)?;
    }
    Ok(Policy {
        file: stance(&settings.check.rules)?,
        flags: stance(&settings.flagged_rules)?,
        by_input: HashMap::new(),
        config_folder: settings.config().parent().unwrap_or(Path::new("")).into(),
    })
}

pub fn add_inputs(policy: &mut Policy, inputs: &[Input]) -> Result<()> {
    for input in inputs.iter().filter(|it| !it.settings.allow.is_empty()) {
        (policy.by_input).insert(input.path.clone(), allowing(&input.settings.allow)?);
    }
    Ok(())
}

fn allowing(names: &[Written]) -> Result<Stance> {
    let allowable = |name: &str| match find(name)? {
        rule if rule.allowable => Ok(rule),
        rule => Err(Refusal::new(
            format!("`{name}` cannot be allowed: {}", rule.effect),
            rule.fix,
        )),
    };
    let allow = names.iter().map(|name| name.read_with(allowable));
    Ok(Stance {
        allow: allow.collect::<Result<_>>()?,
        ..Stance::default()
    })
}

fn stance(names: &RuleNames) -> Result<Stance> {
    let mut stance = allowing(&names.allow)?;
    for name in &names.deny {
        match name.as_str() {
            "warnings" => stance.denies_warnings = true,
            _ => stance.deny.push(name.read_with(find)?),
        }
    }
    Ok(stance)
}
