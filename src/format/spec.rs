//! A spec file, from which `rpmbuild` makes the same packages out of the tar archive.

use serde_json::{Value, json};

use super::{rpm, template};
use crate::base::error::{Error, Result};
use crate::base::layout::RECEIPT_SUFFIX;
use crate::disk::output::Output;
use crate::plan::Plan;
use crate::plan::packages::{Conventions, Package};

/// Whether a path means only itself to the shell, and to the globs and macros of `%files`.
fn is_plain(path: &str) -> bool {
    path.chars()
        .all(|c| c.is_alphanumeric() || "/._+- ".contains(c))
}

pub fn check(prefix: &str) -> Result<()> {
    if is_plain(prefix) {
        return Ok(());
    }
    let message = format!("a spec file cannot hold the prefix `{prefix}`");
    Err(Error::usage(
        message,
        "use only letters, digits, spaces and `/ . _ + -`",
    ))
}

pub fn write(conventions: &Conventions, plan: &Plan, source: &str, out: &mut Output) -> Result<()> {
    let (whole, packages) = (conventions.whole(plan), conventions.packages(plan));
    // With --split, the main package is only a name, unless an extension's package has that name.
    let is_main = |it: &&Package| it.metadata.name == whole.metadata.name;
    let main = packages.iter().find(is_main);
    let mut main_values = values(main.unwrap_or(&whole));
    if packages.iter().any(|it| it.platform.is_some()) {
        main_values["architecture"] = rpm::architecture(&whole).into();
    }
    let values = json!({
        "main": main_values,
        "main_has_files": main.is_some(),
        "subpackages": Vec::from_iter(packages.iter().filter(|it| !is_main(it)).map(values)),
        "source": source,
        "prefix": conventions.prefix,
        "date": template::date(plan.time, "%a %b %d %Y"),
    });
    out.put(template::render("package.spec", &values, |text| text.replace('%', "%%")).as_bytes())
}

fn values(package: &Package) -> Value {
    let (it, folder) = (&package.metadata, &package.folder);
    let (mut files, mut licenses) = (Vec::new(), Vec::new());
    for bundle in &package.bundles {
        let directory = format!("{folder}/{}", bundle.directory);
        let plain = bundle.about.licenses.iter().filter(|path| is_plain(path));
        licenses.extend(plain.map(|path| format!("{directory}/{path}")));
        files.extend([format!("{directory}{RECEIPT_SUFFIX}"), directory]);
    }
    json!({
        "metadata": it,
        "license": it.license.as_deref().unwrap_or(rpm::UNKNOWN_LICENSE),
        "architecture": rpm::architecture(package),
        "requires": Vec::from_iter(package.requires.iter().map(|it| it.for_rpm())),
        "description": Vec::from_iter(it.description.lines().map(inert)),
        "files": files,
        "licenses": licenses,
    })
}

/// rpmbuild looks for `%include`, sections and comments after it has expanded `%%`. A zero-width
/// space before such a line is the only way to keep it text.
fn inert(line: &str) -> String {
    match line.trim_start().starts_with(['%', '#']) {
        true => format!("\u{200b}{line}"),
        false => line.to_owned(),
    }
}
