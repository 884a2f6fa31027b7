//! Inputs of the shapes that real extensions have, from a fixed seed.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

type Writer = ZipWriter<BufWriter<File>>;

const DESCRIPTORS: [&str; 3] = ["description.xml", "META-INF/manifest.xml", "settings.xcu"];

fn add(zip: &mut Writer, name: &str, content: &[u8]) {
    zip.start_file(name, SimpleFileOptions::default()).unwrap();
    zip.write_all(content).unwrap();
}

fn extension(folder: &Path, name: &str, fill: impl FnOnce(&mut Writer)) {
    fs::create_dir_all(folder).unwrap();
    let mut zip = ZipWriter::new(BufWriter::new(
        File::create(folder.join(format!("{name}.oxt"))).unwrap(),
    ));
    let texts = [
        &format!(
            r#"<description xmlns="http://openoffice.org/extensions/description/2006">
            <identifier value="org.example.{name}"/><version value="1.0"/></description>"#
        ),
        r#"<manifest:manifest><manifest:file-entry manifest:full-path="settings.xcu"
            manifest:media-type="application/vnd.sun.star.configuration-data"/></manifest:manifest>"#,
        r#"<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"
            oor:package="org.openoffice.Office" oor:name="Linguistic"/>"#,
    ];
    for (path, text) in DESCRIPTORS.into_iter().zip(texts) {
        add(&mut zip, path, text.as_bytes());
    }
    fill(&mut zip);
    zip.finish().unwrap().flush().unwrap();
}

/// Lines that each share most of their start with the line before, as a word list's do.
fn word_list(random: &mut fastrand::Rng, bytes: usize) -> Vec<u8> {
    const SYLLABLES: [&str; 12] = [
        "an", "ber", "co", "dis", "e", "ing", "ka", "lo", "ment", "pro", "st", "tion",
    ];
    let (mut text, mut word) = (Vec::with_capacity(bytes + 64), Vec::new());
    while text.len() < bytes {
        word.truncate(word.len().saturating_sub(random.usize(1..4)).min(6));
        word.extend((0..random.usize(1..4)).map(|_| SYLLABLES[random.usize(..12)]));
        writeln!(text, "{}/{}", word.concat(), random.u8(..4)).unwrap();
    }
    text
}

/// 20 extensions that unpack to about 200 MB.
pub fn dictionaries(scratch: &Path) -> PathBuf {
    let (folder, mut random) = (scratch.join("dictionaries"), fastrand::Rng::with_seed(1));
    for index in 0..20 {
        extension(&folder, &format!("dict-{index}"), |zip| {
            add(
                zip,
                "words.dic",
                &word_list(&mut random, (index + 1) * 900_000),
            );
            add(zip, "words.aff", &word_list(&mut random, 500_000));
        });
    }
    folder
}

/// 5,000 pages and icons that unpack to about 26 MB.
pub fn small_files(scratch: &Path) -> PathBuf {
    let (folder, mut random) = (scratch.join("small-files"), fastrand::Rng::with_seed(2));
    let frame = word_list(&mut random, 4_000);
    extension(&folder, "pages", |zip| {
        for index in 0..2_500 {
            let size = random.usize(500..11_000);
            let page = [frame.clone(), word_list(&mut random, size)].concat();
            add(zip, &format!("pages/{}/{index}.html", index / 100), &page);
        }
    });
    extension(&folder, "icons", |zip| {
        for index in 0..2_500 {
            let icon = Vec::from_iter((0..random.usize(200..900)).map(|_| random.u8(..)));
            add(zip, &format!("icons/{}/{index}.png", index / 500), &icon);
        }
    });
    folder
}

/// Extensions of under 1 KB each.
pub fn many(scratch: &Path, count: usize) -> PathBuf {
    let folder = scratch.join(format!("many-{count}"));
    for index in 0..count {
        extension(&folder, &format!("e{index}"), |_| {});
    }
    folder
}

pub fn one_large_file(scratch: &Path) -> PathBuf {
    let folder = scratch.join("large");
    let block = word_list(&mut fastrand::Rng::with_seed(3), 1 << 20);
    extension(&folder, "large", |zip| {
        add(zip, "words.dic", &[]);
        (0..1024).for_each(|_| zip.write_all(&block[..1 << 20]).unwrap());
    });
    folder
}

pub fn archives(set: &Path) -> impl Iterator<Item = (String, ZipArchive<File>)> {
    let paths = fs::read_dir(set)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let archives = paths.filter(|path| path.extension().is_some_and(|it| it == "oxt"));
    archives.map(|path| {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        (name, ZipArchive::new(File::open(path).unwrap()).unwrap())
    })
}

/// Ten copies of each extension, which differ only in their identifiers.
pub fn tenfold(set: &Path, scratch: &Path) -> PathBuf {
    const IDENTIFIER: &str = "<identifier value=\"";
    let folder = scratch.join("tenfold");
    fs::create_dir_all(&folder).unwrap();
    for (name, mut archive) in archives(set) {
        let description = io::read_to_string(archive.by_name(DESCRIPTORS[0]).unwrap()).unwrap();
        assert!(description.contains(IDENTIFIER), "{name}");
        for copy in 0..10 {
            let file = File::create(folder.join(format!("{name}-{copy}.oxt"))).unwrap();
            let mut zip = ZipWriter::new(BufWriter::new(file));
            let own = description.replace(IDENTIFIER, &format!("{IDENTIFIER}copy{copy}."));
            add(&mut zip, DESCRIPTORS[0], own.as_bytes());
            for index in 0..archive.len() {
                let entry = archive.by_index_raw(index).unwrap();
                if entry.name_raw() != DESCRIPTORS[0].as_bytes() {
                    zip.raw_copy_file(entry).unwrap();
                }
            }
            zip.finish().unwrap().flush().unwrap();
        }
    }
    folder
}
