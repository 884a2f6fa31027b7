//! The directory of an extension whose code looks for the name of its `.oxt` in its own path.

use crate::check::python::own_folder::{SEEKS_OWN_FOLDER, SoughtName};
use crate::diagnostic::Findings;
use crate::plan::{Checked, Remark};
use crate::target::DirectoryName;

/// `usual` is the directory that it would get otherwise. `None` if the name is not legal.
pub(super) fn name(sought: &SoughtName, usual: DirectoryName) -> Option<DirectoryName> {
    match sought.ending.as_str() {
        ".oxt" if usual.ends_with(".oxt") => Some(usual),
        ".oxt" => format!("{usual}.oxt").parse().ok(),
        whole => whole.parse().ok(),
    }
}

/// Tells that the code will find what it seeks, or why it will not.
pub(super) fn tell(
    checked: &Checked,
    directory: &DirectoryName,
    findings: &mut Findings,
    precautions: &mut Vec<Remark>,
) {
    let Some(SoughtName { ending, harm, at }) = &checked.verdict.sought_name else {
        return;
    };
    let (source, is_configured) = (
        &checked.input.path,
        checked.input.settings.directory.is_some(),
    );
    let seeks = format!("looks for `{ending}` in its own path");
    if !directory.ends_with(ending) {
        let cause = match ending.parse::<DirectoryName>() {
            _ if is_configured => "the config says so",
            Err(_) => "that name is not safe",
            Ok(_) => "that name is taken, or does not suit the target",
        };
        let message = format!("the code {seeks}, and its directory is `{directory}`: {cause}");
        let finding = findings
            .add(SEEKS_OWN_FOLDER, source, message)
            .at(at)
            .harm(*harm);
        if is_configured {
            finding.help("take `directory` out of the config");
        }
    } else if !is_configured {
        let message = format!(
            "its directory is `{directory}`, since `{}` {seeks}",
            at.path()
        );
        precautions.push(Remark::new(source, message));
    }
}
