//! What becomes of the system calls that Landlock does not bound. The first rule that fits decides.

use libc::{
    AF_INET, AF_INET6, AF_NETLINK, AF_UNIX, EACCES, EAFNOSUPPORT, ENETUNREACH, ENOSYS, ENOTSUP,
    EPERM,
};

use super::filter::Action::{Allow, Ask, Fail, Pretend};
use super::filter::{Argument, Question, Rule};

const fn is(place: usize, value: i32) -> Argument {
    has(place, -1, value)
}

const fn has(place: usize, mask: i32, value: i32) -> Argument {
    Argument {
        place,
        mask: mask.cast_unsigned(),
        value: value.cast_unsigned(),
    }
}

/// Without its flags.
const fn of_type(kind: i32) -> Argument {
    has(1, 0xf, kind)
}

const fn address_of<T>() -> Argument {
    is(2, size_of::<T>() as i32)
}

/// Each opens sockets where no rule can see the arguments.
const BLIND: Rule = Rule("io_uring_setup socketcall", &[], Fail(ENOSYS));

#[rustfmt::skip]
const ALWAYS: &[Rule] = &[
    BLIND,
    // The office does not start without a socket of its own in `/tmp`.
    Rule("socket", &[is(0, AF_UNIX)], Ask(Question::LocalSocket)),
    Rule("bind", &[address_of::<libc::sockaddr_un>()], Pretend),
    // One of a pair for datagrams can be turned to any address.
    Rule("socketpair", &[of_type(libc::SOCK_STREAM)], Allow),
    Rule("socketpair", &[of_type(libc::SOCK_SEQPACKET)], Allow),
    Rule("socketpair", &[], Fail(EACCES)),
    Rule("socket", &[is(0, AF_NETLINK), is(2, libc::NETLINK_ROUTE)], Allow),

    // All stay in one process group, which can be counted and ended.
    Rule("setsid setpgid", &[], Pretend),
    // Landlock bounds signals only since Linux 6.12, and the rest of these not at all.
    Rule("kill prlimit64 sched_setaffinity sched_setattr sched_setparam sched_setscheduler", &[is(0, 0)], Allow),
    Rule("kill prlimit64 sched_setaffinity sched_setattr sched_setparam sched_setscheduler", &[], Ask(Question::Process)),
    Rule("tkill tgkill rt_sigqueueinfo rt_tgsigqueueinfo", &[], Ask(Question::Process)),
    Rule("setpriority ioprio_set", &[], Pretend),
    Rule("pidfd_send_signal", &[], Fail(ENOSYS)),
    Rule("fcntl fcntl64", &[is(1, libc::F_SETOWN)], Fail(EPERM)),
    Rule("fcntl fcntl64", &[is(1, F_SETOWN_EX)], Fail(EPERM)),
    Rule("ioctl", &[is(1, FIOSETOWN)], Fail(EPERM)),
    Rule("ioctl", &[is(1, SIOCSPGRP)], Fail(EPERM)),

    // The caller's keys and queues are no files, and new ones would stay behind.
    Rule("add_key keyctl request_key ipc mq_open mq_unlink msgctl msgget msgrcv msgsnd", &[], Fail(ENOSYS)),
    Rule("semctl semget semop semtimedop semtimedop_time64 shmat shmctl shmget", &[], Fail(ENOSYS)),
    // Copying a file fails if its times or its owner cannot be set.
    Rule("utime utimes futimesat utimensat utimensat_time64", &[], Pretend),
    Rule("chown lchown fchown fchownat chown32 lchown32 fchown32", &[], Pretend),
    Rule("setxattr lsetxattr fsetxattr removexattr lremovexattr fremovexattr", &[], Fail(ENOTSUP)),
];

const F_SETOWN_EX: i32 = 15;
const FIOSETOWN: i32 = 0x8901;
const SIOCSPGRP: i32 = 0x8902;

const ONLINE: &[Rule] = &[
    Rule("socket", &[is(0, AF_INET)], Allow),
    Rule("socket", &[is(0, AF_INET6)], Allow),
];

