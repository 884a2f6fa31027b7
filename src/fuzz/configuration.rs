use crate::check;
use crate::extension::Extension;
use crate::source::Tree;
use crate::target::Target;

/// The input is two schemas and then two files of data, with the byte 0x1e between them.
pub fn run(data: &[u8]) {
    const FILES: [(&str, &str); 4] = [
        ("a.xcs", "schema"),
        ("b.xcs", "schema"),
        ("a.xcu", "data"),
        ("b.xcu", "data"),
    ];
    let (mut tree, mut entries) = (Tree::default(), String::new());
    for ((path, kind), content) in FILES.into_iter().zip(data.split(|&byte| byte == 0x1e)) {
        tree.put(path, content.to_vec());
        entries += &format!(
            "<manifest:file-entry manifest:full-path='{path}' \
             manifest:media-type='application/vnd.sun.star.configuration-{kind}'/>"
        );
    }
    let manifest = format!("<manifest:manifest>{entries}</manifest:manifest>");
    tree.put("META-INF/manifest.xml", manifest.into_bytes());
    let verdict = check::judge(&Extension::read("a.oxt".into(), tree), &Target::default());
    for finding in verdict.findings.into_sorted() {
        assert!((finding.snippet).is_none_or(|(line, marked)| line.get(marked).is_some()));
    }
}
