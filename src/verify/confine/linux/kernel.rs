//! The calls to Linux that have no safe wrapper: code between `fork` and `exec`, a seccomp listener,
//! and the signal of a pipe.
//!
//! A thread can give up rights without `unsafe`. But what it starts keeps the caller's open files,
//! can leave its process group, and outlives a SIGKILL of ours. The tests' canaries show each.
#![allow(unsafe_code)]

use std::io::{self, IoSlice, IoSliceMut, PipeReader, PipeWriter, Read};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::time::Duration;

use landlock::RulesetCreated;
use libc::{seccomp_notif, sock_filter};
use rustix::event::{PollFd, PollFlags, poll};
use rustix::net::{
    self, RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
    SendAncillaryMessage, SendFlags,
};
use rustix::process::{self, Pid, Resource, Rlimit};
use rustix::thread::{self, CapabilitySet, CapabilitySets};

use crate::office::rights;
use crate::office::thread::on_own_thread;

/// What a child does to itself before it becomes the office.
pub(super) struct Setup {
    /// With none, it keeps its rights and its open files.
    pub ruleset: Option<RulesetCreated>,
    pub program: Option<Vec<sock_filter>>,
    pub limits: Vec<(Resource, u64)>,
    pub user: Option<u32>,
}

/// A pipe whose two ends have the kernel kill a process group as soon as the other is closed. Only
/// we hold them, so that happens however we end.
pub(super) struct Lifeline(PipeReader, PipeWriter);

pub(super) fn spawn(
    mut command: Command,
    mut setup: Setup,
) -> io::Result<(Child, Lifeline, Option<Listener>)> {
    let lifeline = io::pipe().map(|(reader, writer)| Lifeline(reader, writer))?;
    let ends = [lifeline.0.as_raw_fd(), lifeline.1.as_raw_fd()];
    let ((ours, theirs), has_filter) = (UnixStream::pair()?, setup.program.is_some());
    // SAFETY: `apply` makes only system calls. It takes no lock, and allocates nothing.
    unsafe { command.pre_exec(move || setup.apply(ends, &theirs)) };
    let child = command.spawn()?;
    drop(command);
    let listener = has_filter.then(|| receive(&ours)).transpose()?;
    Ok((child, lifeline, listener.map(Listener)))
}

impl Setup {
    fn apply(&mut self, lifeline: [RawFd; 2], parent: &UnixStream) -> io::Result<()> {
        const F_SETSIG: i32 = 10;
        let group = process::setsid()?.as_raw_pid();
        for end in lifeline {
            for (what, value) in [
                (libc::F_SETOWN, -group),
                (F_SETSIG, libc::SIGKILL),
                (libc::F_SETFL, libc::O_ASYNC),
            ] {
                // SAFETY: each of these takes a number.
                checked(unsafe { libc::fcntl(end, what, value) })?;
            }
        }
        for &(resource, cap) in &self.limits {
            let lowest = Some(
                process::getrlimit(resource)
                    .current
                    .map_or(cap, |own| own.min(cap)),
            );
            process::setrlimit(
                resource,
                Rlimit {
                    current: lowest,
                    maximum: lowest,
                },
            )?;
        }
        if let Some(ruleset) = self.ruleset.take() {
            close_range(3, RawFd::MAX, libc::CLOSE_RANGE_CLOEXEC)?;
            self.drop_rights()?;
            ruleset
                .restrict_self()
                .map_err(|_| io::ErrorKind::PermissionDenied)?;
        }
        match &self.program {
            Some(program) => send(parent, &install(program)?),
            None => Ok(()),
        }
    }

    fn drop_rights(&self) -> io::Result<()> {
        // Only root can, and only for root would `exec` bring them back.
        for capability in CapabilitySet::all() {
            let _ = thread::remove_capability_from_bounding_set(capability);
        }
        if let Some(id) = self.user {
            rights::take_on(id, id)?;
        }
        let none = CapabilitySet::empty();
        Ok(thread::set_capabilities(
            None,
            CapabilitySets {
                effective: none,
                permitted: none,
                inheritable: none,
            },
        )?)
    }
}

fn checked(result: impl Into<i64>) -> io::Result<i32> {
    match result.into() {
        -1 => Err(io::Error::last_os_error()),
        other => Ok(other as i32),
    }
}

/// Only for a child, in which nothing else uses those files.
fn close_range(first: RawFd, last: RawFd, flags: u32) -> io::Result<()> {
    // SAFETY: it takes three numbers.
    checked(unsafe { libc::syscall(libc::SYS_close_range, first, last, flags) }).map(drop)
}

/// For this thread, and all that it starts. Returns the listener.
fn install(program: &[sock_filter]) -> io::Result<OwnedFd> {
    thread::set_no_new_privs(true)?;
    let program = libc::sock_fprog {
        len: program.len() as u16,
        filter: program.as_ptr().cast_mut(),
    };
    let (mode, flags) = (
        libc::SECCOMP_SET_MODE_FILTER,
        libc::SECCOMP_FILTER_FLAG_NEW_LISTENER,
    );
    // SAFETY: the kernel only reads the program, and what it returns is a new file of ours.
    unsafe {
        checked(libc::syscall(
            libc::SYS_seccomp,
            mode,
            flags,
            &raw const program,
        ))
        .map(|it| OwnedFd::from_raw_fd(it))
    }
}

