//! Basic and dialog libraries.

use super::{files, judge, listing};

const INDEX: &str = "<library xmlns='http://openoffice.org/2000/library' name='L'>\
    <element name='A'/></library>";

/// The input is Basic code, a dialog, its strings and an index, with the byte 0x1e between them.
pub fn run(data: &[u8]) {
    let mut parts = files(data);
    let code = String::from_utf8_lossy(parts.next().unwrap_or_default());
    let text = code.replace('&', "&amp;").replace('<', "&lt;");
    let module = format!("<module xmlns='http://openoffice.org/2000/script'>{text}</module>");
    let mut tree = listing(&[("L/", "basic-library")]);
    tree.put("L/script.xlb", INDEX.into());
    tree.put("L/A.xba", module.into());
    for path in ["L/A.xdl", "L/DialogStrings_en.properties", "L/dialog.xlb"] {
        tree.put(path, parts.next().unwrap_or(INDEX.as_bytes()).to_vec());
    }
    judge(tree);
}
