//! The files that a confined office may use, as rules for Landlock.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use landlock::{
    ABI, Access, AccessFs, CompatLevel, Compatible, Ruleset, RulesetAttr, RulesetCreated,
    RulesetCreatedAttr, RulesetError, Scope, path_beneath_rules,
};

use super::super::Room;
use crate::base::folder::entries;
use crate::office::image::Image;
use crate::office::{Office, program};

/// The newest whose rights are used. An older kernel gets those that it knows.
const NEWEST: ABI = ABI::V6;

/// Programs and their data, from the top of a system. Not all of `/usr`, nor `/opt`, since
/// checkouts and build agents lie there.
#[rustfmt::skip]
const SYSTEM: [&str; 22] = [
    "bin", "sbin", "lib", "lib32", "lib64", "usr/bin", "usr/sbin", "usr/lib", "usr/lib32", "usr/lib64", "usr/libexec", "usr/share",
    "usr/local/bin", "usr/local/lib", "usr/local/lib64", "usr/local/share", "nix/store", "gnu/store",
    "var/cache/fontconfig", "var/lib/ca-certificates", "var/lib/libreoffice", "var/spool/libreoffice",
];

/// Landlock itself closes the memory, environment and open files of other processes in `/proc`.
/// `resolv.conf` is often a link into `/run`.
#[rustfmt::skip]
const MACHINE: [&str; 7] = [
    "/proc", "/sys/devices/system/cpu", "/sys/fs/cgroup", "/sys/kernel/mm", "/dev/random", "/dev/urandom", "/etc/resolv.conf",
];
const SINKS: [&str; 3] = ["/dev/null", "/dev/zero", "/dev/full"];

pub(super) struct Files {
    readable: Vec<PathBuf>,
    /// Folders of which only some files can be read.
    listable: Vec<PathBuf>,
    /// The caller's own, which may lie anywhere.
    pub java: Option<PathBuf>,
    /// Landlock does so since Linux 6.2.
    pub bounds_truncation: bool,
}

impl Files {
    pub(super) fn of(office: &Office) -> Result<Self, String> {
        if !kernel_bounds(AccessFs::WriteFile) {
            return Err("this system has no Landlock, which needs Linux 5.13 or later and must not be turned off".into());
        }
        let java = java_home();
        let mut readable =
            Vec::from_iter(MACHINE.map(PathBuf::from).into_iter().chain(java.clone()));
        let mut systems = vec![PathBuf::from("/")];
        // The root may be made of links into another.
        let program = program::soffice(&office.root).canonicalize();
        let real_root = program
            .iter()
            .filter_map(|it| it.parent().filter(|it| it.ends_with("program"))?.parent());
        for root in real_root.chain([&*office.root]) {
            readable.push(root.to_owned());
            systems.extend(Image::around(root).system().map(Path::to_owned));
        }
        systems.dedup();
        let listable = Vec::from_iter(systems.iter().map(|top| top.join("etc")));
        readable.extend(
            systems
                .iter()
                .flat_map(|top| SYSTEM.map(|path| top.join(path))),
        );
        readable.extend(listable.iter().flat_map(|settings| public_parts(settings)));
        Ok(Self {
            readable,
            listable,
            java,
            bounds_truncation: kernel_bounds(AccessFs::Truncate),
        })
    }

    pub(super) fn ruleset(&self, room: &Room) -> io::Result<RulesetCreated> {
        let (read, all) = (AccessFs::from_read(NEWEST), AccessFs::from_all(NEWEST));
        let make = || -> Result<_, RulesetError> {
            (Ruleset::default()
                .handle_access(all)?
                .scope(Scope::from_all(NEWEST))?
                .create()?)
            .add_rules(path_beneath_rules(
                self.readable.iter().chain([&room.readable]),
                read,
            ))?
            .add_rules(path_beneath_rules(&self.listable, AccessFs::ReadDir))?
            .add_rules(path_beneath_rules(SINKS, all))?
            .add_rules(path_beneath_rules(&room.writable, all))
        };
        make().map_err(io::Error::other)
    }
}

fn kernel_bounds(right: AccessFs) -> bool {
    let ruleset = Ruleset::default().set_compatibility(CompatLevel::HardRequirement);
    ruleset
        .handle_access(right)
        .and_then(Ruleset::create)
        .is_ok()
}

/// The largest trees in it of which every user can read all. What a link leads to needs its own rule.
fn public_parts(path: &Path) -> Vec<PathBuf> {
    fn is_public(path: &Path, parts: &mut Vec<PathBuf>) -> bool {
        let Ok(found) = fs::symlink_metadata(path) else {
            return true;
        };
        let (needed, before) = (if found.is_dir() { 0o5 } else { 0o4 }, parts.len());
        if found.permissions().mode() & needed != needed {
            return false;
        }
        let mut is_whole = true;
        for inner in found.is_dir().then(|| entries(path)).into_iter().flatten() {
            is_whole &= is_public(&inner, parts);
        }
        if is_whole && !found.is_symlink() {
            parts.truncate(before);
            parts.push(path.to_owned());
        }
        is_whole
    }
    let mut parts = Vec::new();
    is_public(path, &mut parts);
    parts
}

/// As the office would find it, through `JAVA_HOME` or `PATH`.
fn java_home() -> Option<PathBuf> {
    let given = env::var_os("JAVA_HOME").map(|home| Path::new(&home).join("bin"));
    let path = env::var_os("PATH").unwrap_or_default();
    (given.into_iter().chain(env::split_paths(&path))).find_map(|folder| {
        let program = folder.join("java").canonicalize().ok()?;
        let home = program.parent()?.parent()?;
        home.join("lib/libjava.so")
            .is_file()
            .then(|| home.to_owned())
    })
}
