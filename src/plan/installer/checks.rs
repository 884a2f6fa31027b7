//! Paths that would keep an installer from installing.

use super::{Architecture, Host, text};
use crate::diagnostic::{Findings, Rule};
use crate::plan::{Node, Plan};
use crate::source::file_name;

pub(crate) const LONG_WINDOWS_PATH: &Rule = &Rule {
    name: "long-windows-path",
    summary: "In the office's usual folder, a path of a Windows installer would pass the limit of 260 characters, which counts a closing NUL.",
    effect: "the Windows Installer is reported to fail on such a path",
    fix: "set a shorter `directory` in the config, shorten the path, or leave it out with `exclude`",
    ..Rule::ERROR
};

pub(crate) const MSI_VARIABLE_NAME: &Rule = &Rule {
    name: "msi-variable-name",
    summary: "The name of a file or folder in a Windows installer holds that of an environment variable, as in `%Path%`.",
    effect: "the Windows Installer is reported to put the variable's value there, and to fail",
    fix: "rename it, or leave it out with `exclude`",
    ..Rule::ERROR
};

impl Plan {
    pub(crate) fn check_variable_names(&self, findings: &mut Findings) {
        self.check_nodes(MSI_VARIABLE_NAME, findings, |node| {
            let path = node.inner_path();
            let variable = variable_in(file_name(path))?;
            Some(format!(
                "`%{variable}%` in `{path}` would be read as a variable"
            ))
        });
    }

    /// Names the longest path of each extension.
    pub(crate) fn check_windows_paths(&self, findings: &mut Findings) {
        const LONGEST: usize = 259;
        let programs = match Host::of(&self.target).architecture {
            Architecture::X86 => "Program Files (x86)",
            Architecture::X64 | Architecture::Arm64 => "Program Files",
        };
        let root = format!(r"C:\{programs}\{}", self.target.product.windows_folder);
        let above = text::length(&format!("{root}/{}/", self.target.layout.extensions));
        let length = |node: &&Node| above + text::length(&node.path);
        for planned in &self.extensions {
            let too_long = planned.nodes.iter().filter(|node| length(node) > LONGEST);
            let Some(longest) = too_long.clone().max_by_key(length) else {
                continue;
            };
            let mut message = format!(
                "with the office in `{root}`, Windows takes {LONGEST} characters, and this path has {}",
                length(&longest)
            );
            if let count @ 2.. = too_long.count() {
                message += &format!(" (the longest of {count})");
            }
            findings
                .add(LONG_WINDOWS_PATH, &planned.source, message)
                .in_file(longest.inner_path());
        }
    }
}

/// A name that is only escaped as in a URL, such as `caf%C3%A9`, holds none.
fn variable_in(name: &str) -> Option<&str> {
    let pieces = Vec::from_iter(name.split('%').skip(1));
    let is_escape = |piece: &&str| piece.get(..2).is_some_and(|it| hex::decode(it).is_ok());
    let is_variable = |piece: &&str| {
        piece.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && (piece.chars()).all(|c| c.is_ascii_alphanumeric() || "_()".contains(c))
    };
    let (_, enclosed) = pieces.split_last()?;
    let found = enclosed.iter().copied().find(is_variable);
    found.filter(|_| !pieces.iter().all(is_escape))
}
