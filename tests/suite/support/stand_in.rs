//! A script in the place of an office's program, for what `verify` does around it.

use super::Sandbox;

/// It runs `at_start` beside the folder `extensions`, and then `at_step` for each of the probe's
/// steps, which is in `$step` and can set `$answer`. By itself it says that all is registered, and
/// gives every other step an empty answer.
pub fn stand_in(at_start: &str, at_step: &str) -> String {
    format!(
        r#"#!/bin/bash
        seat=${{OXTPACK_PROBE#file://}}; cd "$seat/.."
        reply() {{ printf '%s\037%s\036' "$(stat -c %s "$seat/log")" "$1" >>"$seat/replies"; }}
        {at_start}
        reply
        while IFS= read -r -d $'\036' step; do
            answer=
            [[ $step != *AreRegistered ]] || answer=$(find "$PWD/extensions" -printf 'file://%p\n')
            {at_step}
            reply "$answer"
        done <"$seat/steps"
        echo >>"$seat/ended""#
    )
}

impl Sandbox {
    /// Makes `office`, with that script as its program.
    pub fn stand_in_office(&self, at_start: &str, at_step: &str) {
        self.write("script", stand_in(at_start, at_step));
        self.ok("mkdir -p office/program; install script office/program/soffice.bin");
    }
}
