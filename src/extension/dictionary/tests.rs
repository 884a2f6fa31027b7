use fastrand::Rng;

use super::*;

fn read(format: Format, files: &[Vec<u8>], chunk_bytes: usize) -> Vec<(Part, Flaw)> {
    let mut reading = Reading::new(format);
    for file in files {
        file.chunks(chunk_bytes)
            .for_each(|chunk| reading.take(chunk));
        reading.end_file();
    }
    reading.into_flaws()
}

/// Sorted, and each once.
fn words(random: &mut Rng) -> Vec<String> {
    let count = random.usize(1..30);
    let mut word = || {
        String::from_iter(
            (0..random.usize(2..7)).filter_map(|_| random.choice(['a', 'b', 'ö', 'я'])),
        )
    };
    let mut words = Vec::from_iter((0..count).map(|_| word()));
    words.sort();
    words.dedup();
    words
}

fn sound(format: Format, random: &mut Rng) -> Vec<Vec<u8>> {
    let (words, end) = (words(random), if random.bool() { "\n" } else { "\r\n" });
    let count = words.len();
    let each =
        |line: fn(&str) -> String| String::from_iter(words.iter().map(|word| line(word) + end));
    let files = match format {
        Format::Spelling => vec![
            format!(
                "SET UTF-8{end}REP {count}{end}{}SFX A Y {count}{end}{}",
                each(|word| format!("REP {word} x")),
                each(|word| format!("SFX A 0 {word} .")),
            ),
            format!("{count}{end}{}", each(|word| format!("{word}/A"))),
        ],
        Format::Hyphenation => vec![format!("UTF-8{end}{}", each(|word| format!("{word}1a")))],
        Format::Thesaurus => {
            let (mut index, mut data) = (format!("UTF-8{end}{count}{end}"), format!("UTF-8{end}"));
            for word in &words {
                let meanings = random.usize(1..4);
                index += &format!("{word}|{}{end}", data.len());
                data += &format!(
                    "{word}|{meanings}{end}{}",
                    format!("-|12{end}").repeat(meanings)
                );
            }
            vec![index, data]
        }
    };
    files.into_iter().map(String::into_bytes).collect()
}

#[test]
fn sound_files_have_no_flaw_in_chunks_of_any_size() {
    let mut random = Rng::with_seed(1);
    for format in Format::ALL.repeat(200) {
        let files = sound(format, &mut random);
        assert_eq!(read(format, &files, random.usize(1..200)), []);
    }
}

#[test]
fn the_flaws_of_damaged_files_do_not_depend_on_the_chunks() {
    let (mut random, mut flawed) = (Rng::with_seed(2), 0);
    for format in Format::ALL.repeat(600) {
        let mut files = sound(format, &mut random);
        for _ in 0..random.usize(1..5) {
            let file = random.choice(&mut files).unwrap();
            let start = random.usize(..=file.len());
            let end = file.len().min(start + random.usize(..6));
            file.splice(start..end, random.choice(*b"\n\r|/ 09\0\xc3\xff"));
        }
        let flaws = read(format, &files, 1 << 16);
        assert_eq!(read(format, &files, random.usize(1..40)), flaws);
        flawed += usize::from(!flaws.is_empty());
    }
    assert!(flawed > 900, "{flawed}");
}

#[test]
fn an_index_fits_no_data_that_has_moved() {
    let mut random = Rng::with_seed(3);
    for _ in 0..200 {
        let mut files = sound(Format::Thesaurus, &mut random);
        files[1].splice(..0, b" ".repeat(random.usize(1..4)));
        let flaws = read(Format::Thesaurus, &files, 64);
        assert!(matches!(flaws[0].1.cause, Cause::Misplaced(_)), "{flaws:?}");
    }
}

#[test]
fn offsets_stay_right_after_a_line_too_long_to_keep() {
    let long = format!("UTF-8\na|1\n-|{}\n", "x".repeat(3 << 20));
    let index = format!("UTF-8\n2\na|6\nb|{}\n", long.len());
    let files = [index, long + "b|1\n-|y\n"].map(String::into_bytes);
    assert_eq!(
        read(Format::Thesaurus, &files, 1 << 18),
        [(Part::Meanings, Cause::LongLine.at(3))]
    );
}
