//! A spec file, from which `rpmbuild` makes the same packages out of the tar archive.

use std::collections::HashSet;

use serde::Serialize;

use super::backend::{UNPACKAGEABLE, report_package};
use super::{Backend, Format, Needs, Staged, Workshop, tar};
use super::{rpm, template};
use crate::base::error::{Error, Refusal, Result};
use crate::base::limits;
use crate::diagnostic::Findings;
use crate::plan::metadata::Metadata;
use crate::plan::packages::{Package, Packages, relations};
use crate::plan::{Plan, Planned};
use crate::source::{file_name, parent};
use crate::target::requirement::{Alternative, Relation, Requirement, Weak};
use crate::target::{Family, System};

/// For each file, rpmbuild also records a colour, a class and two numbers for its dependencies.
const MORE_PER_FILE: usize = 4 * 4;

pub(crate) struct Spec;

impl Backend for Spec {
    fn needs(&self) -> Needs {
        Needs {
            system: Some(System::Linux),
            family: Some(Family::Rpm),
            implies: Some(Format::Tar),
            ..Needs::default()
        }
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        let packages = plan.packages(Family::Rpm)?;
        let listed = packages.list();
        rpm::check_installable(&listed, plan, MORE_PER_FILE, findings)?;
        // With --split, the main package is still named.
        for package in listed.iter().chain([&packages.whole()]) {
            check_release(package)?;
            let name = &package.metadata.name;
            if name.contains("..") {
                let cause = format!("rpmbuild takes no `..` in the name `{name}`");
                let help = "pass another --name or, with --split, set another `directory` or `group` in the config";
                report_package(package, plan, Refusal::new(cause, help), findings);
            }
        }
        plan.check_nodes(UNPACKAGEABLE, findings, |node| {
            let name = file_name(&node.path);
            name.contains(|c: char| c.is_ascii_control()).then(|| {
                format!(
                    "rpmbuild cannot pack `{}`, whose name has a control character",
                    node.inner_path()
                )
            })
        });
        check_prefix(&packages.prefix)?;
        relations::check(&listed, plan, "a spec file", relation_fault, findings)
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let packages = plan.packages(Family::Rpm)?;
        let whole = packages.whole();
        let text = render(&packages, &whole, &tar::file_name(plan, workshop), plan);
        let name = format!("{}.spec", whole.metadata.name);
        let staged = workshop.file(&name, |out| out.put(text.as_bytes()))?;
        Ok(vec![staged.making(&packages.list())])
    }
}

fn check_release(package: &Package) -> Result<()> {
    let release = &package.metadata.release;
    let cause = if release.contains("..") {
        format!("rpmbuild takes no `..` in the release `{release}`")
    } else if rpm::file_name(package).len() > limits::NAME_BYTES {
        format!(
            "`{}` is too long for a file's name",
            rpm::file_name(package)
        )
    } else {
        return Ok(());
    };
    Err(Error::usage(cause, "set a `release` such as `1` or `2.1`"))
}

/// Such as `2.el9`, which must not get a second one.
fn has_dist_tag(release: &str) -> bool {
    let is_tag = |part: &str| {
        let name = part.trim_end_matches(|c: char| c.is_ascii_digit());
        name != part && matches!(name, "el" | "fc" | "lp" | "mga" | "amzn")
    };
    release.split('.').skip(1).any(is_tag)
}

fn check_prefix(prefix: &str) -> Result<()> {
    if is_plain(prefix) {
        return Ok(());
    }
    let message = format!("a spec file cannot hold the prefix `{prefix}`");
    Err(Error::usage(
        message,
        "use only letters, digits, spaces and `/ . _ + -`",
    ))
}

/// The rule that it breaks.
fn relation_fault(relation: Option<Relation>, alternative: &Alternative) -> Option<&'static str> {
    if relation == Some(Relation::Replaces) && alternative.name.contains("..") {
        return Some("rpmbuild takes no `..` in a package's name");
    }
    rpm::relation::fault(relation, alternative).or_else(|| {
        let version = alternative.version()?;
        if alternative.name.starts_with('/') {
            return Some("for rpmbuild, a file has no version");
        }
        let (epoch, rest) = version.split_once(':').unwrap_or(("", version));
        let is_legal = epoch.bytes().all(|byte| byte.is_ascii_digit())
            && !rest.contains(':')
            && !rest.contains("..")
            && rest.matches('-').count() <= 1;
        (!is_legal).then_some(
            "for rpmbuild, a version is as in `1.2` or `4:1.2-3`, with no second `-` or `:`, and no `..`",
        )
    })
}

/// Whether a path means only itself to the shell, and to the globs and macros of `%files`.
fn is_plain(path: &str) -> bool {
    path.chars()
        .all(|c| c.is_alphanumeric() || "/._+- ".contains(c))
}

/// What the template reads.
#[derive(Serialize)]
struct Values<'a> {
    main: Section<'a>,
    main_has_files: bool,
    subpackages: Vec<Section<'a>>,
    source: &'a str,
    only_architecture: Option<&'a str>,
    is_in_libdir: bool,
    prefix: &'a str,
    folder: String,
    date: String,
}

