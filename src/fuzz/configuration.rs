//! Schemas and data of the configuration.

use super::{files, judge, listing};
use crate::diagnostic::Situation;

/// The input is two schemas and then two files of data, with the byte 0x1e between them.
pub fn run(data: &[u8]) {
    const FILES: [(&str, &str); 4] = [
        ("a.xcs", "configuration-schema"),
        ("b.xcs", "configuration-schema"),
        ("a.xcu", "configuration-data"),
        ("b.xcu", "configuration-data"),
    ];
    let mut tree = listing(&FILES);
    for ((path, _), content) in FILES.into_iter().zip(files(data)) {
        tree.put(path, content.to_vec());
    }
    for finding in judge(tree).findings.settle(Situation::Usual) {
        assert!((finding.snippet).is_none_or(|(line, marked)| line.get(marked).is_some()));
    }
}
