use super::class::Class;
use super::jar::Jar;
use super::manifest::Manifest;
use crate::diagnostic::Budget;

/// The class `A`, whose method `m` calls `A.writeRegistryServiceInfo("m", "m", key)`.
const CLASS: &[u8] = b"\xca\xfe\xba\xbe\0\0\0\x34\0\x09\
    \x01\0\x01A\x07\0\x01\x01\0\x01m\x08\0\x03\x01\0\x04Code\
    \x01\0\x18writeRegistryServiceInfo\x0c\0\x06\0\x03\x0a\0\x02\0\x07\
    \0\x01\0\x02\0\0\0\0\0\0\0\x01\
    \0\x09\0\x03\0\x03\0\x01\0\x05\0\0\0\x14\0\x03\0\x01\0\0\0\x08\
    \x12\x04\x12\x04\x2a\xb8\0\x08\0\0\0\0\0\0";

fn jar(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in entries {
        let options = zip::write::SimpleFileOptions::default();
        zip.start_file(*name, options).unwrap();
        std::io::Write::write_all(&mut zip, content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_value_survives_any_wrapping_and_line_break() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let letters = (0..random.usize(..300)).map(|_| random.choice(['a', ' ', ':', 'é']));
        let value = String::from_iter(letters.flatten());
        let end = random.choice(["\n", "\r", "\r\n"]).unwrap().as_bytes();
        let parts = Vec::from_iter(value.as_bytes().chunks(random.usize(1..80)));
        let unfinished = [b"Key: ", &parts.join(&[end, b" "].concat()[..])[..]].concat();
        let manifest = Manifest::parse(&[&unfinished, end].concat()).unwrap();
        assert_eq!(manifest.get("KEY"), Some(&*value));
        assert_eq!(Manifest::parse(&unfinished).unwrap().get("Key"), None);
    }
}

#[test]
fn the_type_path_is_the_jar_itself_unless_it_is_given() {
    for (text, expected) in [
        ("", &[""][..]),
        ("UNO-Type-Path: \n", &[]),
        ("UNO-Type-Path: a  <b c><> <d\n", &["a", "b c", "", "d"]),
    ] {
        let manifest = Manifest::parse(text.as_bytes()).unwrap();
        assert_eq!(Vec::from_iter(manifest.type_path()), expected);
    }
}

#[test]
fn a_class_is_read_only_when_it_is_whole() {
    let class = Class::parse(CLASS).unwrap();
    assert_eq!((&*class.name, class.version.release), ("A", 8));
    assert_eq!(class.registered_by(&class.methods[0]), ["m"]);
    assert!((0..CLASS.len()).all(|end| Class::parse(&CLASS[..end]).is_none()));
}

#[test]
fn classes_for_newer_javas_do_not_raise_the_release() {
    let newer = &b"\xca\xfe\xba\xbe\0\0\0\x41"[..];
    let release = |name| {
        let bytes = jar(&[("A.class", CLASS), (name, newer)]);
        Jar::read(bytes, Budget::default().on(""))
            .unwrap()
            .release()
    };
    assert_eq!(release("module-info.class"), Some(8));
    assert_eq!(release("META-INF/versions/21/A.class"), Some(8));
    assert_eq!(release("B.class"), Some(21));
}

#[test]
fn damage_never_gives_more_than_was_there() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut damaged = |sound: &[u8]| {
        let mut bytes = sound.to_vec();
        for _ in 0..random.usize(1..4) {
            bytes[random.usize(..sound.len())] = random.u8(..);
        }
        bytes
    };
    let sound = jar(&[("A.class", CLASS)]);
    for _ in 0..3000 {
        if let Some(class) = Class::parse(&damaged(CLASS)) {
            let methods = class.methods.iter();
            assert!(methods.flat_map(|one| class.registered_by(one)).count() <= 1);
        }
        let budget = Budget::default();
        if let Ok(opened) = Jar::read(damaged(&sound), budget.on("")) {
            opened.release();
            let read = |name| opened.archive.read(name, budget.on("")).ok()?;
            assert!(opened.archive.names().filter_map(read).count() <= 1);
        }
    }
}