/// Libraries make and bind a TCP socket only to see whether there is IPv6. So a try at the network
/// is a `connect`, or a socket for datagrams, such as those to a name server.
#[rustfmt::skip]
const OFFLINE: &[Rule] = &[
    Rule("socket", &[is(0, AF_INET), of_type(libc::SOCK_STREAM), is(2, 0)], Allow),
    Rule("socket", &[is(0, AF_INET), of_type(libc::SOCK_STREAM), is(2, libc::IPPROTO_TCP)], Allow),
    Rule("socket", &[is(0, AF_INET6), of_type(libc::SOCK_STREAM), is(2, 0)], Allow),
    Rule("socket", &[is(0, AF_INET6), of_type(libc::SOCK_STREAM), is(2, libc::IPPROTO_TCP)], Allow),
    Rule("socket", &[is(0, AF_INET)], Ask(Question::Network(EAFNOSUPPORT))),
    Rule("socket", &[is(0, AF_INET6)], Ask(Question::Network(EAFNOSUPPORT))),
    Rule("connect", &[address_of::<libc::sockaddr_in>()], Ask(Question::Network(ENETUNREACH))),
    Rule("connect", &[address_of::<libc::sockaddr_in6>()], Ask(Question::Network(ENETUNREACH))),
    Rule("connect", &[], Fail(EACCES)),
    Rule("listen", &[], Pretend),
    Rule("sendmsg", &[has(2, libc::MSG_FASTOPEN, libc::MSG_FASTOPEN)], Fail(ENOTSUP)),
    Rule("sendto sendmmsg", &[has(3, libc::MSG_FASTOPEN, libc::MSG_FASTOPEN)], Fail(ENOTSUP)),
];

/// For an office that runs as the owner of the caller's files.
pub(super) const MODES: &[Rule] = &[
    Rule("chmod", &[], Ask(Question::ModeOfPath)),
    Rule("fchmod", &[], Ask(Question::ModeOfOpenFile)),
    Rule("fchmodat", &[], Ask(Question::ModeInFolder)),
    Rule("fchmodat2", &[], Fail(ENOSYS)),
];

const ONLY_TRUNCATES: i32 = libc::O_TRUNC | libc::O_RDONLY;
const TRUNCATES_BLINDLY: i32 = libc::O_TRUNC | libc::O_RDWR | libc::O_WRONLY;

/// Likewise, before Landlock bounds it. Each of these empties a file without opening it to write.
#[rustfmt::skip]
pub(super) const TRUNCATION: &[Rule] = &[
    Rule("truncate truncate64", &[], Fail(EACCES)),
    Rule("open", &[has(1, TRUNCATES_BLINDLY, ONLY_TRUNCATES)], Fail(EACCES)),
    Rule("open", &[has(1, TRUNCATES_BLINDLY, TRUNCATES_BLINDLY)], Fail(EACCES)),
    Rule("openat", &[has(2, TRUNCATES_BLINDLY, ONLY_TRUNCATES)], Fail(EACCES)),
    Rule("openat", &[has(2, TRUNCATES_BLINDLY, TRUNCATES_BLINDLY)], Fail(EACCES)),
    Rule("openat2", &[], Fail(ENOSYS)),
];

pub(super) fn confined(may_use_network: bool) -> Vec<Rule> {
    let network = if may_use_network { ONLINE } else { OFFLINE };
    [ALWAYS, network, &[Rule("socket", &[], Fail(EAFNOSUPPORT))]].concat()
}

pub(super) fn only_offline() -> Vec<Rule> {
    const LOCAL: [Rule; 2] = [
        Rule("socket", &[is(0, AF_UNIX)], Allow),
        Rule("socket", &[is(0, AF_NETLINK)], Allow),
    ];
    let others = Rule("socket", &[], Ask(Question::Network(EAFNOSUPPORT)));
    [&LOCAL[..], &[BLIND, others]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A filter passes over the calls that its processor lacks, and so would over a misspelt one.
    #[test]
    fn every_call_exists() {
        for Rule(names, ..) in [ALWAYS, ONLINE, OFFLINE, MODES, TRUNCATION].concat() {
            for name in names.split(' ') {
                let exists = name.parse::<syscalls::x86::Sysno>().is_ok()
                    || name.parse::<syscalls::arm::Sysno>().is_ok();
                assert!(exists, "{name}");
            }
        }
    }
}