pub(super) fn try_filter(program: &[sock_filter]) -> io::Result<()> {
    on_own_thread(|| install(program).map(drop))
}

const SPACE: usize = rustix::cmsg_space!(ScmRights(1));

fn send(socket: &UnixStream, file: &OwnedFd) -> io::Result<()> {
    let (mut space, files) = ([MaybeUninit::uninit(); SPACE], [file.as_fd()]);
    let mut control = SendAncillaryBuffer::new(&mut space);
    control.push(SendAncillaryMessage::ScmRights(&files));
    net::sendmsg(
        socket,
        &[IoSlice::new(&[0])],
        &mut control,
        SendFlags::empty(),
    )?;
    Ok(())
}

fn receive(socket: &UnixStream) -> io::Result<OwnedFd> {
    let mut space = [MaybeUninit::uninit(); SPACE];
    let mut control = RecvAncillaryBuffer::new(&mut space);
    net::recvmsg(
        socket,
        &mut [IoSliceMut::new(&mut [0])],
        &mut control,
        RecvFlags::CMSG_CLOEXEC,
    )?;
    let file = control.drain().find_map(|message| match message {
        RecvAncillaryMessage::ScmRights(mut files) => files.next(),
        _ => None,
    });
    file.ok_or(io::ErrorKind::UnexpectedEof.into())
}

/// Where the kernel brings the calls for which the filter asks.
pub(super) struct Listener(OwnedFd);

pub(super) enum Answer {
    /// The kernel does the call.
    GoOn,
    Done,
    /// The call returns this.
    File(OwnedFd),
}

impl Listener {
    pub(super) fn receive(&self, patience: Duration) -> Option<seccomp_notif> {
        let mut waiting = [PollFd::new(&self.0, PollFlags::IN)];
        poll(&mut waiting, Some(&patience.try_into().ok()?)).ok()?;
        waiting[0].revents().contains(PollFlags::IN).then_some(())?;
        // SAFETY: it holds only numbers, and is what this request fills in.
        unsafe {
            let mut call: seccomp_notif = std::mem::zeroed();
            checked(libc::ioctl(
                self.0.as_raw_fd(),
                libc::SECCOMP_IOCTL_NOTIF_RECV,
                &raw mut call,
            ))
            .ok()?;
            Some(call)
        }
    }

    /// A caller that has gone meanwhile needs none.
    pub(super) fn answer(&self, call: &seccomp_notif, answer: io::Result<Answer>) {
        let mut response = libc::seccomp_notif_resp {
            id: call.id,
            val: 0,
            error: 0,
            flags: 0,
        };
        let outcome = answer.and_then(|answer| {
            match answer {
                Answer::GoOn => response.flags = libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32,
                Answer::Done => {}
                Answer::File(file) => response.val = self.lend(call, &file)?.into(),
            }
            Ok(())
        });
        response.error =
            outcome.map_or_else(|error| -error.raw_os_error().unwrap_or(libc::EPERM), |()| 0);
        // SAFETY: it is what this request reads.
        unsafe {
            libc::ioctl(
                self.0.as_raw_fd(),
                libc::SECCOMP_IOCTL_NOTIF_SEND,
                &raw mut response,
            )
        };
    }

    /// Returns its number in the caller.
    fn lend(&self, call: &seccomp_notif, file: &OwnedFd) -> io::Result<i32> {
        let loan = libc::seccomp_notif_addfd {
            id: call.id,
            flags: 0,
            srcfd: file.as_raw_fd().cast_unsigned(),
            newfd: 0,
            newfd_flags: libc::O_CLOEXEC.cast_unsigned(),
        };
        // SAFETY: it is what this request reads.
        checked(unsafe {
            libc::ioctl(
                self.0.as_raw_fd(),
                libc::SECCOMP_IOCTL_NOTIF_ADDFD,
                &raw const loan,
            )
        })
    }
}

/// A copy of this process, which cleans up if this one is killed.
pub(crate) struct Warden {
    process: Pid,
    /// The warden waits until this is closed.
    _alive: PipeWriter,
}

impl Warden {
    pub(super) fn start(clean_up: impl Fn() -> io::Result<()>) -> io::Result<Self> {
        let (mut reader, alive) = io::pipe()?;
        // SAFETY: the child never returns. It needs no lock but the allocator's, which `fork` frees.
        if let Some(process) = Pid::from_raw(checked(unsafe { libc::fork() })?) {
            return Ok(Self {
                process,
                _alive: alive,
            });
        }
        let own = reader.as_raw_fd();
        let _ = (
            process::setsid(),
            close_range(0, own - 1, 0),
            close_range(own + 1, RawFd::MAX, 0),
        );
        let _ = reader.read_exact(&mut [0]);
        // The office's processes take a moment to end.
        for _ in 0..50 {
            std::thread::sleep(Duration::from_millis(100));
            if clean_up().is_ok() {
                break;
            }
        }
        // SAFETY: it runs nothing that belongs to the parent.
        unsafe { libc::_exit(0) }
    }
}

impl Drop for Warden {
    fn drop(&mut self) {
        let _ = process::kill_process(self.process, process::Signal::KILL);
        let _ = process::waitpid(Some(self.process), process::WaitOptions::empty());
    }
}
