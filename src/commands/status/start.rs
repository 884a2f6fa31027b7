//! `status --start`.

use std::io::ErrorKind;

use crate::base::error::{Error, Result};
use crate::base::shown::Shown;
use crate::commands::verify::VerifyOptions;
use crate::diagnostic::Findings;
use crate::office::access::UNREADABLE;
use crate::office::diagnosis::Diagnosis;
use crate::office::profile::Profile;
use crate::office::{has_programs, rights};
use crate::verify::{Confinement, Rehearsal, Start};

/// Adds what it finds to the diagnosis. `None` if the user's rights do not reach that far.
pub(crate) fn run(
    diagnosis: &mut Diagnosis,
    profile: Option<&Profile>,
    how: &VerifyOptions,
) -> Result<Option<Start>> {
    let office = diagnosis.office;
    if !has_programs(&office.root) {
        return Err(Error::usage(
            format!("there is no office in {} to start", office.root.shown()),
            "give the root of an office with --office, or leave out --start",
        ));
    }
    if office.has_add_ons {
        return Err(Error::usage(
            "the Flatpak has its add-ons only inside its sandbox, so it cannot be started here",
            "leave out --start, and try the add-ons with `oxtpack verify` in an office of the host",
        ));
    }
    office.check_can_be_started()?;
    let (mut faults, mut hindrances) = (Findings::default(), Findings::default());
    let rehearse = || {
        // It runs only what that office already runs.
        let confinement =
            &(how.confinement(office)).unwrap_or_else(|_| Confinement::none(how.allow_network));
        let rehearsal = Rehearsal {
            diagnosis,
            profile,
            bounds: how.bounds(1),
            confinement,
        };
        rehearsal.run(&mut faults, &mut hindrances)
    };
    let owner = profile.map(|profile| profile.owner);
    let start = match rights::as_user(owner, rehearse) {
        Err(Error::Io {
            action: action @ ("read" | "run"),
            path,
            source,
        }) if source.kind() == ErrorKind::PermissionDenied => {
            let message = format!("the office was not started: its user cannot {action} this");
            let help = "once all of it can be read, run this again with --start";
            hindrances.add(UNREADABLE, &path, message).help(help);
            None
        }
        other => Some(other?),
    };
    diagnosis.add(faults, hindrances);
    Ok(start)
}
