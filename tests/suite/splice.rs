//! A zip's deflate streams, copied into a gzip payload.

use fastrand::Rng;
use zlib_rs::{Deflate, DeflateFlush};

use crate::support::*;

/// A stream of many blocks, empty ones among them, that ends at any bit of its last byte.
fn in_many_blocks(random: &mut Rng, content: &[u8]) -> Vec<u8> {
    let mut deflate = Deflate::new(random.i32(6..=9), false, 15);
    let mut stream = vec![0; content.len() * 2 + 1000];
    let flushes = [
        DeflateFlush::Block,
        DeflateFlush::PartialFlush,
        DeflateFlush::SyncFlush,
        DeflateFlush::FullFlush,
    ];
    let (body, tail) = content.split_at(content.len() - random.usize(..=content.len().min(3)));
    let steps = body
        .chunks(40_000)
        .map(|chunk| (chunk, flushes[random.usize(..4)]));
    for (chunk, flush) in steps.chain([(tail, DeflateFlush::Finish)]) {
        let written = deflate.total_out() as usize;
        deflate
            .compress(chunk, &mut stream[written..], flush)
            .unwrap();
    }
    stream.truncate(deflate.total_out() as usize);
    stream
}

/// Saves a random mix as `a.oxt`, and its content under `expected`.
fn add_random_mix(sandbox: &Sandbox, seed: u64, count: usize) {
    let random = &mut Rng::with_seed(seed);
    let mut entries = Oxt::sound().raw();
    sandbox.add("expected/", &Oxt::sound());
    for index in 0..count {
        let size = [
            0, 1, 511, 512, 65_535, 65_536, 70_000, 70_000, 150_000, 524_288,
        ][random.usize(..10)];
        let size = size + random.usize(..2) * random.usize(..999);
        let content = match random.u8(..5) {
            0 => noise(random, size),
            1 => vec![index as u8; size],
            2 => [noise(random, size / 2), prose(random, size / 2)].concat(),
            _ => prose(random, size),
        };
        let name = format!("{}/{index}", "d".repeat(random.usize(1..120)));
        sandbox.write(&format!("expected/{name}"), &content);
        entries.push(match random.u8(..16) {
            level @ 0..=9 => RawEntry::deflated(&name, &content, level),
            10 => RawEntry::stored(&name, &content),
            _ => RawEntry {
                data: in_many_blocks(random, &content),
                method: 8,
                ..RawEntry::stored(&name, &content)
            },
        });
    }
    sandbox.write("a.oxt", raw_zip(&entries));
}

#[track_caller]
fn assert_unpacks(sandbox: &Sandbox, script: &str) {
    sandbox.ok(&format!("rm -rf x; mkdir x; cd x; {script}"));
    let unpacked = sandbox.snapshot("x/share/extensions/a").contents();
    assert!(
        unpacked == sandbox.snapshot("expected").contents(),
        "{script}"
    );
}

#[test]
fn any_mix_of_entries_unpacks_to_exactly_the_input() {
    for seed in 0..8 {
        let sandbox = Sandbox::new();
        add_random_mix(&sandbox, seed, 30);
        sandbox.ok("oxtpack build a.oxt --format tar; gzip -t dist/a-1.0.tar.gz");
        assert_unpacks(&sandbox, "tar xzf ../dist/a-1.0.tar.gz");
    }
}

#[test]
#[ignore = "needs bsdtar, busybox, python3, rpm, cpio and dpkg"]
fn with_tools_every_consumer_reads_spliced_output() {
    let sandbox = Sandbox::new();
    add_random_mix(&sandbox, 99, 80);
    sandbox.ok("oxtpack build a.oxt --format tar,rpm,deb --prefix /");
    for script in [
        "tar xzf ../dist/*.tar.gz",
        "bsdtar xf ../dist/*.tar.gz",
        "busybox tar xzf ../dist/*.tar.gz",
        "python3 -m tarfile -e ../dist/*.tar.gz",
        "rpm --root \"$PWD\" -i ../dist/*.rpm",
        "rpm2cpio ../dist/*.rpm >payload; cpio -id <payload",
        "bsdtar xf ../dist/*.rpm",
        "dpkg-deb -x ../dist/*.deb .; dpkg-deb -e ../dist/*.deb; md5sum -c DEBIAN/md5sums",
    ] {
        assert_unpacks(&sandbox, script);
    }
}

fn tar_of(entry: RawEntry) -> Vec<u8> {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.oxt",
        raw_zip(&[Oxt::sound().raw(), vec![entry]].concat()),
    );
    sandbox.ok("oxtpack build a.oxt --format tar");
    std::fs::read(sandbox.path("dist/a-1.0.tar.gz")).unwrap()
}

#[test]
fn a_well_zipped_entry_is_copied_and_not_compressed_again() {
    let random = &mut Rng::with_seed(1);
    for content in [prose(random, 400_000), noise(random, 400_000)] {
        let entry = RawEntry::deflated("large", &content, 9);
        let middle = entry.data[100..entry.data.len() / 2].to_vec();
        assert!(tar_of(entry).windows(middle.len()).any(|it| it == middle));
    }
}

