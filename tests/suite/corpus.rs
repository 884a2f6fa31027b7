//! Published extensions, each with the verdict of a real office.

use std::path::PathBuf;
use std::{env, fs};

use crate::support::*;

/// `OXTPACK_CORPUS` names a folder with `expected.tsv`, whose columns are the file, `accept` or
/// `refuse`, the identifier and the version.
#[test]
#[ignore = "needs the corpus, in OXTPACK_CORPUS"]
fn every_verdict_agrees() {
    let corpus = PathBuf::from(env::var_os("OXTPACK_CORPUS").expect("OXTPACK_CORPUS"));
    let table = fs::read_to_string(corpus.join("expected.tsv")).unwrap();
    let rows = Vec::from_iter(
        table
            .lines()
            .skip(1)
            .map(|row| Vec::from_iter(row.split('\t'))),
    );
    assert!(!rows.is_empty());
    let sandbox = Sandbox::new();
    for row in rows {
        let (file, is_accepted) = (corpus.join(row[0]), row[1] == "accept");
        let arguments = format!(
            "check '{}' --office-version 7.4.7.2 --platform linux_x86_64",
            file.display()
        );
        let report = sandbox.json((!is_accepted).into(), &arguments);
        if is_accepted {
            let found = fields(&report["extensions"], &["identifier", "version"]);
            assert_eq!(found, [row[2..4].join(" ")], "{}", row[0]);
        }
    }
}
