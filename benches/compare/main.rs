//! Times oxtpack beside the pipelines that it replaces, and prints ratios from this one run.
//!
//!     cargo bench [-- [--quick] [--scale] [--many] [--verify] [--msi] [FOLDER_OF_OXT_FILES…]]
//!
//! It needs unzip, tar, rpmbuild, dpkg-deb and GNU time. `--quick` leaves out the slow pipelines.
//! `--scale` adds each set ten times over, one file of 1 GiB, and thousands of small extensions.
//! `--many` measures only those. `--verify` measures only `verify`, in the office that
//! `OXTPACK_OFFICE` names, or else in Debian's. `--msi` measures only `msi`, and needs wixl.

#![allow(
    clippy::disallowed_methods,
    reason = "`Shown` is private, and these run on Unix"
)]

mod floor;
mod inputs;
mod jobs;
mod many;
mod msi;
#[allow(
    dead_code,
    unused_imports,
    reason = "the floor needs only a part of it"
)]
#[path = "../../src/source/sha256.rs"]
mod sha256;
mod verify;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

const OXTPACK: &str = env!("CARGO_BIN_EXE_oxtpack");
const RUNS: usize = 9;

const UNZIP: &str =
    r#"mkdir -p root/opt; for f in "$IN"/*.oxt; do unzip -q "$f" -d "root/opt/${f##*/}"; done"#;
const UNZIP_TEST: &str = r#"for f in "$IN"/*.oxt; do unzip -tq "$f"; done"#;
const TAR: &str = "tar czf out.tar.gz -C root opt";
const RPMBUILD: &str = r#"printf '%s\n' 'Name: a' 'Version: 1' 'Release: 1' 'Summary: a' 'License: a' \
    'AutoReqProv: no' %description a %files '/opt/*' >a.spec
    rpmbuild -bb --quiet --buildroot "$PWD/root" --define "_topdir $PWD/rpm" a.spec"#;
const DPKG_DEB: &str = r#"mkdir root/DEBIAN
    printf '%s\n' 'Package: ab' 'Version: 1' 'Architecture: all' 'Maintainer: a' 'Description: a' >root/DEBIAN/control
    dpkg-deb --root-owner-group -b root out.deb"#;

fn main() {
    let (flags, folders): (Vec<_>, Vec<_>) =
        env::args().skip(1).partition(|it| it.starts_with("--"));
    let has = |flag: &str| flags.iter().any(|it| it == flag);
    let scratch = tempfile::tempdir().unwrap();
    if has("--many") {
        return many::report(scratch.path());
    }
    let sets: Vec<PathBuf> = match folders[..] {
        [] => vec![
            inputs::dictionaries(scratch.path()),
            inputs::small_files(scratch.path()),
        ],
        _ => folders
            .iter()
            .map(|it| fs::canonicalize(it).unwrap())
            .collect(),
    };
    if has("--verify") {
        return verify::report(&sets);
    }
    if has("--msi") {
        return msi::report(&sets);
    }
    for set in &sets {
        compare(set, has("--quick"));
        if has("--scale") {
            let tenfold = inputs::tenfold(set, scratch.path());
            scale("ten times that", &tenfold, Some(set));
        }
    }
    if has("--scale") {
        let large = inputs::one_large_file(scratch.path());
        scale("one file of 1 GiB", &large, None);
        many::report(scratch.path());
    }
}

#[derive(Clone, Copy)]
struct Measurement {
    seconds: f64,
    mebibytes: f64,
    archive_bytes: u64,
}

