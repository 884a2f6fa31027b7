//! `--format msi`, beside the WiX source and wixl.

use std::path::PathBuf;

use super::{jobs, measure};

const RUNS: usize = 3;

pub fn report(sets: &[PathBuf]) {
    let source = jobs::WIX_SOURCE.script();
    let compiled = format!("({source}); cd dist; wixl -a x64 -o a-1-x64.msi a-product.wxs");
    for set in sets {
        let measured = measure(set, &[&jobs::MSI.script(), &compiled], RUNS);
        println!("\n## {}\n", set.file_name().unwrap().display());
        println!("| pipeline | seconds | bytes | peak MiB |\n| --- | --- | --- | --- |");
        let names = ["oxtpack msi", "oxtpack wix-product + `wixl`"];
        for (name, it) in names.iter().zip(&measured) {
            let (seconds, bytes, peak) = (it.seconds, it.archive_bytes, it.mebibytes);
            println!("| {name} | {seconds:.2} | {bytes} | {peak:.0} |");
        }
        let (ours, theirs) = (measured[0], measured[1]);
        println!("\ntime ÷ wixl's: {:.2}", ours.seconds / theirs.seconds);
        let size = ours.archive_bytes as f64 / theirs.archive_bytes as f64;
        println!("size ÷ wixl's: {size:.3}");
    }
}
