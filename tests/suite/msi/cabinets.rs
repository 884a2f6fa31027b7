//! A zip's deflate streams, cut into a cabinet's blocks.

use std::io::Read;

use fastrand::Rng;
use miniz_oxide::deflate::core::{self as miniz, CompressorOxide, TDEFLFlush};
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

use super::{BUILD, MSI};
use crate::support::*;

const BLOCK: usize = 32 << 10;

/// Deflate blocks of one kind that go on from `history`, with empty ones among them.
fn blocks(random: &mut Rng, history: &[u8], content: &[u8], last: DeflateFlush) -> Vec<u8> {
    let (level, strategy) = match random.u8(..8) {
        _ if history.is_empty() => (6, Strategy::Default),
        0 => (0, Strategy::Default),
        1 | 2 => (6, Strategy::Fixed),
        3 => (6, Strategy::HuffmanOnly),
        4 if last != DeflateFlush::Finish => return without_distance_codes(content),
        _ => (6, Strategy::Default),
    };
    let mut deflate = Deflate::new_with_config(DeflateConfig {
        window_bits: -15,
        strategy,
        ..DeflateConfig::new(level)
    });
    deflate.set_dictionary(history).unwrap();
    let mut stream = vec![0; content.len() * 2 + 1000];
    let tail_len = [0, 1, random.usize(..=content.len())][random.usize(..3)];
    let (body, tail) = content.split_at(content.len() - tail_len);
    let flush = [DeflateFlush::Block, DeflateFlush::PartialFlush][random.usize(..2)];
    for (chunk, flush) in [(body, flush), (tail, last)] {
        let written = deflate.total_out() as usize;
        (deflate.compress(chunk, &mut stream[written..], flush)).unwrap();
    }
    stream.truncate(deflate.total_out() as usize);
    stream
}

/// zlib reads such blocks, and cabextract does not.
fn without_distance_codes(content: &[u8]) -> Vec<u8> {
    const HUFFMAN_ONLY: i32 = 2;
    let flags = miniz::create_comp_flags_from_zip_params(6, -15, HUFFMAN_ONLY);
    let mut stream = vec![0; content.len() * 2 + 1000];
    let compressor = &mut CompressorOxide::new(flags);
    let (.., written) = miniz::compress(compressor, content, &mut stream, TDEFLFlush::Sync);
    stream.truncate(written);
    stream
}

/// Its deflate blocks, its long matches and its content end at, near and far from a cut.
fn entry(random: &mut Rng, name: &str) -> RawEntry {
    const STEPS: usize = 6;
    let (mut content, mut data) = (Vec::new(), Vec::new());
    for step in 1..=STEPS {
        let far = random.isize(-9000..9000);
        let offset = [0, 0, 0, -1, 1, -2, 2, 100, far, far][random.usize(..10)];
        let size = (step * BLOCK).strict_add_signed(offset) - content.len();
        let more = match random.u8(..6) {
            // oxtpack judges an entry by its start.
            _ if step <= 2 => prose(random, size),
            0 => noise(random, size),
            1 => vec![step as u8; size],
            2 => [prose(random, size / 2), noise(random, size.div_ceil(2))].concat(),
            _ => prose(random, size),
        };
        let history = if step <= 2 { &[][..] } else { &content };
        let last = match step {
            STEPS => DeflateFlush::Finish,
            _ => DeflateFlush::SyncFlush,
        };
        data.extend(blocks(random, history, &more, last));
        content.extend(more);
    }
    RawEntry {
        data,
        method: 8,
        ..RawEntry::stored(name, content)
    }
}

/// The zip of an extension, with `count` more files that are spliced, and an empty one after each.
pub fn with_every_cut(oxt: &Oxt, count: usize) -> Vec<u8> {
    let (random, mut entries) = (&mut Rng::with_seed(1), oxt.raw());
    for index in 0..count {
        entries.push(entry(random, &format!("cuts/{index}")));
        entries.push(RawEntry::stored(format!("cuts/{index}.empty"), ""));
    }
    raw_zip(&entries)
}

struct Folder {
    streams: Vec<Vec<u8>>,
    /// Those that are not empty.
    files: Vec<Vec<u8>>,
}

