//! Works with the rights of a profile's owner, so that root never runs a user's code.

use std::fs;
use std::path::PathBuf;

use super::access::Reader;
use super::thread::on_own_thread;
use crate::base::error::{Error, Result};

/// A line of `/etc/passwd`. macOS and directory services do not list their users there.
pub(crate) struct Account {
    pub name: String,
    uid: u32,
    gid: u32,
    pub home: PathBuf,
}

impl Account {
    pub(crate) fn find(is_wanted: impl Fn(&Self) -> bool) -> Option<Self> {
        let parse = |line: &str| match Vec::from_iter(line.split(':'))[..] {
            [name, _, uid, gid, _, home, ..] => Some(Self {
                name: name.to_owned(),
                uid: uid.parse().ok()?,
                gid: gid.parse().ok()?,
                home: home.into(),
            }),
            _ => None,
        };
        let text = fs::read("/etc/passwd").ok()?;
        String::from_utf8_lossy(&text)
            .lines()
            .filter_map(parse)
            .find(is_wanted)
    }
}

/// Only root can, and needs to, take on another's rights. All else is done as the caller.
pub(crate) fn as_user<T: Send>(
    owner: Option<Reader>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    match owner {
        Some(Reader::User { uid, gid }) if uid != 0 && is_root() => on_own_thread(|| {
            take_on(uid, group_of(uid, gid)).map_err(|cause| {
                let message = format!("cannot take on the rights of the profile's owner: {cause}");
                Error::usage(message, "run this as that user")
            })?;
            work()
        }),
        _ => work(),
    }
}

/// An office that runs in any but the user's first group cannot start its helpers.
fn group_of(uid: u32, of_profile: u32) -> u32 {
    /// Stands in for root's group, which a profile keeps after a `chown` that names no group.
    const NO_GROUP: u32 = 65534;
    let first = Account::find(|account| account.uid == uid).map(|account| account.gid);
    first.unwrap_or(if of_profile == 0 {
        NO_GROUP
    } else {
        of_profile
    })
}

/// For this thread alone.
#[cfg(target_os = "linux")]
pub(crate) fn take_on(uid: u32, gid: u32) -> std::io::Result<()> {
    use rustix::thread::{Gid, Uid, set_thread_gid, set_thread_groups, set_thread_uid};
    set_thread_groups(&[])?;
    set_thread_gid(Gid::from_raw(gid))?;
    Ok(set_thread_uid(Uid::from_raw(uid))?)
}

#[cfg(not(target_os = "linux"))]
fn take_on(_: u32, _: u32) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}

#[cfg(unix)]
pub(crate) fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

#[cfg(not(unix))]
pub(crate) fn is_root() -> bool {
    false
}
