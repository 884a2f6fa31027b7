//! The manifest of a legacy bundle, whose files the office told apart by their names.

use super::descriptors;
use crate::extension::java::jar::{Jar, REGISTRATION_CLASS};
use crate::extension::media_type::Kind;
use crate::extension::{has_suffix, url};
use crate::source::{Tree, file_name, parent};

/// `None` if the tree holds nothing that the office would register.
pub(crate) fn manifest_for(tree: &Tree) -> Option<String> {
    let entries: String = tree
        .files()
        .filter_map(|(path, _)| entry_for(tree, path))
        .collect();
    (!entries.is_empty()).then(|| descriptors::manifest(&entries))
}

fn entry_for(tree: &Tree, path: &str) -> Option<String> {
    let folder = parent(path);
    let lies_in = |ending| folder.split('/').find(|name| has_suffix(name, ending));
    let kind = match file_name(path) {
        "script.xlb" => Kind::BasicLibrary,
        // A Basic library brings its dialogs along.
        "dialog.xlb" if !tree.contains(&format!("{folder}/script.xlb")) => Kind::DialogLibrary,
        "parcel-descriptor.xml" => Kind::Scripts,
        _ => match Kind::by_suffix(path)? {
            Kind::JavaComponent if !registers_a_class(tree, path) => Kind::JavaTypes,
            Kind::PythonComponent if lies_in("pythonpath").is_some() => return None,
            Kind::NativeComponent | Kind::JavaComponent | Kind::PythonComponent
                if lies_in("skip_registration").is_some() =>
            {
                return None;
            }
            kind => kind,
        },
    };
    let mut media_type = kind.media_type();
    if let Some(name) = lies_in(".plt") {
        media_type += &format!(";platform=\"{}\"", &name[..name.len() - ".plt".len()]);
    }
    let target = if kind.is_folder() {
        &format!("{folder}/")
    } else {
        path
    };
    Some(descriptors::entry(&media_type, &url::encode(target)))
}

/// Whether a jar is a component: its own manifest then names the class that registers it.
/// A manifest that only fails to do so counts too, so that the checks report it.
fn registers_a_class(tree: &Tree, path: &str) -> bool {
    Jar::open(tree, path).is_ok_and(|jar| match jar.manifest {
        Ok(manifest) => {
            let is_cut = |name: &String| name.eq_ignore_ascii_case(REGISTRATION_CLASS);
            manifest.get(REGISTRATION_CLASS).is_some()
                || manifest.unfinished.as_ref().is_some_and(is_cut)
        }
        Err(_) => true,
    })
}
