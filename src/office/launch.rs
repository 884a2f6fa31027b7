//! Runs the office's programs on a folder of extensions, with a throw-away profile.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use md5::{Digest, Md5};

use super::program::SOFFICE;
use crate::base::error::{Error, IoContext, Result};
use crate::extension::url;
use crate::source::Tree;

/// The exit status by which the office asks to be started again.
const RESTART: i32 = 81;
/// A healthy office needs one or two.
const MOST_STARTS: usize = 6;

/// Each path under the extensions folder that the office lists, and whether it is registered.
pub type Registered = HashMap<String, bool>;

/// What came of asking the office.
pub enum Answer {
    Listed(Registered),
    /// How it crashed, hung or kept restarting.
    Failed(String),
}

/// How one of the office's programs ended.
enum Ending {
    /// With what it printed.
    Finished(String),
    Restart,
    Failed(String),
}

/// When a program is ended before it is done.
#[derive(Clone, Copy)]
pub struct Patience<'a> {
    pub timeout: Duration,
    pub interrupt: &'a AtomicBool,
}

pub struct Launcher<'a> {
    pub programs: &'a Path,
    pub extensions: &'a Path,
    /// Holds the profile, and all else that the office writes.
    pub scratch: &'a Path,
    pub patience: Patience<'a>,
}

impl Launcher<'_> {
    pub fn ask(&self) -> Result<Answer> {
        // A full start that ends by itself. The `soffice` script would restart it for ever.
        let mut start = self.command(SOFFICE);
        start
            .args(["--headless", "--norestore", "--cat"])
            .arg(self.scratch.join("no-such-document"));
        for _ in 0..MOST_STARTS {
            match self.run(&mut start)? {
                Ending::Restart => {}
                Ending::Finished(_) => return self.list(),
                Ending::Failed(how) => return Ok(Answer::Failed(how)),
            }
        }
        Ok(Answer::Failed(format!(
            "the office asked for a restart {MOST_STARTS} times in a row"
        )))
    }

    fn list(&self) -> Result<Answer> {
        let mut list = self.command(if cfg!(windows) {
            "unopkg.com"
        } else {
            "unopkg"
        });
        list.args(["list", "--bundled"])
            .env("DISABLE_EXTENSION_SYNCHRONIZATION", "1");
        Ok(match self.run(&mut list)? {
            Ending::Finished(text) => Answer::Listed(parse_list(&text)),
            Ending::Restart => Answer::Listed(Registered::new()),
            Ending::Failed(how) => Answer::Failed(how),
        })
    }

    fn profile(&self) -> PathBuf {
        self.scratch.join("profile")
    }

    fn command(&self, name: &str) -> Command {
        let mut command = Command::new(self.programs.join(name));
        command
            .env("BUNDLED_EXTENSIONS", file_url(self.extensions))
            .env("UserInstallation", file_url(&self.profile()))
            .env(
                "UNO_SHARED_PACKAGES_CACHE",
                file_url(&self.scratch.join("shared")),
            )
            .envs([
                ("LC_ALL", "C.UTF-8"),
                ("LANGUAGE", "en_US"),
                ("PYTHONDONTWRITEBYTECODE", "1"),
            ])
            .current_dir(self.scratch);
        for variable in ["HOME", "TMPDIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME"] {
            command.env(variable, self.scratch);
        }
        #[cfg(unix)]
        {
            // The office's Python loader needs the system's Python, and not one from pyenv.
            let mut path = std::ffi::OsString::from("/usr/bin:/bin:");
            path.push(std::env::var_os("PATH").unwrap_or_default());
            std::os::unix::process::CommandExt::process_group(command.env("PATH", path), 0);
        }
        command
    }

    fn run(&self, command: &mut Command) -> Result<Ending> {
        let program = PathBuf::from(command.get_program());
        let (out, err) = (self.scratch.join("stdout"), self.scratch.join("stderr"));
        let log = |path| File::create(path).cannot("create", path);
        command
            .stdin(Stdio::null())
            .stdout(log(&out)?)
            .stderr(log(&err)?);
        let mut child = command.spawn().cannot("run", &program)?;
        let status = self.wait(&mut child).cannot("run", &program)?;
        self.remove_socket();
        if self.patience.interrupt.load(Relaxed) {
            return Err(Error::Interrupted);
        }
        let text = |path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned();
        Ok(match status {
            None => {
                let seconds = self.patience.timeout.as_secs();
                Ending::Failed(format!("the office did not finish within {seconds} s"))
            }
            Some(status) if status.success() => Ending::Finished(text(&out)),
            Some(status) if status.code() == Some(RESTART) => Ending::Restart,
            Some(status) => Ending::Failed(self.describe_crash(status, &text(&err))),
        })
    }

    fn describe_crash(&self, status: ExitStatus, log: &str) -> String {
        let said = log.replace(&format!("{}/", file_url(self.extensions)), "");
        let words = said.split("Stack:").take(1).flat_map(str::split_whitespace);
        let quote = Vec::from_iter(words.take(60)).join(" ");
        format!("the office crashed ({status}) {quote}")
            .trim_end()
            .to_owned()
    }

    /// `None` if it had to be ended. Either way, nothing that it started is left.
    fn wait(&self, child: &mut Child) -> io::Result<Option<ExitStatus>> {
        let start = Instant::now();
        let may_go_on =
            || start.elapsed() < self.patience.timeout && !self.patience.interrupt.load(Relaxed);
        let mut ended = has_ended(child);
        while matches!(ended, Ok(false)) && may_go_on() {
            std::thread::sleep(Duration::from_millis(10));
            ended = has_ended(child);
        }
        kill_all(child);
        let status = child.wait()?;
        Ok(ended?.then_some(status))
    }

    /// An office that dies leaves its socket in `/tmp`, under a hash of the profile's URL.
    fn remove_socket(&self) {
        let url = file_url(&self.profile());
        let hash = Md5::digest(Vec::from_iter(
            url.encode_utf16().flat_map(u16::to_ne_bytes),
        ));
        let ending = format!(
            "_SingleOfficeIPC_{}",
            String::from_iter(hash.iter().map(|byte| format!("{byte:x}")))
        );
        for entry in fs::read_dir("/tmp").into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().ends_with(&ending) {
                let _ = fs::remove_file(entry.path());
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

fn file_url(path: &Path) -> String {
    let slashed = path.to_string_lossy().replace('\\', "/");
    let encoded = url::encode(slashed.trim_start_matches(['/', '?']));
    format!("file:///{}", encoded.replace("%3A", ":"))
}

fn parse_list(text: &str) -> Registered {
    const URL: &str = "URL: vnd.sun.star.expand:$BUNDLED_EXTENSIONS/";
    let mut registered = Registered::new();
    let mut path = None;
    for line in text.lines().map(str::trim_start) {
        if let Some(url) = line.strip_prefix(URL) {
            // Three layers: the escapes of an expand URL, a macro's backslashes, and a file URL's.
            path = Tree::join("", &url::decode(&url::decode(url).replace('\\', "")));
        } else if let Some(state) = line.strip_prefix("is registered: ") {
            registered.extend(path.take().map(|path| (path, state == "yes")));
        }
    }
    registered
}
