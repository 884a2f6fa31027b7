//! Answers the calls that the filter cannot judge by their numbers alone.
//!
//! The office can change its memory while we look. So a call goes on to the kernel only if it was
//! judged by a number, and we do the others ourselves.

use std::ffi::{CStr, OsStr};
use std::fs::{self, File};
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::net::{self, AddressFamily, SocketAddrUnix, SocketFlags, SocketType};
use rustix::process::{Pid, getpgid};

use super::filter::{Filter, Question};
use super::kernel::{Answer, Listener};

pub(super) struct Supervisor<'a> {
    pub listener: Listener,
    pub filter: &'a Filter,
    pub group: Pid,
    pub writable: Vec<PathBuf>,
}

impl Supervisor<'_> {
    pub(super) fn serve(&self, patience: Duration, on_network: impl FnOnce()) {
        let Some(call) = self.listener.receive(patience) else {
            return;
        };
        let [first, second, third, ..] = call.data.args;
        let caller = Caller(PathBuf::from(format!("/proc/{}", call.pid)));
        let answer = match self.filter.question(&call.data) {
            Some(Question::Network(error)) => {
                on_network();
                Err(io::Error::from_raw_os_error(error))
            }
            Some(Question::LocalSocket) => dead_end().map(Answer::File),
            Some(Question::Process) => self.if_its_own(first as i32),
            Some(Question::ModeOfPath) => self.set_mode(caller.path(libc::AT_FDCWD, first), second),
            Some(Question::ModeOfOpenFile) => {
                self.set_mode(Ok(caller.open_file(first as i32)), second)
            }
            Some(Question::ModeInFolder) => self.set_mode(caller.path(first as i32, second), third),
            None => Err(Errno::PERM.into()),
        };
        self.listener.answer(&call, answer);
    }

    /// A number below 0 names a process group.
    fn if_its_own(&self, process: i32) -> io::Result<Answer> {
        let group = match process {
            1.. => Some(getpgid(Pid::from_raw(process))?),
            _ => Pid::from_raw(process.saturating_abs()),
        };
        match group == Some(self.group) {
            true => Ok(Answer::GoOn),
            false => Err(Errno::PERM.into()),
        }
    }

    fn set_mode(&self, path: io::Result<PathBuf>, mode: u64) -> io::Result<Answer> {
        let file = rustix::fs::open(path?, OFlags::PATH | OFlags::CLOEXEC, Mode::empty())?;
        let held = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
        let real = fs::read_link(&held)?;
        if !self.writable.iter().any(|own| real.starts_with(own)) {
            return Err(Errno::PERM.into());
        }
        fs::set_permissions(held, fs::Permissions::from_mode(mode as u32 & 0o777))?;
        Ok(Answer::Done)
    }
}

/// A socket that listens cannot connect, and one that is shut down takes no connection.
fn dead_end() -> io::Result<OwnedFd> {
    let socket = net::socket_with(
        AddressFamily::UNIX,
        SocketType::STREAM,
        SocketFlags::CLOEXEC,
        None,
    )?;
    net::bind(&socket, &SocketAddrUnix::new_unnamed())?;
    net::shutdown(&socket, net::Shutdown::Both)?;
    net::listen(&socket, 0)?;
    Ok(socket)
}

/// The folder in `/proc` of the thread that made a call.
struct Caller(PathBuf);

impl Caller {
    fn open_file(&self, descriptor: i32) -> PathBuf {
        match descriptor {
            libc::AT_FDCWD => self.0.join("cwd"),
            _ => self.0.join(format!("fd/{descriptor}")),
        }
    }

    /// The path at an address in its memory, as we can reach it.
    fn path(&self, folder: i32, address: u64) -> io::Result<PathBuf> {
        let mut bytes = [0; libc::PATH_MAX as usize];
        let length = File::open(self.0.join("mem"))?.read_at(&mut bytes, address)?;
        let text = CStr::from_bytes_until_nul(&bytes[..length]).map_err(|_| Errno::NAMETOOLONG)?;
        let path = Path::new(OsStr::from_bytes(text.to_bytes()));
        Ok(match path.strip_prefix("/proc/self") {
            Ok(rest) => self.0.join(rest),
            Err(_) => self.open_file(folder).join(path),
        })
    }
}