fn render(packages: &Packages, whole: &Package, source: &str, plan: &Plan) -> String {
    let listed = packages.list();
    // The main package is only a name if an extension's package has that name in another case.
    let (main, subpackages): (Vec<_>, Vec<_>) = listed
        .iter()
        .partition(|package| package.metadata.name == whole.metadata.name);
    let main_values = Section {
        // A `noarch` main package makes all the others so.
        is_noarch: listed.iter().all(is_noarch),
        ..Section::of(main.first().unwrap_or(&whole))
    };
    let below_libdir = packages.below_libdir();
    let prefix = below_libdir.unwrap_or(&packages.prefix);
    let is_tied = |package: &Package| match below_libdir {
        Some(_) => {
            let mut extensions = package.extensions.iter();
            names_a_word_size(package) || extensions.any(|it| it.is_native_on(System::Linux))
        }
        None => !is_noarch(package),
    };
    let is_tied = listed.iter().any(is_tied);
    let values = Values {
        main: main_values,
        main_has_files: !main.is_empty(),
        subpackages: subpackages.into_iter().map(Section::of).collect(),
        source,
        only_architecture: is_tied.then(|| rpm::processor(packages.platform())),
        is_in_libdir: below_libdir.is_some(),
        prefix,
        folder: format!("{prefix}/{}", plan.target.layout.extensions),
        date: template::date(plan.time, "%a %b %d %Y"),
    };
    template::render("package.spec", &values, |text| {
        template::within_line(text).replace('%', "%%")
    })
}

fn is_noarch(package: &Package) -> bool {
    package.platform.is_none() && !names_a_word_size(package)
}

/// To rpm, `libz.so.1()(64bit)` is the library for 64 bits, and `libz.so.1` the one for 32.
fn names_a_word_size(package: &Package) -> bool {
    let is_library = |name: &str| name.ends_with(".so") || name.contains(".so.");
    let mut all = package.wanted().flat_map(|requirement| &requirement.0);
    all.any(|one| one.name.ends_with("(64bit)") || is_library(&one.name))
}

/// The lines of `%files`. A folder stands for all that it holds, and rpmbuild warns of a file that
/// is listed twice. So the folders above a licence are listed entry by entry, if their names allow.
fn files(planned: &Planned) -> Vec<(Option<&str>, &str)> {
    let is_syntax = |c: char| "*?[]{}%\"'\\".contains(c);
    let paths = planned.nodes.iter().map(|node| &*node.path);
    let closed = HashSet::<&str>::from_iter(paths.filter(|it| it.contains(is_syntax)).map(parent));
    let is_license = |inner: &str| planned.about.licenses.contains(inner);
    let mut opened = HashSet::new();
    for (node, _) in planned
        .files()
        .filter(|(it, _)| is_license(it.inner_path()))
    {
        let above = node
            .path
            .match_indices('/')
            .map(|(end, _)| &node.path[..end]);
        if !above.clone().any(|folder| closed.contains(folder)) {
            opened.extend(above);
        }
    }
    let nodes = planned.nodes.iter();
    let listed = nodes.filter(|it| !it.path.contains('/') || opened.contains(parent(&it.path)));
    let lines = listed.map(|node| {
        let mark = match opened.contains(&*node.path) {
            true => Some("dir"),
            false => is_license(node.inner_path()).then_some("license"),
        };
        (mark, &*node.path)
    });
    lines.collect()
}

/// What the template reads of one package.
#[derive(Serialize)]
struct Section<'a> {
    metadata: &'a Metadata,
    version: String,
    license: &'a str,
    has_dist_tag: bool,
    is_noarch: bool,
    requires: Vec<String>,
    recommends: Vec<String>,
    suggests: Vec<String>,
    enhances: Vec<String>,
    conflicts: Vec<String>,
    replaces: Vec<String>,
    provides: Vec<String>,
    description: Vec<String>,
    /// Each path with its mark, such as `dir`.
    files: Vec<(Option<&'a str>, &'a str)>,
}

impl<'a> Section<'a> {
    fn of(package: &'a Package) -> Self {
        let metadata = &package.metadata;
        let weakly = |weak| package.weakly(weak).map(Requirement::for_rpm).collect();
        // rpmbuild warns of an `Obsoletes` with no version, or with `>`. No package has such an epoch.
        let obsoleted = |other: &Alternative| match other.bound {
            Some(_) => other.to_string(),
            None => format!("{other} < 9999:0"),
        };
        let related = |relation| package.related(relation).map(ToString::to_string).collect();
        Self {
            metadata,
            version: metadata.full_version(),
            license: metadata.license.as_deref().unwrap_or(rpm::UNKNOWN_LICENSE),
            has_dist_tag: has_dist_tag(&metadata.release),
            is_noarch: is_noarch(package),
            requires: package.requires.iter().map(Requirement::for_rpm).collect(),
            recommends: weakly(Weak::Recommends),
            suggests: weakly(Weak::Suggests),
            enhances: weakly(Weak::Enhances),
            conflicts: related(Relation::Conflicts),
            replaces: package.related(Relation::Replaces).map(obsoleted).collect(),
            provides: related(Relation::Provides),
            description: metadata.description.lines().map(inert).collect(),
            files: package.extensions.iter().copied().flat_map(files).collect(),
        }
    }
}

/// rpmbuild looks for `%include`, sections and comments after it has expanded `%%`. A zero-width
/// space before such a line is the only way to keep it text.
fn inert(line: &str) -> String {
    match line.trim_start().starts_with(['%', '#']) {
        true => format!("\u{200b}{line}"),
        false => line.to_owned(),
    }
}
