use crate::check;
use crate::extension::Extension;
use crate::source::Tree;
use crate::target::Target;

const MANIFEST: &str = "<manifest xmlns='http://openoffice.org/2001/manifest'><file-entry \
    media-type='application/vnd.sun.star.basic-library' full-path='L/'/></manifest>";
const INDEX: &str = "<library xmlns='http://openoffice.org/2000/library' name='L'>\
    <element name='A'/></library>";

/// The input is Basic code, a dialog, its strings and an index, with the byte 0x1e between them.
pub fn run(data: &[u8]) {
    let mut parts = data.split(|&byte| byte == 0x1e);
    let code = String::from_utf8_lossy(parts.next().unwrap_or_default());
    let text = code.replace('&', "&amp;").replace('<', "&lt;");
    let module = format!("<module xmlns='http://openoffice.org/2000/script'>{text}</module>");
    let mut tree = Tree::default();
    tree.put("META-INF/manifest.xml", MANIFEST.into());
    tree.put("L/script.xlb", INDEX.into());
    tree.put("L/A.xba", module.into());
    for path in ["L/A.xdl", "L/DialogStrings_en.properties", "L/dialog.xlb"] {
        tree.put(path, parts.next().unwrap_or(INDEX.as_bytes()).to_vec());
    }
    check::judge(&Extension::read("a.oxt".into(), tree), &Target::default());
}
