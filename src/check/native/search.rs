//! Where the system's loader looks for a library that another one needs.

use std::rc::Rc;

use crate::diagnostic::Meter;
use crate::extension::native::library::Library;
use crate::source::{Tree, file_name, parent};

/// A library of the extension that is loaded.
#[derive(Clone)]
pub(crate) struct Member {
    pub path: String,
    pub library: Rc<Library>,
    /// The member that needs it.
    pub loader: Option<usize>,
}

/// Pays for looking at a name or path of so many bytes.
pub(crate) fn look(meter: Meter, bytes: usize) -> Option<()> {
    meter.work(256 + 8 * bytes).ok()
}

/// The paths in the extension at which the loader looks for what one member needs.
pub(crate) fn candidates(
    meter: Meter,
    members: &[Member],
    asker: usize,
    name: &str,
) -> Option<Vec<String>> {
    let member = &members[asker];
    if name.contains('/') {
        return Some(Vec::from_iter(from_origin(&member.path, name)));
    }
    let chain = std::iter::successors(Some(member), |one| Some(&members[one.loader?]));
    look(meter, members.len())?;
    let lists = match &member.library.runpath {
        Some(list) => vec![(member, list)],
        None => chain
            .filter(|one| one.library.runpath.is_none())
            .filter_map(|one| Some((one, one.library.rpath.as_ref()?)))
            .collect(),
    };
    let mut paths = Vec::new();
    for (owner, list) in lists {
        for folder in list.split(':') {
            look(meter, owner.path.len() + folder.len() + name.len())?;
            paths.extend(from_origin(&owner.path, &format!("{folder}/{name}")));
        }
    }
    Some(paths)
}

/// The cause and the fix, if the author meant the library at `path` to find `name` in the
/// extension. `copies` are the files there that could serve.
pub(crate) fn why_overlooked(path: &str, name: &str, copies: &[&str]) -> Option<(String, String)> {
    let wanted = file_name(name);
    let exact = copies.iter().find(|copy| file_name(copy) == wanted);
    let is_path = name.contains('/');
    Some(match (exact, copies.first()) {
        _ if is_path && (exact.is_some() || !name.starts_with('/')) => (
            "a path that does not lead into the extension".to_owned(),
            format!("link `{wanted}` with `-Wl,-soname,{wanted}`, and then link this one again"),
        ),
        (Some(copy), _) => (
            format!("and its run path does not lead to `{copy}`"),
            format!("link it with `-Wl,-rpath,'{}'`", run_path(path, copy)),
        ),
        (None, Some(copy)) => (
            format!("and the extension has `{copy}` instead"),
            format!("ship it under the name `{wanted}`"),
        ),
        (None, None) => return None,
    })
}

/// Where a path that begins with `$ORIGIN` leads from a library. No other leads into the extension.
fn from_origin(library: &str, written: &str) -> Option<String> {
    let starts = ["$ORIGIN/", "${ORIGIN}/"];
    let rest = starts
        .iter()
        .find_map(|start| written.strip_prefix(start))?;
    Tree::join(parent(library), rest)
}

/// The run path that leads from one library to another.
fn run_path(from: &str, to: &str) -> String {
    let folders = |path| Vec::from_iter(parent(path).split_terminator('/'));
    let (here, there) = (folders(from), folders(to));
    let shared = here.iter().zip(&there).take_while(|(a, b)| a == b).count();
    let up = vec![".."; here.len() - shared];
    [&["$ORIGIN"][..], &up, &there[shared..]].concat().join("/")
}