/// Runs each script in an empty folder. They take turns, so that a slow minute hits all alike.
fn measure(set: &Path, scripts: &[&str], runs: usize) -> Vec<Measurement> {
    let once = |script: &&str| {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("targets.toml"), jobs::TARGETS).unwrap();
        // Otherwise one run pays for writing back the files of the run before.
        Command::new("sync").status().unwrap();
        let mut command = Command::new("time");
        command.args(["-f", "%M", "-o", "peak", "sh", "-ec", script]);
        let start = Instant::now();
        let output = command
            .env("IN", set)
            .current_dir(&folder)
            .output()
            .expect("GNU time");
        let seconds = start.elapsed().as_secs_f64();
        assert!(
            output.status.success(),
            "{script}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let peak = fs::read_to_string(folder.path().join("peak")).unwrap();
        Measurement {
            seconds,
            mebibytes: peak.trim().parse::<f64>().unwrap() / 1024.0,
            archive_bytes: archive_bytes(folder.path()),
        }
    };
    let rounds = Vec::from_iter((0..runs).map(|_| Vec::from_iter(scripts.iter().map(once))));
    let summary = |index: usize| Measurement {
        seconds: median(rounds.iter().map(|round| round[index].seconds)),
        mebibytes: rounds
            .iter()
            .map(|round| round[index].mebibytes)
            .fold(0.0, f64::max),
        archive_bytes: rounds[0][index].archive_bytes,
    };
    (0..scripts.len()).map(summary).collect()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Of the one archive or package that a run wrote. Zero if it wrote none, or several.
fn archive_bytes(folder: &Path) -> u64 {
    let listed = [folder, &folder.join("dist")].map(fs::read_dir);
    let paths = listed
        .into_iter()
        .flatten()
        .flatten()
        .map(|it| it.unwrap().path());
    let is_archive = |path: &PathBuf| {
        let ending = path.extension().and_then(|ending| ending.to_str());
        matches!(ending, Some("gz" | "rpm" | "deb" | "msi"))
    };
    match &Vec::from_iter(paths.filter(is_archive))[..] {
        [only] => only.metadata().unwrap().len(),
        _ => 0,
    }
}

fn compare(set: &Path, is_quick: bool) {
    let jobs = Vec::from_iter(jobs::BASIC.iter().chain(&jobs::MORE));
    let ours = Vec::from_iter(jobs.iter().map(|job| job.script()));
    let scripts = [UNZIP, UNZIP_TEST]
        .into_iter()
        .chain(ours.iter().map(String::as_str));
    let measured = measure(set, &Vec::from_iter(scripts), RUNS);
    let (unzip, unzip_test, ours) = (measured[0], measured[1], &measured[2..]);
    let after_unzip = |script| measure(set, &[&format!("{UNZIP}\n{script}")], 1)[0];
    let tar = after_unzip(TAR);

    let name = set.file_name().unwrap().to_string_lossy();
    let column = ["dictionaries", "small-files"]
        .iter()
        .position(|known| *known == name);
    println!("\n## {name}\n");
    println!("| pipeline | seconds | ÷ unzip | aim | size ÷ `tar czf` | peak MiB |");
    println!("| --- | --- | --- | --- | --- | --- |");
    let row = |name: &str, it: Measurement, aim: &str| {
        let size =
            (it.archive_bytes > 0).then(|| it.archive_bytes as f64 / tar.archive_bytes as f64);
        let size = size.map_or(String::new(), |size| format!("{size:.3}"));
        let (seconds, ratio, peak) = (it.seconds, it.seconds / unzip.seconds, it.mebibytes);
        println!("| {name} | {seconds:.3} | {ratio:.3} | {aim} | {size} | {peak:.0} |");
    };
    for (job, &it) in jobs.iter().zip(ours) {
        let base = if job.name == jobs::CHECK.name {
            unzip_test
        } else {
            unzip
        };
        let aim = job.aims.zip(column).map(|(aims, column)| aims[column]);
        let verdict = |aim| {
            if it.seconds / base.seconds <= aim {
                "met"
            } else {
                "MISSED"
            }
        };
        let aim = aim.map_or(String::new(), |aim| format!("{aim}, {}", verdict(aim)));
        row(&format!("oxtpack {}", job.name), it, &aim);
    }
    row("`unzip`", unzip, "");
    row("`unzip -t`", unzip_test, "");
    row("`unzip` + `tar czf`", tar, "");
    if !is_quick {
        row("`unzip` + `rpmbuild`", after_unzip(RPMBUILD), "");
        row("`unzip` + `dpkg-deb`", after_unzip(DPKG_DEB), "");
        let xz = measure(set, &[&jobs::XZ.script()], 1)[0];
        row(&format!("oxtpack {}", jobs::XZ.name), xz, "");
    }
    println!(
        "\ncheck ÷ `unzip -t`: {:.3}",
        ours[0].seconds / unzip_test.seconds
    );
    let floor = |inflate: floor::Inflate| {
        median((0..RUNS).map(|_| floor::seconds(set, inflate))) / unzip.seconds
    };
    println!("the floor ÷ unzip: {:.3}", floor(floor::zlib_rs));
    println!(
        "the floor with `miniz_oxide` ÷ unzip: {:.3}",
        floor(floor::miniz)
    );
}

/// Here each job's runs follow one another. A virtual machine takes back memory that has lain free
/// for some seconds, and fetching gigabytes of it again would be timed as the job's own growth.
fn scale(title: &str, set: &Path, baseline: Option<&Path>) {
    println!("\n### {title}\n");
    println!("| oxtpack | seconds | growth | peak MiB |\n| --- | --- | --- | --- |");
    for job in &jobs::BASIC {
        let on = |set| measure(set, &[&job.script()], 5)[0];
        let (before, after) = (baseline.map(on), on(set));
        let growth = before.map(|before| format!("{:.1}", after.seconds / before.seconds));
        let (seconds, growth) = (after.seconds, growth.unwrap_or_default());
        println!(
            "| {} | {seconds:.2} | {growth} | {:.0} |",
            job.name, after.mebibytes
        );
    }
    fs::remove_dir_all(set).unwrap();
}
