//! Thousands of small extensions: the memory for each, and how the time grows with their number.

use std::fs;
use std::path::Path;

use super::{OXTPACK, inputs, jobs, measure};

const RUNS: usize = 3;

pub fn report(scratch: &Path) {
    memory(scratch);
    growth(scratch);
}

fn memory(scratch: &Path) {
    const COUNT: usize = 10_000;
    let set = inputs::many(scratch, COUNT);
    println!("\n### {COUNT} small extensions\n");
    println!("| oxtpack | peak MiB | KB for each |\n| --- | --- | --- |");
    for job in &jobs::BASIC {
        let peak = measure(&set, &[&job.script()], 1)[0].mebibytes;
        let each = peak * f64::from(1 << 20) / 1000.0 / COUNT as f64;
        println!("| {} | {peak:.0} | {each:.1} |", job.name);
    }
}

const COMMANDS: [&str; 4] = ["check", "install", "status", "remove"];

fn growth(scratch: &Path) {
    let [few, many] = [500, 5_000].map(|count| seconds(scratch, count));
    println!("\n### from 500 to 5,000 small extensions\n");
    println!("| oxtpack | seconds before | seconds after | growth |\n| --- | --- | --- | --- |");
    for ((command, before), after) in COMMANDS.iter().zip(few).zip(many) {
        let growth = after / before;
        println!("| {command} | {before:.2} | {after:.2} | {growth:.1} |");
    }
}

/// Of each of `COMMANDS`. A round leaves the office as empty as it found it.
fn seconds(scratch: &Path, count: usize) -> Vec<f64> {
    let set = inputs::many(scratch, count);
    let office = scratch.join(format!("office-{count}"));
    fs::create_dir(&office).unwrap();
    let office_flag = format!("--office '{}'", office.display());
    let scripts = [
        jobs::CHECK.script(),
        format!(r#"exec '{OXTPACK}' install "$IN" {office_flag}"#),
        format!("exec '{OXTPACK}' status {office_flag}"),
        format!(
            "exec '{OXTPACK}' remove $(seq -f e%.0f 0 {}) {office_flag}",
            count - 1
        ),
    ];
    let measured = measure(&set, &scripts.each_ref().map(String::as_str), RUNS);
    measured.iter().map(|command| command.seconds).collect()
}
