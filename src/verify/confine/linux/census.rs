//! Counts the processes, memory and files of a confined office.
//!
//! The kernel's limits are for one process or for all of a user's, so they only stop a burst
//! between two counts.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustix::process::Resource;
use walkdir::WalkDir;

use crate::base::folder::entries;
use crate::base::limits::confined::{DISK_BYTES, FILES, MEMORY_BYTES, THREADS};

const PERIOD: Duration = Duration::from_millis(200);

pub(super) fn limits() -> Vec<(Resource, u64)> {
    // The user's other threads count too, even those that a container hides.
    let load = fs::read_to_string("/proc/loadavg").unwrap_or_default();
    let running = load
        .split([' ', '/'])
        .nth(4)
        .and_then(|all| all.parse::<u64>().ok());
    vec![
        (
            Resource::Nproc,
            running.map_or(u64::MAX, |all| all + 2 * THREADS),
        ),
        (Resource::Data, MEMORY_BYTES),
        (Resource::Fsize, DISK_BYTES + 1),
        (Resource::Core, 0),
    ]
}

pub(super) struct Census {
    pub group: u32,
    writable: Vec<PathBuf>,
    /// What lay there before the office started.
    before: Usage,
    taken: Instant,
}

#[derive(Default)]
struct Usage {
    threads: u64,
    /// The bytes that each process has in memory.
    resident: Vec<(PathBuf, u64)>,
    files: u64,
    disk: u64,
}

impl Census {
    pub(super) fn new(writable: Vec<PathBuf>) -> Self {
        Self {
            group: 0,
            before: Usage::of_files(&writable),
            writable,
            taken: Instant::now(),
        }
    }

    pub(super) fn excess(&mut self, is_last: bool) -> Option<String> {
        if !is_last && self.taken.elapsed() < PERIOD {
            return None;
        }
        let mut usage = Usage::of_files(&self.writable);
        entries(Path::new("/proc")).for_each(|process| _ = usage.add(&process, self.group));
        self.taken = Instant::now();
        if usage.threads > THREADS {
            Some(format!("had more than {THREADS} processes and threads"))
        } else if usage.has_more_memory_than(MEMORY_BYTES) {
            Some(format!(
                "used more than {} GiB of memory",
                MEMORY_BYTES >> 30
            ))
        } else if usage.disk > self.before.disk + DISK_BYTES {
            Some(format!("wrote more than {} GiB", DISK_BYTES >> 30))
        } else {
            (usage.files > self.before.files + FILES)
                .then(|| format!("made more than {FILES} files"))
        }
    }
}

impl Usage {
    fn of_files(roots: &[PathBuf]) -> Self {
        let mut usage = Self::default();
        for entry in roots.iter().flat_map(WalkDir::new).flatten() {
            usage.files += 1;
            usage.disk += entry.metadata().map_or(0, |found| found.len());
        }
        usage
    }

    /// What processes share is slow to work out, and seldom matters.
    fn has_more_memory_than(&self, cap: u64) -> bool {
        let exact = |(process, whole): &(PathBuf, u64)| own_share(process).unwrap_or(*whole);
        self.resident.iter().map(|it| it.1).sum::<u64>() > cap
            && self.resident.iter().map(exact).sum::<u64>() > cap
    }

    /// `None` for what is no process of that group.
    fn add(&mut self, process: &Path, group: u32) -> Option<()> {
        process.file_name()?.to_str()?.parse::<u32>().ok()?;
        let status = fs::read(process.join("stat")).ok()?;
        let status = String::from_utf8_lossy(&status);
        let fields = Vec::from_iter(status.rsplit_once(')')?.1.split(' '));
        // By its number in proc_pid_stat(5).
        let field = |number: usize| fields.get(number - 2)?.parse::<u64>().ok();
        (field(5)? == u64::from(group)).then_some(())?;
        self.threads += field(20)?;
        self.resident.push((
            process.to_owned(),
            field(24)? * rustix::param::page_size() as u64,
        ));
        let open = entries(&process.join("fd")).filter_map(|file| fs::metadata(file).ok());
        self.disk += open
            .filter(|file| file.nlink() == 0)
            .map(|file| file.len())
            .sum::<u64>();
        Some(())
    }
}

/// Of the memory that it uses. A fork shares most of its parent's.
fn own_share(process: &Path) -> Option<u64> {
    let totals = fs::read_to_string(process.join("smaps_rollup")).ok()?;
    let kib = totals.split_once("\nPss:")?.1.split_whitespace().next()?;
    Some(kib.parse::<u64>().ok()? << 10)
}