#[test]
fn a_poorly_zipped_entry_does_not_bloat_the_package() {
    let random = &mut Rng::with_seed(2);
    let text = prose(random, 1_500_000);
    let behind_noise = [noise(random, 50_000), text.clone()].concat();
    for (content, levels) in [(text, &[0, 1][..]), (behind_noise, &[0])] {
        let good = tar_of(RawEntry::deflated("large", &content, 6)).len() as f64;
        let poor = levels
            .iter()
            .map(|&level| RawEntry::deflated("large", &content, level));
        for entry in poor.chain([RawEntry::stored("large", &content)]) {
            assert!(entry.data.len() as f64 > good * 1.1);
            assert!((tar_of(entry).len() as f64) < good * 1.04);
        }
    }
}

#[test]
fn one_flipped_bit_is_refused_with_the_entrys_name() {
    let random = &mut Rng::with_seed(3);
    let sound = RawEntry::deflated("words/large.dic", &prose(random, 500_000), 6);
    let sandbox = Sandbox::new();
    for formats in ["tar,rpm,deb", "msi"].repeat(10) {
        let mut entry = sound.clone();
        entry.data[random.usize(..sound.data.len() - 1)] ^= 1 << random.u8(..8);
        sandbox.write(
            "a.oxt",
            raw_zip(&[Oxt::sound().raw(), vec![entry]].concat()),
        );
        let run = sandbox
            .run(&format!("oxtpack build a.oxt --format {formats}"))
            .exits(1);
        run.says("the entry `words/large.dic` is damaged");
        assert_eq!(sandbox.list(""), ["a.oxt"]);
    }
}

/// Past its first megabytes an archive gets another level, and only a small set is kept in memory.
#[test]
fn many_small_files_arrive_whole_and_the_same_on_any_threads() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(9));
    let page = prose(&mut random, 60_000);
    let pages = |count: usize| {
        let add = |oxt: Oxt, index: usize| oxt.file(&format!("{index}.html"), &page[index..]);
        (0..count).fold(Oxt::sound(), add)
    };
    for (name, count) in [("kept", 100), ("reread", 600)] {
        sandbox.add(&format!("{name}/"), &pages(count));
        sandbox.ok(&format!(
            "oxtpack build {name} --format tar --out one --jobs 1
            oxtpack build {name} --format dir,tar --out all --jobs 3
            cmp one/{name}-1.0.tar.gz all/{name}-1.0.tar.gz; tar xzf one/{name}-1.0.tar.gz"
        ));
        let unpacked = sandbox.snapshot(&format!("share/extensions/{name}"));
        assert_eq!(unpacked.contents(), sandbox.snapshot(name).contents());
    }
}

#[test]
fn an_rpm_of_many_small_files_makes_up_for_its_header() {
    let (sandbox, mut random) = (Sandbox::new(), Rng::with_seed(10));
    let page = prose(&mut random, 60_000);
    let add = |oxt: Oxt, index: usize| oxt.file(&format!("{index}.html"), &page[index..]);
    sandbox.add("pages/", &(0..200).fold(Oxt::sound(), add));
    sandbox.ok("oxtpack build pages --format tar,rpm");
    let size = |file| {
        sandbox
            .ok(&format!("cat {file} | wc -c"))
            .trim()
            .parse::<u64>()
    };
    assert!(size("dist/*.rpm").unwrap() < size("dist/*.tar.gz").unwrap());
}

/// A plain check takes no digests, and inflates in another way than a build.
#[test]
fn check_and_build_call_the_same_entries_damaged() {
    let (sandbox, mut random) = (Sandbox::new(), Rng::with_seed(11));
    let mut entries = Oxt::sound().raw();
    for index in 0..300 {
        let content = prose(&mut random, [0, 1, 300, 90_000][index % 4]);
        let mut data = in_many_blocks(&mut random, &content);
        let near_the_end = data.len() - random.usize(1..=data.len().min(6));
        match index % 3 {
            0 => data.truncate(near_the_end),
            1 => data[near_the_end] ^= 1 << random.u8(..8),
            _ => data.extend(noise(&mut random, index % 2)),
        }
        entries.push(RawEntry {
            data,
            method: 8,
            ..RawEntry::stored(format!("files/{index}"), &content)
        });
    }
    sandbox.write("a.oxt", raw_zip(&entries));
    let findings = |command| sandbox.json(1, command)["findings"].take();
    let checked = findings("check a.oxt");
    assert!((100..=200).contains(&checked.as_array().unwrap().len()));
    assert_eq!(checked, findings("build a.oxt --format tar"));
    assert_eq!(checked, findings("build a.oxt --format msi"));
}

#[test]
#[ignore = "needs strace"]
fn with_tools_small_entries_cost_few_system_calls() {
    const ENTRIES: usize = 1000;
    let sandbox = Sandbox::new();
    let add = |oxt: Oxt, index: usize| oxt.file(&format!("files/{index}"), index.to_string());
    sandbox.add("a.oxt", &(0..ENTRIES).fold(Oxt::sound(), add));
    sandbox.ok("strace -ff -y -e trace=openat,pread64 -o trace \
        oxtpack build a.oxt --format tar --jobs 2");
    let calls = sandbox.ok("cat trace.* | grep a.oxt").lines().count();
    assert!((1..ENTRIES / 10).contains(&calls), "{calls}");
}
