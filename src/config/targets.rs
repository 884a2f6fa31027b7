//! `[targets.*]`: the places that one release goes to.

use std::sync::Arc;

use super::item::{Content, Item, Table};
use super::layer::Layer;
use super::origin::{Origin, Written};
use super::values::is_line;
use crate::base::error::{Error, Refusal, Result};
use crate::base::names::CHECKSUMS;
use crate::base::suggest;
use crate::extension::has_suffix;
use crate::target::windows_fault;

pub(crate) struct NamedTarget {
    /// It is fit to name a folder on every system.
    pub name: String,
    pub layer: Layer,
    pub(super) heading: Origin,
}

const HELP: &str = "write `[targets.NAME]` for each, with its keys below it";

impl NamedTarget {
    pub(super) fn read_all(outer: Item) -> Result<Vec<Arc<Self>>> {
        let tables = outer.into_table("tables with names", HELP)?.items;
        tables.into_iter().map(Self::read).collect()
    }

    fn read(mut item: Item) -> Result<Arc<Self>> {
        let heading = item.origin.clone();
        item.origin.key = format!("targets.{}", heading.key.escape_debug());
        let table = item.into_table("a table", HELP)?;
        let name = folder_name(&heading.key).map_err(|refusal| heading.error(refusal))?;
        let layer = table.read_all(|table| own_layer(table, &heading))?;
        Ok(Arc::new(Self {
            name,
            layer,
            heading,
        }))
    }
}

fn own_layer(table: &mut Table, heading: &Origin) -> Result<Layer> {
    for item in &mut table.items {
        item.origin.is_targets_own = true;
    }
    let layer = Layer::of_a_target(table)?;
    // TOML takes `[targets.lo-26.2]` for a table `2` in the target `lo-26`.
    let is_table = |item: &&Item| matches!(item.content, Content::Table(_));
    if let Some(inner) = table.items.iter().find(is_table) {
        let (name, inner) = (&heading.key, inner.origin.key.escape_debug());
        return Err(heading.error(Refusal::new(
            format!("the target `{name}` holds a table `{inner}`, and takes only keys"),
            format!("if the dot is part of its name, write `[targets.\"{name}.{inner}\"]`"),
        )));
    }
    match &layer.build.out.origin {
        Some(out) => Err(out.error(Refusal::new(
            "a target has no `out` of its own, since a release is written as a whole",
            "move it to `[build]`; each target then gets a folder of its name in there",
        ))),
        None => Ok(layer),
    }
}

fn folder_name(name: &str) -> Result<String, Refusal> {
    const LONGEST: usize = 100;
    let is_taken = name.eq_ignore_ascii_case(CHECKSUMS) || has_suffix(name, ".json");
    let is_plain = is_line(name) && !name.contains(['/', '\\', ',']) && !name.starts_with('.');
    if is_plain && !is_taken && name.len() <= LONGEST && windows_fault(name).is_none() {
        return Ok(name.to_owned());
    }
    Err(Refusal::new(
        format!("`{}` cannot name a target's folder", name.escape_debug()),
        "use a short name of letters, digits and `-`, such as `debian-13`",
    ))
}

/// Windows and macOS would give two such targets one folder.
pub(super) fn refuse_namesakes(all: &[Arc<NamedTarget>]) -> Result<()> {
    for (index, target) in all.iter().enumerate() {
        let is_namesake =
            |other: &&Arc<NamedTarget>| other.name.to_lowercase() == target.name.to_lowercase();
        if let Some(other) = all[..index].iter().find(is_namesake) {
            let (first, second) = (&other.name, &target.name);
            let cause = format!("the targets `{first}` and `{second}` differ only in letter case");
            return Err(target
                .heading
                .error(Refusal::new(cause, "rename one of them")));
        }
    }
    Ok(())
}

pub(super) fn check_known(name: &Written, all: &[Arc<NamedTarget>]) -> Result<()> {
    let names = all.iter().map(|target| target.name.as_str());
    name.read_with(|name| match all {
        _ if names.clone().any(|known| known == name) => Ok(()),
        [] => Err(Refusal::new(
            format!("there is no target `{}`, since no config has `[targets.*]`", name.escape_debug()),
            "add a table such as `[targets.debian]` to the config, or choose a preset with --target",
        )),
        _ => Err(suggest::unknown("target", name, names.clone())),
    })
}

/// Those that `--only` picks, in the config's order.
pub(super) fn choose(all: &[Arc<NamedTarget>], only: &[String]) -> Result<Vec<Arc<NamedTarget>>> {
    for name in only {
        check_known(&Written::flag(name), all)?;
    }
    let is_chosen = |target: &&Arc<NamedTarget>| only.is_empty() || only.contains(&target.name);
    Ok(all.iter().filter(is_chosen).cloned().collect())
}

/// `why` says what cannot serve them all.
pub(super) fn too_many<'a>(targets: impl Iterator<Item = &'a str>, why: &str) -> Error {
    Error::usage(
        format!("the config has several targets, and {why}"),
        format!(
            "pick one with --only: {}",
            Vec::from_iter(targets).join(", ")
        ),
    )
}
