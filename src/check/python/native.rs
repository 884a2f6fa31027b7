//! Modules in machine code.

use std::collections::BTreeSet;

use super::program::Program;
use crate::check::{Checker, Need};
use crate::diagnostic::Rule;
use crate::extension::python::Import;
use crate::source::file_name;
use crate::target::{Platform, PlatformSet, System};

pub(crate) const PYTHON_NATIVE_MODULE: &Rule = &Rule {
    name: "python-native-module",
    summary: "A native module that Python code imports as it loads is built for another Python or system, or lies in a zip.",
    effect: "the component or macro does not load",
    fix: "add a build for the target's Python and platform to the folder `pythonpath`",
    ..Rule::WARNING
};

struct Build {
    platforms: PlatformSet,
    /// `None` if its name leaves that open.
    python: Option<(u8, u8)>,
}

pub(crate) fn check(
    checker: &mut Checker,
    program: &Program,
    import: &Import,
    name: &str,
    paths: &[String],
) {
    let interpreter = program.interpreter;
    if program.files.is_in_archive(&paths[0]) {
        let message = format!(
            "`{}` is a native module, and Python loads none from a zip",
            paths[0]
        );
        checker.report(PYTHON_NATIVE_MODULE, message).at(&import.at);
        return;
    }
    let builds = Vec::from_iter(paths.iter().filter_map(|path| build(checker, path)));
    let loads = |platform: Platform| {
        builds.iter().any(|build| {
            let fits = |(major, minor)| {
                major == 3 && (interpreter.oldest..=interpreter.newest).contains(&minor)
            };
            build.platforms.contains(platform) && build.python.is_none_or(fits)
        })
    };
    if let Some(platform) = interpreter.fails_on(loads) {
        let there = Vec::from_iter(paths.iter().map(|path| file_name(path))).join("`, `");
        let message = format!(
            "no build of `{name}` loads in {interpreter} on `{}`: there is only `{there}`",
            platform.token()
        );
        checker.report(PYTHON_NATIVE_MODULE, message).at(&import.at);
    }
    for platform in interpreter.platforms.iter() {
        let usable = builds
            .iter()
            .filter(|build| build.platforms.contains(platform));
        let pythons = Vec::from_iter(BTreeSet::from_iter(usable.map(|build| build.python)));
        if let [Some((major, minor))] = pythons[..] {
            checker.needs(
                Need::PythonVersion(format!("{major}.{minor}")),
                PlatformSet::from_iter([platform]),
            );
        }
    }
}

/// By a name such as `m.cpython-311-x86_64-linux-gnu.so` or `m.cp38-win_amd64.pyd`, and its header.
fn build(checker: &mut Checker, path: &str) -> Option<Build> {
    let (_, ending) = file_name(path).split_once('.')?;
    let python = match ending {
        "so" | "abi3.so" | "pyd" => None,
        // The office's Python is built on the GNU C library.
        _ if ending.contains("-musl") => return None,
        _ => {
            let tag = ending
                .strip_prefix("cpython-")
                .or(ending.strip_prefix("cp"))?;
            let (major, minor) = tag
                .split(|c: char| !c.is_ascii_digit())
                .next()?
                .split_at_checked(1)?;
            Some((major.parse().ok()?, minor.parse().ok()?))
        }
    };
    let runs_on = PlatformSet::of_binary(checker.headers.binary(checker.tree, path)?);
    let takes_ending =
        |platform: &Platform| (platform.system() == System::Windows) == ending.ends_with("pyd");
    let platforms = runs_on.iter().filter(takes_ending).collect();
    Some(Build { platforms, python })
}
