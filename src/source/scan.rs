//! The one full read of every file: it proves the CRC, and takes the digests.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use md5::Md5;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::{EntryPath, Extent, Fault, FaultKind, File, Tree, Watch, Watcher};
use crate::base::error::{Error, IoContext, Result};
use crate::base::progress::Progress;

const BUFFER_BYTES: u64 = 256 << 10;

/// Each includes the one before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Digests {
    #[default]
    Sha256,
    /// A deb and an MSI list MD5 sums. They take longer than inflating, so only those get them.
    Sha256AndMd5,
}

/// A deflate stream that can be copied into another.
#[derive(Clone, Debug)]
pub struct Splice {
    pub extent: Extent,
    /// In bits from the start of the stream.
    pub last_block: Range<u64>,
    /// Of the compressed bytes, to prove that the copy is what was checked.
    pub raw_crc: u32,
}

/// A file that was read whole. Any later read must give the same bytes, or it fails.
#[derive(Clone, Debug)]
pub struct Scanned {
    pub file: File,
    pub crc: u32,
    pub sha256: [u8; 32],
    pub md5: Option<[u8; 16]>,
    /// The first bytes, padded with zeros.
    pub magic: [u8; 4],
    pub splice: Option<Splice>,
}

impl Scanned {
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        let file = File::in_memory(bytes);
        Self::read(
            &file,
            Digests::Sha256AndMd5,
            &Progress::default(),
            &mut |_| {},
        )
        .expect("memory is readable")
    }

    fn read(
        file: &File,
        digests: Digests,
        progress: &Progress,
        show: &mut dyn FnMut(&[u8]),
    ) -> io::Result<Self> {
        let mut sha256 = Sha256::new();
        let mut md5 = (digests == Digests::Sha256AndMd5).then(Md5::new);
        let mut head = Vec::with_capacity(4);
        let mut reader = file.open()?;
        let mut buffer = buffer_for(file.size);
        while let count @ 1.. = reader.read(&mut buffer)? {
            let chunk = &buffer[..count];
            head.extend(chunk.iter().take(4 - head.len()));
            match &mut md5 {
                None => sha256.update(chunk),
                // Each digest mostly waits for its own last step, so in turns they overlap.
                Some(md5) => chunk.chunks(64).for_each(|block| {
                    sha256.update(block);
                    md5.update(block);
                }),
            }
            show(chunk);
            progress.advance(count as u64);
        }
        let crc = reader.crc();
        Ok(Self {
            file: File {
                crc: Some(crc),
                ..file.clone()
            },
            crc,
            sha256: sha256.finalize().into(),
            md5: md5.map(|md5| md5.finalize().into()),
            magic: std::array::from_fn(|index| head.get(index).copied().unwrap_or(0)),
            splice: reader.into_splice(),
        })
    }

    pub fn for_each_chunk(&self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let mut buffer = buffer_for(self.file.size);
        let unread = |error| self.reread_error(error);
        let read_all = |reader: &mut dyn Read| {
            while let count @ 1.. = reader.read(&mut buffer).map_err(unread)? {
                take(&buffer[..count])?;
            }
            Ok(())
        };
        self.file.lend(read_all).map_err(unread)?
    }

    pub fn reread_error(&self, source: io::Error) -> Error {
        use io::ErrorKind::{InvalidData, NotFound, UnexpectedEof};
        let path = self.file.origin().to_owned();
        match source.kind() {
            InvalidData | NotFound | UnexpectedEof => Error::InputChanged { path },
            _ => Error::Io {
                action: "read",
                path,
                source,
            },
        }
    }
}

pub(super) fn buffer_for(size: u64) -> Vec<u8> {
    // zlib's fast loop runs only while it has some room to spare.
    vec![0; size.saturating_add(512).min(BUFFER_BYTES) as usize]
}

/// Files that an earlier scan has read, with the same digests.
#[derive(Default)]
pub struct Known(HashMap<Extent, Scanned>);

impl Known {
    pub fn learn(&mut self, files: &[Scanned]) {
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
pub struct Scan {
    /// In the tree's order. They are all there only if there is no fault.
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

    fn run(self, digests: Digests, progress: &Progress) -> Result<()> {
        let scan = |task: Task, show: &mut dyn FnMut(&[u8])| {
            *task.slot = Some(scan_file(task.path, task.file, digests, progress, show)?);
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
pub fn scan(trees: &[&Tree], digests: Digests, progress: &Progress) -> Result<Vec<Scan>> {
    scan_and_watch(trees, Vec::new(), &Known::default(), digests, progress)
}

/// `watches` has a list for each tree, in which no file may be named twice.
pub fn scan_and_watch(
    trees: &[&Tree],
    watches: Vec<Vec<Watch>>,
    known: &Known,
    digests: Digests,
    progress: &Progress,
) -> Result<Vec<Scan>> {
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
    // The largest first, so that no core is left with one of them at the end.
    jobs.sort_by_key(|job| Reverse(job.size()));
    jobs.into_iter()
        .par_bridge()
        .try_for_each(|job| job.run(digests, progress))?;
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
    digests: Digests,
    progress: &Progress,
    show: &mut dyn FnMut(&[u8]),
) -> Result<Outcome> {
    match Scanned::read(file, digests, progress, show) {
        Err(error) if error.kind() == io::ErrorKind::InvalidData => match file.crc {
            Some(_) => Ok(Outcome::Damaged(
                FaultKind::Damaged
                    .in_entry(path, format!("the entry `{path}` is damaged: {error}")),
            )),
            // Only a folder's files have no CRC, and their size came from the file system.
            None => Err(Error::InputChanged {
                path: file.origin().to_owned(),
            }),
        },
        other => other.map(Outcome::Sound).cannot("read", file.origin()),
    }
}

/// `None` if the file cannot be read whole.
pub(super) fn sha256_if_sound(file: &File) -> Option<[u8; 32]> {
    let scanned = Scanned::read(file, Digests::Sha256, &Progress::default(), &mut |_| {});
    Some(scanned.ok()?.sha256)
}

/// The SHA-256 of a file on disk, in hexadecimal.
pub fn sha256_of(path: &Path) -> Result<String> {
    sha256_from(path, 0)
}

pub fn sha256_from(path: &Path, position: u64) -> Result<String> {
    let rest = Extent {
        path: path.into(),
        range: position..u64::MAX,
    };
    let mut file = rest.open().cannot("read", path)?;
    let mut buffer = buffer_for(BUFFER_BYTES);
    let mut sha256 = Sha256::new();
    while let count @ 1.. = file.read(&mut buffer).cannot("read", path)? {
        sha256.update(&buffer[..count]);
    }
    Ok(hex::encode(sha256.finalize()))
}
