//! Landlock bounds the files, and a seccomp filter the rest. Neither needs a privilege or a
//! namespace, so root, a user and a container all take the same way.

mod calls;
mod census;
mod files;
mod filter;
mod kernel;
mod supervisor;

use std::os::unix::fs::{PermissionsExt, chown, lchown};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::Duration;
use std::{env, fs, io};

use rustix::fs::{Access, access};
use walkdir::WalkDir;

use super::{Protection, Room};
use crate::office::access::Reader;
use crate::office::{Office, program, rights};
use census::Census;
use files::Files;
use filter::Filter;
pub(crate) use kernel::Warden;
use kernel::{Lifeline, Setup};
use supervisor::Supervisor;

/// The user and the group that root gives the office.
const NOBODY: u32 = 65534;

pub(crate) struct Confinement {
    /// `None` if the office has the caller's rights.
    files: Option<Files>,
    filter: Option<Filter>,
    is_offline: bool,
    is_nobody: bool,
    is_root: bool,
}

impl Confinement {
    /// Gives the reason where the system cannot protect the caller's files.
    pub(crate) fn strict(office: &Office, may_use_network: bool) -> Result<Self, String> {
        let files = Files::of(office)?;
        let is_nobody = nobody_can(Access::EXEC_OK, &program::soffice(&office.root));
        let mut rules = calls::confined(may_use_network);
        // Another user is kept from the caller's files by their modes too.
        if !is_nobody {
            rules.extend(calls::MODES);
            rules.extend(
                calls::TRUNCATION
                    .iter()
                    .filter(|_| !files.bounds_truncation),
            );
        }
        Ok(Self {
            files: Some(files),
            filter: Some(Filter::new(rules)?),
            is_offline: !may_use_network,
            is_nobody,
            is_root: rights::is_root() && !is_nobody,
        })
    }

    /// It still takes the network away, where it can.
    pub(crate) fn none(may_use_network: bool) -> Self {
        let filter = (!may_use_network).then(|| Filter::new(calls::only_offline()).ok());
        let filter = filter.flatten();
        Self {
            files: None,
            is_offline: filter.is_some(),
            filter,
            is_nobody: false,
            is_root: rights::is_root(),
        }
    }

    pub(crate) fn protections(&self) -> Vec<Protection> {
        use Protection::*;
        let all = [
            Files,
            Environment,
            Sockets,
            Signals,
            OrdinaryUser,
            NoCapabilities,
            Caps,
            Lifetime,
            Network,
        ];
        let holds = |protection: &Protection| match protection {
            Network => self.is_offline,
            OrdinaryUser => !self.is_root,
            _ => self.files.is_some(),
        };
        all.into_iter().filter(holds).collect()
    }

    /// Root's own may be closed to the office's user.
    pub(crate) fn temporary_folder(&self) -> PathBuf {
        let given = env::temp_dir();
        let is_closed = |path| self.is_nobody && !nobody_can(Access::EXEC_OK, path);
        match given.canonicalize() {
            Ok(path) if is_closed(&path) => "/tmp".into(),
            _ => given,
        }
    }

    /// Lets the office read a file or enter a folder of ours, and no third user.
    pub(crate) fn admit(&self, path: &Path) -> io::Result<()> {
        let group = if self.is_nobody { 0o050 } else { 0 };
        chown(path, None, self.is_nobody.then_some(NOBODY))?;
        fs::set_permissions(path, fs::Permissions::from_mode(0o700 | group))
    }

    /// Makes a tree read-only by its modes too, since code asks for those before it writes.
    pub(crate) fn seal(&self, tree: &Path) -> io::Result<()> {
        for entry in WalkDir::new(tree)
            .into_iter()
            .filter(|_| self.files.is_some())
        {
            let entry = entry?;
            let owners = fs::metadata(entry.path())?.permissions().mode() >> 6 & 0o5;
            fs::set_permissions(entry.path(), fs::Permissions::from_mode(owners * 0o111))?;
        }
        Ok(())
    }

    /// Makes the office's user the owner of a tree that no office has had yet.
    pub(crate) fn hand_over(&self, tree: &Path) -> io::Result<()> {
        let mut entries = WalkDir::new(tree).into_iter().filter(|_| self.is_nobody);
        entries.try_for_each(|entry| lchown(entry?.path(), Some(NOBODY), Some(NOBODY)))
    }

    pub(crate) fn warden(
        &self,
        folder: &Path,
        remove: fn(&Path) -> io::Result<()>,
    ) -> io::Result<Option<Warden>> {
        let warden = || Warden::start(|| remove(folder));
        self.files.is_some().then(warden).transpose()
    }

    /// With as much of the caller's environment as the office gets.
    pub(crate) fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        if let Some(files) = &self.files {
            command.env_clear().env("PATH", "/usr/bin:/bin");
            command.envs(files.java.iter().map(|home| ("JAVA_HOME", home)));
        }
        command
    }

    /// The child leads a process group.
    pub(crate) fn spawn(&self, command: Command, room: Room) -> io::Result<(Child, Guard<'_>)> {
        let is_confined = self.files.is_some();
        let mut census = is_confined.then(|| Census::new(room.writable.clone()));
        let setup = Setup {
            ruleset: (self.files.as_ref().map(|files| files.ruleset(&room))).transpose()?,
            program: self.filter.as_ref().map(Filter::program),
            limits: if is_confined {
                census::limits()
            } else {
                Vec::new()
            },
            user: self.is_nobody.then_some(NOBODY),
        };
        let (child, lifeline, listener) = kernel::spawn(command, setup)?;
        let group = rustix::process::Pid::from_child(&child);
        let supervisor = listener
            .zip(self.filter.as_ref())
            .map(|(listener, filter)| Supervisor {
                listener,
                filter,
                group,
                writable: room.writable,
            });
        census
            .iter_mut()
            .for_each(|census| census.group = child.id());
        Ok((
            child,
            Guard {
                supervisor,
                census,
                _lifeline: lifeline,
            },
        ))
    }
}

/// Whether we can become that user, and then have this right.
fn nobody_can(right: Access, path: &Path) -> bool {
    let nobody = Reader::User {
        uid: NOBODY,
        gid: NOBODY,
    };
    let can = || {
        Ok(path
            .canonicalize()
            .is_ok_and(|real| access(&real, right).is_ok()))
    };
    rights::is_root() && rights::as_user(Some(nobody), can).unwrap_or(false)
}

/// Watches over one run. All its processes end when this is dropped.
pub(crate) struct Guard<'a> {
    supervisor: Option<Supervisor<'a>>,
    census: Option<Census>,
    _lifeline: Lifeline,
}

impl Guard<'_> {
    /// Waits for one call that the filter has put to us. The office waits for `on_network` too.
    pub(crate) fn serve(&mut self, patience: Duration, on_network: impl FnOnce()) {
        match &self.supervisor {
            Some(supervisor) => supervisor.serve(patience, on_network),
            None => std::thread::sleep(patience),
        }
    }

    /// The cap that the office has passed, in words that follow its name.
    pub(crate) fn excess(&mut self, is_last: bool) -> Option<String> {
        self.census.as_mut()?.excess(is_last)
    }
}