/// Builds `in`, and inflates its cabinet block by block.
fn folders(sandbox: &Sandbox) -> Vec<Folder> {
    sandbox.ok(&format!("oxtpack {BUILD}"));
    let (mut msi, mut cabinet) = (cfb::open(sandbox.path(MSI)).unwrap(), Vec::new());
    let largest = msi
        .walk()
        .filter(|it| it.is_stream())
        .max_by_key(|it| it.len());
    let mut stream = msi.open_stream(largest.unwrap().path()).unwrap();
    stream.read_to_end(&mut cabinet).unwrap();
    let short = |at: usize| usize::from(cabinet[at]) | usize::from(cabinet[at + 1]) << 8;
    let long = |at: usize| short(at) | short(at + 2) << 16;
    assert_eq!((&cabinet[..4], long(8)), (&b"MSCF"[..], cabinet.len()));

    let (mut folders, mut contents) = (Vec::new(), Vec::new());
    for folder in (36..).step_by(8).take(short(26)) {
        let (mut at, mut content, mut streams) = (long(folder), Vec::new(), Vec::new());
        for _ in 0..short(folder + 4) {
            let block = &cabinet[at + 8..][..short(at + 4)];
            assert!(block.len() <= BLOCK + 12 && content.len() % BLOCK == 0);
            let stream = block.strip_prefix(b"CK").unwrap();
            // A stored block in front gives the inflater its history.
            let history = &content[content.len().saturating_sub(BLOCK)..];
            let lengths = [history.len() as u16, !(history.len() as u16)].map(u16::to_le_bytes);
            let whole = [&[0], lengths.as_flattened(), history, stream].concat();
            let inflated = miniz_oxide::inflate::decompress_to_vec(&whole).unwrap();
            assert_eq!(inflated.len(), history.len() + short(at + 6));
            content.extend_from_slice(&inflated[history.len()..]);
            streams.push(stream.to_vec());
            at += 8 + block.len();
        }
        assert!(!content.is_empty());
        contents.push(content);
        let files = Vec::new();
        folders.push(Folder { streams, files });
    }
    let mut at = long(16);
    for _ in 0..short(28) {
        let file = contents[short(at + 8)][long(at + 4)..][..long(at)].to_vec();
        (folders[short(at + 8)].files).extend(Some(file).filter(|it| !it.is_empty()));
        at += 17 + cabinet[at + 16..].iter().position(|&it| it == 0).unwrap();
    }
    folders
}

#[test]
fn every_kind_of_block_is_cut_at_every_kind_of_place() {
    const COUNT: usize = 100;
    let sandbox = Sandbox::new();
    sandbox.write("in/a.oxt", with_every_cut(&Oxt::sound(), COUNT));
    let folders = folders(&sandbox);
    for index in 0..COUNT {
        let path = sandbox.path(&format!("dist/share/extensions/a/cuts/{index}"));
        let alone = [std::fs::read(path).unwrap()];
        assert!(folders.iter().any(|it| it.files == alone), "{index}");
    }
}

/// The folder in which a file lands, beside small ones.
fn folder_of(entry: RawEntry, content: &[u8]) -> Folder {
    let sandbox = Sandbox::new();
    let entries = [Oxt::sound().raw(), vec![entry]].concat();
    sandbox.write("in/a.oxt", raw_zip(&entries));
    let has_it = |folder: &Folder| folder.files.iter().any(|file| file == content);
    folders(&sandbox).into_iter().find(has_it).unwrap()
}

#[test]
fn the_codes_of_a_well_zipped_entry_are_copied() {
    let content = prose(&mut Rng::with_seed(2), 12 * BLOCK);
    let entry = RawEntry::deflated("large", &content, 9);
    let shifted = |shift| {
        let byte = |&pair| (u16::from_le_bytes(pair) >> shift) as u8;
        Vec::from_iter(entry.data.array_windows().map(byte))
    };
    let zipped = (0..8).flat_map(shifted).collect::<Vec<_>>();
    let streams = folder_of(entry.clone(), &content).streams;
    for stream in &streams {
        let sample = &stream[stream.len() / 2..][..16];
        assert!(zipped.windows(16).any(|it| it == sample));
    }
    assert!(streams.concat().len() < entry.data.len() * 102 / 100);
}

#[test]
fn what_splicing_would_bloat_is_compressed_again() {
    let (text, zeros) = (prose(&mut Rng::with_seed(3), 400_000), vec![0; 4 << 20]);
    for (entry, content) in [
        (RawEntry::stored("large", &text), &text),
        (RawEntry::deflated("large", &text, 0), &text),
        (RawEntry::deflated("large", &text, 1), &text),
        (RawEntry::deflated("large", &zeros, 9), &zeros),
    ] {
        assert!(folder_of(entry, content).files.len() > 1);
    }
}
