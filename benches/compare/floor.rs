//! The work that no packager can avoid: inflating and hashing every entry, on all cores.

use std::cmp::Reverse;
use std::hint::black_box;
use std::io::Read;
use std::path::Path;
use std::time::Instant;

use rayon::prelude::*;

use crate::inputs::archives;
use crate::sha256::Sha256;

pub type Inflate = fn(&[u8], &mut [u8], &mut Sha256);

/// The clock starts with the compressed entries in memory, and writes nothing.
pub fn seconds(set: &Path, inflate: Inflate) -> f64 {
    let mut entries = Vec::new();
    for (_, mut archive) in archives(set) {
        for index in 0..archive.len() {
            let mut entry = archive.by_index_raw(index).unwrap();
            let mut raw = Vec::new();
            entry.read_to_end(&mut raw).unwrap();
            entries.push((entry.compression() == zip::CompressionMethod::Stored, raw));
        }
    }
    entries.sort_by_key(|(_, raw)| Reverse(raw.len()));
    let start = Instant::now();
    let buffer = || vec![0; 256 << 10];
    entries
        .iter()
        .par_bridge()
        .for_each_init(buffer, |buffer, (is_stored, raw)| {
            let mut digest = Sha256::new();
            match is_stored {
                true => digest.update(raw),
                false => inflate(raw, buffer, &mut digest),
            }
            black_box(digest.digest());
        });
    start.elapsed().as_secs_f64()
}

pub fn zlib_rs(raw: &[u8], buffer: &mut [u8], digest: &mut Sha256) {
    let mut state = zlib_rs::Inflate::new(false, 15);
    loop {
        let (read, written) = (state.total_in() as usize, state.total_out());
        let status = state.decompress(&raw[read..], buffer, zlib_rs::InflateFlush::NoFlush);
        digest.update(&buffer[..(state.total_out() - written) as usize]);
        if status.unwrap() != zlib_rs::Status::Ok {
            return;
        }
    }
}

/// The inflater that shows block boundaries without `unsafe`.
pub fn miniz(mut raw: &[u8], buffer: &mut [u8], digest: &mut Sha256) {
    use miniz_oxide::inflate::stream::{InflateState, inflate};
    let mut state = InflateState::new_boxed(miniz_oxide::DataFormat::Raw);
    loop {
        let step = inflate(&mut state, raw, buffer, miniz_oxide::MZFlush::None);
        raw = &raw[step.bytes_consumed..];
        digest.update(&buffer[..step.bytes_written]);
        if step.status.unwrap() == miniz_oxide::MZStatus::StreamEnd {
            return;
        }
    }
}
