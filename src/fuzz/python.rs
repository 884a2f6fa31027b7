//! Python source and `pythonpath.zip`.

use crate::check;
use crate::extension::Extension;
use crate::extension::python::archive;
use crate::source::Tree;
use crate::target::Target;

const MANIFEST: &str = "<manifest:manifest xmlns:manifest='http://openoffice.org/2001/manifest'>\
    <manifest:file-entry manifest:full-path='a.py' \
    manifest:media-type='application/vnd.sun.star.uno-component;type=Python'/></manifest:manifest>";

/// The input is a component and what it can import, with the byte 0x1e between the files.
pub fn run(data: &[u8]) {
    const PATHS: [&str; 4] = [
        "a.py",
        "pythonpath/m.py",
        "pythonpath/p/__init__.py",
        "pythonpath/p/m.py",
    ];
    let _ = archive::unpack(data, &mut (1 << 20));
    let mut tree = Tree::default();
    tree.put("META-INF/manifest.xml", MANIFEST.into());
    for (path, content) in PATHS.into_iter().zip(data.split(|&byte| byte == 0x1e)) {
        tree.put(path, content.to_vec());
    }
    check::judge(&Extension::read("a.oxt".into(), tree), &Target::default());
}
