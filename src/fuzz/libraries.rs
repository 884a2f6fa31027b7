//! What libraries say about themselves.

use crate::base::limits;
use crate::extension::libraries;
use crate::source::Scanned;

/// The input is taken for each kind of file that names a library.
pub fn run(data: &[u8]) {
    const PATHS: [&str; 9] = [
        "a.jar",
        "a.whl",
        "a.so",
        "pythonpath.zip",
        "pythonpath/a.dist-info/METADATA",
        "pythonpath/a.dist-info/RECORD",
        "pythonpath/m.py",
        "pythonpath/p/__init__.py",
        "pythonpath/p/m.py",
    ];
    let file = Scanned::from_bytes(data.to_vec());
    let jar = Scanned::from_bytes(jar_of(data));
    let files = PATHS.into_iter().map(|path| (path, &file));
    let found = libraries::find(files.chain([("b.jar", &jar)]));
    for path in ["a.jar", "a.whl", "a.so", "b.jar"] {
        assert!(found.iter().any(|library| library.path == path));
    }
    for library in found {
        assert!((1..=limits::TEXT_BYTES).contains(&library.name.len()));
        assert!(library.version.unwrap_or_default().len() <= limits::NAME_BYTES);
        let purl = library.purl.unwrap_or_default();
        assert!(purl.bytes().all(|byte| byte.is_ascii_graphic()));
    }
}

/// A sound jar with this as its metadata.
fn jar_of(data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut zip = rawzip::ZipArchiveWriter::new(&mut bytes);
    for name in ["META-INF/MANIFEST.MF", "META-INF/maven/g/b/pom.properties"] {
        let (mut entry, config) = zip.new_file(name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        std::io::Write::write_all(&mut writer, data).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    zip.finish().unwrap();
    bytes
}
