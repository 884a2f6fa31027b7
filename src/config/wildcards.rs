//! Wildcards in inputs. A shell on Windows leaves them to the program.

use std::path::{Component, Path, PathBuf};

use super::expand::Glob;
use crate::base::error::{Error, Result};
use crate::base::shown::Shown;

pub(crate) fn expand(inputs: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for input in inputs {
        match cfg!(windows) && has_wildcard(input) {
            true => paths.extend(matches(input)?),
            false => paths.push(input.clone()),
        }
    }
    Ok(paths)
}

/// No name on Windows can hold one. The `?` of `\\?\C:\` is not in a name.
fn has_wildcard(input: &Path) -> bool {
    input.components().any(|part| match part {
        Component::Normal(name) => name.to_string_lossy().contains(['*', '?']),
        _ => false,
    })
}

fn matches(input: &Path) -> Result<Vec<PathBuf>> {
    let refusal = |cause: &str| {
        Error::usage(
            format!("`{}` {cause}", input.shown()),
            "check the path: `*` stands for any part of a name, `?` for one character, and `**` for any folders",
        )
    };
    // Names can hold brackets, and on Windows these mean nothing.
    let pattern = input.shown().replace('\\', "/").replace('[', "[[]");
    let glob = Glob::new(&pattern).map_err(|_| refusal("has `**` inside a name"))?;
    match glob.expand(Path::new(""))? {
        none if none.is_empty() => Err(refusal("matches no file or folder")),
        found => Ok(found),
    }
}
