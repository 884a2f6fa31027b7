//! A spec file, from which `rpmbuild` makes the same packages out of the tar archive.

use serde_json::{Value, json};

use super::backend::check_package_names;
use super::{Backend, Format, Needs, Staged, Workshop, tar};
use super::{rpm, template};
use crate::base::error::{Error, Result};
use crate::base::names::RECEIPT_SUFFIX;
use crate::check::Findings;
use crate::plan::Plan;
use crate::plan::packages::{Family, Package, Packages};
use crate::target::System;

pub struct Spec;

impl Backend for Spec {
    fn needs(&self) -> Needs {
        Needs {
            system: Some(System::Linux),
            implies: Some(Format::Tar),
            ..Needs::default()
        }
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        let packages = plan.packages(Family::Rpm)?;
        check_package_names(&packages.list(), plan, findings);
        if is_plain(&packages.prefix) {
            return Ok(());
        }
        let message = format!("a spec file cannot hold the prefix `{}`", packages.prefix);
        Err(Error::usage(
            message,
            "use only letters, digits, spaces and `/ . _ + -`",
        ))
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let packages = plan.packages(Family::Rpm)?;
        let whole = packages.whole();
        let text = render(
            &packages,
            &whole,
            &tar::file_name(plan, workshop),
            plan.time,
        );
        let name = format!("{}.spec", whole.metadata.name);
        let staged = workshop.file(&name, |out| out.put(text.as_bytes()))?;
        Ok(vec![staged.installing_to(&whole.folder)])
    }
}

/// Whether a path means only itself to the shell, and to the globs and macros of `%files`.
fn is_plain(path: &str) -> bool {
    path.chars()
        .all(|c| c.is_alphanumeric() || "/._+- ".contains(c))
}

fn render(packages: &Packages, whole: &Package, source: &str, time: u32) -> String {
    let listed = packages.list();
    // With --split, the main package is only a name, unless an extension's package has that name.
    let (main, subpackages): (Vec<_>, Vec<_>) = listed
        .iter()
        .partition(|package| package.metadata.name == whole.metadata.name);
    let mut main_values = values(main.first().unwrap_or(&whole));
    if listed.iter().any(|package| package.platform.is_some()) {
        main_values["architecture"] = rpm::architecture(whole).into();
    }
    let values = json!({
        "main": main_values,
        "main_has_files": !main.is_empty(),
        "subpackages": Vec::from_iter(subpackages.into_iter().map(values)),
        "source": source,
        "prefix": packages.prefix,
        "date": template::date(time, "%a %b %d %Y"),
    });
    template::render("package.spec", &values, |text| text.replace('%', "%%"))
}

fn values(package: &Package) -> Value {
    let (metadata, folder) = (&package.metadata, &package.folder);
    let (mut files, mut licenses) = (Vec::new(), Vec::new());
    for planned in &package.extensions {
        let directory = format!("{folder}/{}", planned.directory);
        let plain = planned.about.licenses.iter().filter(|path| is_plain(path));
        licenses.extend(plain.map(|path| format!("{directory}/{path}")));
        files.extend([format!("{directory}{RECEIPT_SUFFIX}"), directory]);
    }
    json!({
        "metadata": metadata,
        "license": metadata.license.as_deref().unwrap_or(rpm::UNKNOWN_LICENSE),
        "architecture": rpm::architecture(package),
        "requires": Vec::from_iter(package.requires.iter().map(|needed| needed.for_rpm())),
        "description": Vec::from_iter(metadata.description.lines().map(inert)),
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
