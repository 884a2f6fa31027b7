//! Findings about licences.

use insta::assert_snapshot;

use crate::support::*;

#[test]
#[rustfmt::skip]
fn unknown() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    let (mit, mpl) = ("SPDX-License-Identifier: MIT\n", "SPDX-License-Identifier: MPL-2.0\n");
    for (title, files) in [
        ("no licence file", &[][..]),
        ("a licence in a README", &[("README", "license: MPL 1.1 / GPLv3+")]),
        ("a condition of its own", &[("LICENSE", &format!("{mit}\nNot for resale."))]),
        ("two licences", &[("LICENSE", mit), ("COPYING", mpl)]),
        ("too long", &[("LICENSE", &" ".repeat(2 << 20))]),
    ] {
        sandbox.add("a.oxt", &files.iter().fold(Oxt::sound(), |oxt, (path, text)| oxt.file(path, text)));
        transcript.record(title, &sandbox, "build a.oxt --format deb --deny unknown-license");
    }
    assert_snapshot!(transcript);
}
