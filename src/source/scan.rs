//! The one full read of every file of every input, on all cores.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io;

use rayon::prelude::*;

use super::fault::DAMAGED_ARCHIVE;
use super::file::Opener;
use super::{Digests, EntryPath, Extent, Fault, File, Harvest, Scanned, Tree, Watch, Watcher};
use crate::base::error::{Error, IoContext, Result};
use crate::base::progress::Progress;

/// Files that an earlier scan has read, with the same digests.
#[derive(Default)]
pub(crate) struct Known(HashMap<Extent, Scanned>);

impl Known {
    pub(crate) fn learn(&mut self, files: &[Scanned]) {
        let on_disk = |scanned: &Scanned| Some((scanned.file.extent()?.clone(), scanned.clone()));
        self.0.extend(files.iter().filter_map(on_disk));
    }

    fn recall(&self, file: &File) -> Option<Scanned> {
        let scanned = self.0.get(file.extent()?)?;
        // Two entries of a zip can state different things about the same bytes.
        let is_same =
            file.size == scanned.file.size && file.crc.is_none_or(|crc| crc == scanned.crc);
        is_same.then(|| Scanned {
            file: File {
                crc: Some(scanned.crc),
                ..file.clone()
            },
            ..scanned.clone()
        })
    }
}

/// What reading one tree gave.
#[derive(Default)]
pub(crate) struct Scan {
    /// In the tree's order. They are all there only if there is a harvest, and no fault.
    pub files: Vec<Scanned>,
    pub faults: Vec<Fault>,
}

enum Outcome {
    Sound(Scanned),
    Damaged(Fault),
}

/// A file to read, and the place for what comes of it.
struct Task<'a> {
    path: &'a EntryPath,
    file: &'a File,
    slot: &'a mut Option<Outcome>,
}

/// What one thread does at a time.
enum Job<'a, 'w> {
    Plain(Task<'a>),
    Watched(Box<Watched<'a, 'w>>),
}

struct Watched<'a, 'w> {
    watcher: &'w mut dyn Watcher,
    /// `None` for a file that is not there.
    tasks: Vec<Option<Task<'a>>>,
}

impl Job<'_, '_> {
    fn size(&self) -> u64 {
        match self {
            Self::Plain(task) => task.file.size,
            Self::Watched(watched) => watched
                .tasks
                .iter()
                .flatten()
                .map(|task| task.file.size)
                .sum(),
        }
    }

    fn run(self, opener: &mut Opener, harvest: Option<Harvest>, progress: &Progress) -> Result<()> {
        let mut scan = |task: Task, show: &mut dyn FnMut(&[u8])| {
            *task.slot = scan_file(task.path, task.file, opener, harvest, &mut |chunk| {
                show(chunk);
                progress.advance(chunk.len() as u64);
            })?;
            Ok(())
        };
        match self {
            Self::Plain(task) => scan(task, &mut |_| {}),
            Self::Watched(watched) => {
                let Watched { watcher, tasks } = *watched;
                for task in tasks {
                    task.map_or(Ok(()), |task| scan(task, &mut |chunk| watcher.take(chunk)))?;
                    watcher.end_file();
                }
                Ok(())
            }
        }
    }
}

/// The jobs of one tree.
fn jobs_of<'a, 'w>(
    tree: &'a Tree,
    slots: &'a mut [Option<Outcome>],
    watches: Vec<Watch<'w>>,
    known: &Known,
    jobs: &mut Vec<Job<'a, 'w>>,
) {
    let paths = watches.iter().flat_map(|watch| &watch.paths);
    let mut wanted: HashMap<String, Option<Task>> =
        paths.map(|path| (path.clone(), None)).collect();
    for ((path, file), slot) in tree.files().zip(slots) {
        let task = Task { path, file, slot };
        match wanted.get_mut(&**path) {
            Some(place) => *place = Some(task),
            None => match known.recall(file) {
                Some(scanned) => *task.slot = Some(Outcome::Sound(scanned)),
                None => jobs.push(Job::Plain(task)),
            },
        }
    }
    for watch in watches {
        let tasks = watch
            .paths
            .iter()
            .map(|path| wanted.remove(path).flatten())
            .collect();
        let watcher = watch.watcher;
        jobs.push(Job::Watched(Box::new(Watched { watcher, tasks })));
    }
}

/// Reads the files of all trees, on all cores.
pub(crate) fn scan(trees: &[&Tree], digests: Digests, progress: &Progress) -> Result<Vec<Scan>> {
    scan_and_watch(
        trees,
        Vec::new(),
        &Known::default(),
        Some(digests.into()),
        progress,
    )
}

/// `watches` has a list for each tree, in which no file may be named twice. Without a
/// `harvest`, the files are only proved sound.
pub(crate) fn scan_and_watch(
    trees: &[&Tree],
    watches: Vec<Vec<Watch>>,
    known: &Known,
    harvest: Option<Harvest>,
    progress: &Progress,
) -> Result<Vec<Scan>> {
    let harvest = harvest.map(|harvest| harvest.within_memory(trees));
    let mut slots: Vec<Vec<_>> = trees
        .iter()
        .map(|tree| tree.files().map(|_| None).collect())
        .collect();
    let (mut jobs, mut lists) = (Vec::new(), watches.into_iter());
    for (tree, own_slots) in trees.iter().zip(&mut slots) {
        jobs_of(
            tree,
            own_slots,
            lists.next().unwrap_or_default(),
            known,
            &mut jobs,
        );
    }
    progress.expect(jobs.iter().map(Job::size).sum());
    // The largest first, so that no core is left with one of them at the end. The small ones stay
    // with the others of their zip.
    jobs.sort_by_key(|job| Reverse(job.size() >> 16));
    jobs.into_iter()
        .par_bridge()
        .try_for_each_init(Opener::default, |opener, job| {
            job.run(opener, harvest, progress)
        })?;
    let gather = |outcomes: Vec<Option<Outcome>>| {
        let mut scan = Scan::default();
        scan.files.reserve_exact(outcomes.len());
        for outcome in outcomes.into_iter().flatten() {
            match outcome {
                Outcome::Sound(file) => scan.files.push(file),
                Outcome::Damaged(fault) => scan.faults.push(fault),
            }
        }
        scan
    };
    Ok(slots.into_iter().map(gather).collect())
}

fn scan_file(
    path: &EntryPath,
    file: &File,
    opener: &mut Opener,
    harvest: Option<Harvest>,
    show: &mut dyn FnMut(&[u8]),
) -> Result<Option<Outcome>> {
    let read = match harvest {
        Some(harvest) => {
            Scanned::read(file, opener, harvest, show).map(|it| Some(Outcome::Sound(it)))
        }
        None => file.read_through(opener, show).map(|()| None),
    };
    match read {
        Err(error) if error.kind() == io::ErrorKind::InvalidData => match file.crc {
            Some(_) => {
                let message = format!("the entry `{path}` is damaged: {error}");
                Ok(Some(Outcome::Damaged(
                    DAMAGED_ARCHIVE.in_entry(path, message),
                )))
            }
            // Only a folder's files have no CRC, and their size came from the file system.
            None => Err(Error::InputChanged {
                path: file.origin().to_owned(),
            }),
        },
        other => other.cannot("read", file.origin()),
    }
}
