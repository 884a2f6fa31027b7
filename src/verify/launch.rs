//! One run of the office's program, within bounds of time and of log.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use md5::{Digest, Md5};

use super::confine::Guard;
use super::stage::{ENDED, LOG, REPLIES, Seat};
use crate::base::error::{Error, IoContext, Result};
use crate::base::folder::entries;
use crate::base::limits;
use crate::extension::url;
use crate::verify::probe::library;

/// How a run came to its end.
pub(crate) enum Ending {
    /// The probe has no more to say.
    Done,
    Exited(ExitStatus),
    Hung,
    /// It passed a cap, in words that follow the office's name.
    Exceeded(String),
}

/// What the office is allowed.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<'a> {
    /// For a start, and for each step.
    pub timeout: Duration,
    pub interrupt: &'a AtomicBool,
    /// How many may run side by side.
    pub offices: usize,
    /// What `ulimit` leaves it.
    pub memory: u64,
}

pub(super) struct Launcher<'a> {
    pub program: &'a Path,
    pub seat: Seat<'a>,
    pub bounds: Bounds<'a>,
}

impl Launcher<'_> {
    /// Also returns the length of the replies at each try at the network.
    pub(super) fn run(&self, steps: &str) -> Result<(Ending, BTreeSet<u64>)> {
        let (stage, room) = (self.seat.stage, self.seat.prepare(steps)?);
        let (mut child, guard) =
            (stage.confinement.spawn(self.command()?, room)).cannot("run", self.program)?;
        let mut tries = BTreeSet::new();
        let cut_short = self.watch(&mut child, guard, &mut tries);
        kill_all(&mut child);
        let status = child.wait().cannot("run", self.program)?;
        if !stage.is_confined() {
            self.remove_socket();
        }
        if self.bounds.interrupt.load(Relaxed) {
            return Err(Error::Interrupted);
        }
        let ending = cut_short
            .cannot("run", self.program)?
            .unwrap_or(Ending::Exited(status));
        if !matches!(ending, Ending::Exceeded(_)) {
            stage.check_space()?;
        }
        Ok((ending, tries))
    }

    /// The `soffice` script would restart the program for ever.
    fn command(&self) -> Result<Command> {
        let (seat, stage) = (&self.seat, self.seat.stage);
        let (mut command, log) = (
            stage.confinement.command(self.program),
            seat.folder.join(LOG),
        );
        let out = File::options()
            .append(true)
            .open(&log)
            .cannot("write", &log)?;
        command
            .args(["--headless", "--norestore"])
            .args(library::macro_urls())
            // This ends an office that runs no macros.
            .args(["--cat", "no-such-document"])
            .env("OXTPACK_PROBE", url::of_file(&seat.folder))
            .env("BUNDLED_EXTENSIONS", url::of_file(&stage.extensions()))
            .env("UserInstallation", url::of_file(&seat.profile()))
            .env(
                "UNO_SHARED_PACKAGES_CACHE",
                url::of_file(&stage.shared_cache()),
            )
            .envs([
                ("LC_ALL", "C.UTF-8"),
                ("LANGUAGE", "en_US"),
                ("PYTHONDONTWRITEBYTECODE", "1"),
                ("PYTHONUNBUFFERED", "1"),
            ])
            .current_dir(seat.home())
            .stdin(Stdio::null())
            .stdout(out.try_clone().cannot("write", &log)?)
            .stderr(out);
        for variable in ["HOME", "TMPDIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME"] {
            command.env(variable, seat.home());
        }
        if cfg!(unix) && !stage.is_confined() {
            // The office's Python loader needs the system's Python, and not one from pyenv.
            let mut path = std::ffi::OsString::from("/usr/bin:/bin:");
            path.push(std::env::var_os("PATH").unwrap_or_default());
            command.env("PATH", path);
        }
        Ok(command)
    }

    /// Waits until there is a reason to end the office. `None` if it has ended by itself.
    fn watch(
        &self,
        child: &mut Child,
        mut guard: Guard,
        tries: &mut BTreeSet<u64>,
    ) -> io::Result<Option<Ending>> {
        let size = |name| fs::metadata(self.seat.folder.join(name)).map_or(0, |found| found.len());
        let (mut replied, mut since) = (0, Instant::now());
        loop {
            let (is_over, is_done) = (has_ended(child)?, size(ENDED) > 0);
            if let Some(excess) = guard.excess(is_over || is_done) {
                return Ok(Some(Ending::Exceeded(excess)));
            } else if is_done {
                return Ok(Some(Ending::Done));
            } else if is_over || self.bounds.interrupt.load(Relaxed) {
                return Ok(None);
            } else if size(LOG).max(size(REPLIES)) > limits::OFFICE_LOG_BYTES {
                let size = limits::OFFICE_LOG_BYTES >> 20;
                return Ok(Some(Ending::Exceeded(format!(
                    "printed more than {size} MiB without end"
                ))));
            } else if size(REPLIES) > replied {
                (replied, since) = (size(REPLIES), Instant::now());
            } else if since.elapsed() > self.bounds.timeout {
                return Ok(Some(Ending::Hung));
            }
            guard.serve(Duration::from_millis(10), || {
                _ = tries.insert(size(REPLIES))
            });
        }
    }

    /// An office that dies leaves its socket in `/tmp`, under a hash of the profile's URL.
    fn remove_socket(&self) {
        let url = url::of_file(&self.seat.profile());
        let hash = Md5::digest(Vec::from_iter(
            url.encode_utf16().flat_map(u16::to_ne_bytes),
        ));
        let ending = format!(
            "_SingleOfficeIPC_{}",
            String::from_iter(hash.iter().map(|byte| format!("{byte:x}")))
        );
        for path in entries(Path::new("/tmp")) {
            if path.to_string_lossy().ends_with(&ending) {
                let _ = fs::remove_file(path);
            }
        }
    }
}

/// Does not reap the child, so that its id cannot pass to a stranger before `kill_all`.
#[cfg(unix)]
fn has_ended(child: &mut Child) -> io::Result<bool> {
    use rustix::process::{Pid, WaitId, WaitIdOptions as Wait, waitid};
    let options = Wait::EXITED | Wait::NOHANG | Wait::NOWAIT;
    Ok(waitid(WaitId::Pid(Pid::from_child(child)), options)?.is_some())
}

#[cfg(unix)]
fn kill_all(child: &mut Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
}

#[cfg(not(unix))]
fn has_ended(child: &mut Child) -> io::Result<bool> {
    Ok(child.try_wait()?.is_some())
}

#[cfg(not(unix))]
fn kill_all(child: &mut Child) {
    let _ = child.kill();
}
