//! Starts a program that cannot use the network, where the system allows that.

use std::io;
use std::process::{Child, Command};

/// Whether what was raised says that no host was reached. The source lines of a traceback do not count.
pub(crate) fn is_cause_of(failure: &str) -> bool {
    /// In Python, Java and the office. 97 is the error that the filter gives.
    const RAISED: [&str; 8] = [
        "<class 'socket.gaierror'>",
        "[Errno 97]",
        "[Errno -2]",
        "[Errno -3]",
        "java.net.UnknownHostException",
        "SocketException: Address family not supported",
        "SocketException: Protocol family unavailable",
        "InteractiveNetwork",
    ];
    /// How a traceback that Python printed ends.
    const LAST_LINE: [&str; 3] = [
        " OSError: [Errno 97] ",
        " socket.gaierror: [Errno -",
        " urllib.error.URLError: <urlopen error [Errno ",
    ];
    let (exception, frames) = failure.split_once("File \"").unwrap_or((failure, ""));
    let printed = frames
        .rsplit("File \"")
        .next()
        .filter(|_| failure.contains("the office printed"));
    RAISED.iter().any(|sign| exception.contains(sign))
        || printed.is_some_and(|last| LAST_LINE.iter().any(|sign| last.contains(sign)))
}

/// Also returns whether the network was taken away.
#[cfg(target_os = "linux")]
pub(crate) fn spawn(command: &mut Command) -> io::Result<(Child, bool)> {
    // Unlike a network namespace a filter needs no privilege, and so works in containers too.
    crate::office::thread::on_own_thread(|| {
        let is_offline = refuse_sockets().is_ok();
        Ok((command.spawn()?, is_offline))
    })
}

#[cfg(not(target_os = "linux"))]
pub fn spawn(command: &mut Command) -> io::Result<(Child, bool)> {
    Ok((command.spawn()?, false))
}

/// Leaves local sockets, which the office needs for itself.
#[cfg(target_os = "linux")]
fn refuse_sockets() -> Result<(), seccompiler::Error> {
    use seccompiler::{
        BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
        SeccompRule,
    };
    let is_not = |family: libc::c_int| {
        let family = family.unsigned_abs().into();
        SeccompCondition::new(0, SeccompCmpArgLen::Dword, SeccompCmpOp::Ne, family)
    };
    let is_not_local = SeccompRule::new(vec![is_not(libc::AF_UNIX)?, is_not(libc::AF_NETLINK)?])?;
    let refused = [
        (libc::SYS_socket, vec![is_not_local]),
        // It can open a socket without that call.
        (libc::SYS_io_uring_setup, Vec::new()),
    ];
    #[allow(
        clippy::useless_conversion,
        reason = "a call's number has 32 bits on some systems"
    )]
    let filter = SeccompFilter::new(
        refused.map(|(call, rules)| (call.into(), rules)).into(),
        SeccompAction::Allow,
        // Programs take this answer for a machine that has no such network.
        SeccompAction::Errno(libc::EAFNOSUPPORT.unsigned_abs()),
        std::env::consts::ARCH.try_into()?,
    )?;
    seccompiler::apply_filter(&BpfProgram::try_from(filter)?)
}
