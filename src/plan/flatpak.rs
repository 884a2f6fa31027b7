//! Extensions as add-ons of the office's Flatpak.

use std::path::Path;

use super::{Node, Plan, Planned, Receipt};
use crate::diagnostic::{Findings, Rule};
use crate::plan::Checked;
use crate::target::{DirectoryName, System, Target, add_on};

pub(crate) const ADD_ON_NAME: &Rule = &Rule {
    name: "add-on-name",
    summary: "The target is the Flatpak, and a `directory` in the config cannot be the name of an add-on.",
    effect: "Flatpak passes over the add-on, and says nothing",
    fix: "set a `directory` with only letters, digits, `_` and `-`, and no digit at its start",
    ..Rule::BINDING
};

/// A derived name is mended. One that the user chose is not.
pub(super) fn check_name(checked: &Checked, name: &DirectoryName, findings: &mut Findings) {
    if let Some(fault) = add_on::name_fault(name) {
        let message = format!("`{name}` {fault}, so it cannot name an add-on of the Flatpak");
        findings
            .add(ADD_ON_NAME, &checked.input.path, message)
            .help(format!("set a `directory` such as `{}`", name.for_add_on()));
    }
}

pub(crate) const HIDES_SOLVER: &Rule = &Rule {
    name: "hides-solver",
    summary: "The target is the Flatpak, and the set lacks the extension `nlpsolver`, which Flathub's application brings.",
    effect: "with any add-on, Flatpak hides the application's own extensions, so Calc loses its non-linear solvers",
    fix: "add the folder `nlpsolver` from the application's bundled extensions to the set or, if nobody needs it or another add-on has it, allow this rule",
    ..Rule::WARNING
};

impl Plan {
    /// Reports what the add-ons hide, and do not bring back.
    pub(crate) fn check_add_ons(&self, out: &Path, findings: &mut Findings) {
        const SOLVER: &str = "com.sun.star.comp.Calc.NLPSolver";
        let is_solver = |planned: &Planned| planned.identifier == SOLVER;
        if self.target.layout.has_add_ons && !self.extensions.iter().any(is_solver) {
            let message = "these add-ons hide the Flatpak's own extension `nlpsolver`";
            findings.add(HIDES_SOLVER, out, message);
        }
    }
}

/// Moves the files to `<ID>/<architecture>/<branch>`, which Flatpak mounts as the directory. The
/// receipt lies beside `<ID>`, where Flatpak looks only at folders.
pub(super) fn lay_out(planned: &mut Planned, target: &Target) {
    let platform = target
        .platform_on(System::Linux)
        .expect("the preset brings its platform");
    let id = target.layout.entry(&planned.directory);
    let (mut root, mut above) = (id.clone(), Vec::new());
    for level in add_on::levels(platform) {
        above.push(Node::folder(root.clone()).outside());
        root = format!("{root}/{level}");
    }
    if let Some((receipt, content)) = planned.nodes.split_last_mut() {
        receipt.move_to(&Receipt::name(&id));
        content.iter_mut().for_each(|node| node.move_to(&root));
    }
    planned.nodes.splice(..0, above);
}
