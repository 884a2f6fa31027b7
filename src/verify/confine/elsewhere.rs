//! Systems that cannot confine an office.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::Duration;

use super::{Protection, Room};
use crate::office::Office;

pub(crate) struct Confinement;

impl Confinement {
    pub(crate) fn strict(_: &Office, _may_use_network: bool) -> Result<Self, String> {
        Err("oxtpack can confine an office only on Linux".into())
    }

    pub(crate) fn none(_may_use_network: bool) -> Self {
        Self
    }

    pub(crate) fn protections(&self) -> Vec<Protection> {
        Vec::new()
    }

    pub(crate) fn temporary_folder(&self) -> PathBuf {
        std::env::temp_dir()
    }

    pub(crate) fn admit(&self, _: &Path) -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn seal(&self, _: &Path) -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn hand_over(&self, _: &Path) -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn warden(
        &self,
        _: &Path,
        _: fn(&Path) -> io::Result<()>,
    ) -> io::Result<Option<Warden>> {
        Ok(None)
    }

    pub(crate) fn command(&self, program: &Path) -> Command {
        Command::new(program)
    }

    pub(crate) fn spawn(&self, mut command: Command, _: Room) -> io::Result<(Child, Guard)> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        Ok((command.spawn()?, Guard))
    }
}

pub(crate) struct Guard;

impl Guard {
    pub(crate) fn serve(&mut self, patience: Duration, _on_network: impl FnOnce()) {
        std::thread::sleep(patience);
    }

    pub(crate) fn excess(&mut self, _is_last: bool) -> Option<String> {
        None
    }
}

pub(crate) enum Warden {}
