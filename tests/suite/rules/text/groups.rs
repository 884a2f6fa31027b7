//! The mistakes in `cases.rs`, a snapshot for each group.

use insta::assert_snapshot;

use crate::rules::cases::{self, Case};
use crate::rules::{TARGET, lay_out};
use crate::support::*;

fn checked(cases: Vec<Case>) -> Transcript {
    let mut transcript = Transcript::default();
    for case in cases {
        let (sandbox, inputs) = lay_out(&case.faulty);
        let arguments = format!("check {inputs} {TARGET} --verbose");
        transcript.record(case.finding, &sandbox, &arguments);
    }
    transcript
}

#[test]
fn code() {
    assert_snapshot!(checked(cases::code()));
}

#[test]
fn content() {
    assert_snapshot!(checked(cases::content()));
}
