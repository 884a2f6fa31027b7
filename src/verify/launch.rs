//! One run of the office's program, within bounds of time and of log.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use md5::{Digest, Md5};

use super::offline;
use super::stage::Stage;
use crate::base::error::{Error, IoContext, Result};
use crate::base::folder::entries;
use crate::base::limits;
use crate::extension::url;
use crate::verify::probe::library;

/// The files in the stage's root that the probe and oxtpack share.
pub(crate) const STEPS: &str = "steps";
pub(crate) const REPLIES: &str = "replies";
pub(crate) const LOG: &str = "log";
const ENDED: &str = "ended";

/// How a run came to its end.
pub(crate) enum Ending {
    /// The probe has no more to say.
    Done,
    Exited(ExitStatus),
    Hung,
    Flooded,
}

/// What the office is allowed.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<'a> {
    /// For a start, and for each step.
    pub timeout: Duration,
    pub interrupt: &'a AtomicBool,
    pub may_use_network: bool,
}

pub(crate) struct Launcher<'a> {
    pub program: PathBuf,
    pub stage: &'a Stage,
    pub bounds: Bounds<'a>,
    /// Whether the last run had no network.
    pub was_offline: bool,
}

impl Launcher<'_> {
    pub(crate) fn run(&mut self) -> Result<Ending> {
        for name in [REPLIES, ENDED] {
            let path = self.file(name);
            fs::remove_file(&path).if_exists("remove", &path)?;
        }
        let mut command = self.command(&self.file(LOG))?;
        let spawned = match self.bounds.may_use_network {
            true => command.spawn().map(|child| (child, false)),
            false => offline::spawn(&mut command),
        };
        let (mut child, is_offline) = spawned.cannot("run", &self.program)?;
        self.was_offline = is_offline;
        let cut_short = self.watch(&mut child);
        kill_all(&mut child);
        let status = child.wait().cannot("run", &self.program)?;
        self.remove_socket();
        if self.bounds.interrupt.load(Relaxed) {
            return Err(Error::Interrupted);
        }
        let cut_short = cut_short.cannot("run", &self.program)?;
        Ok(cut_short.unwrap_or(Ending::Exited(status)))
    }

    pub(crate) fn file(&self, name: &str) -> PathBuf {
        self.stage.root().join(name)
    }

    /// The `soffice` script would restart the program for ever.
    fn command(&self, log: &Path) -> Result<Command> {
        let (stage, mut command) = (self.stage, Command::new(&self.program));
        let out = File::create(log).cannot("create", log)?;
        command
            .args(["--headless", "--norestore"])
            .args(library::macro_urls())
            // This ends an office that runs no macros.
            .args(["--cat", "no-such-document"])
            .env("OXTPACK_PROBE", url::of_file(stage.root()))
            .env("BUNDLED_EXTENSIONS", url::of_file(&stage.extensions()))
            .env("UserInstallation", url::of_file(&stage.profile()))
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
            .current_dir(stage.root())
            .stdin(Stdio::null())
            .stdout(out.try_clone().cannot("create", log)?)
            .stderr(out);
        for variable in ["HOME", "TMPDIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME"] {
            command.env(variable, stage.root());
        }
        #[cfg(unix)]
        {
            // The office's Python loader needs the system's Python, and not one from pyenv.
            let mut path = std::ffi::OsString::from("/usr/bin:/bin:");
            path.push(std::env::var_os("PATH").unwrap_or_default());
            std::os::unix::process::CommandExt::process_group(command.env("PATH", path), 0);
        }
        Ok(command)
    }

    /// Waits until there is a reason to end the office. `None` if it has ended by itself.
    fn watch(&self, child: &mut Child) -> io::Result<Option<Ending>> {
        let size = |name| fs::metadata(self.file(name)).map_or(0, |found| found.len());
        let (mut replied, mut since) = (0, Instant::now());
        loop {
            let is_over = has_ended(child)?;
            if self.file(ENDED).exists() {
                return Ok(Some(Ending::Done));
            } else if is_over || self.bounds.interrupt.load(Relaxed) {
                return Ok(None);
            } else if size(LOG) > limits::OFFICE_LOG_BYTES {
                return Ok(Some(Ending::Flooded));
            } else if size(REPLIES) > replied {
                (replied, since) = (size(REPLIES), Instant::now());
            } else if since.elapsed() > self.bounds.timeout {
                return Ok(Some(Ending::Hung));
            }
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// An office that dies leaves its socket in `/tmp`, under a hash of the profile's URL.
    fn remove_socket(&self) {
        let url = url::of_file(&self.stage.profile());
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
