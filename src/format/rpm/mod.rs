//! RPM packages: headers, before a payload that is streamed.

mod capacity;
mod cpio;
mod front;
mod header;
pub(crate) mod relation;
#[cfg_attr(not(feature = "sign"), path = "no_signer.rs")]
mod signer;
mod tags;

use std::io;

pub(crate) use signer::Signer;

use super::backend::{check_package_names, check_path_lengths, report_package};
use super::{Backend, Needs, Payload, Staged, Workshop};
use crate::base::error::{IoContext, Result};
use crate::diagnostic::Findings;
use crate::disk::output::Output;
use crate::plan::metadata::Metadata;
use crate::plan::packages::{Package, relations};
use crate::plan::{Node, Plan, Planned};
use crate::target::{Family, Platform, System};
use front::Front;

pub(crate) struct Rpm;

impl Backend for Rpm {
    fn needs(&self) -> Needs {
        Needs {
            system: Some(System::Linux),
            family: Some(Family::Rpm),
            payload: Payload::Compressed,
            signs: true,
            ..Needs::default()
        }
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        let packages = plan.packages(Family::Rpm)?.list();
        check_installable(&packages, plan, 0, findings)?;
        relations::check(&packages, plan, "an RPM", relation::fault, findings)
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let packages = plan.packages(Family::Rpm)?.list();
        workshop.packages(&packages, file_name, |package, out| {
            write(package, plan.time, workshop, out)
        })
    }
}

/// Reports what rpm would not install, whoever makes the packages. Their headers have
/// `more_per_file` bytes more than ours for each file.
pub(crate) fn check_installable(
    packages: &[Package],
    plan: &Plan,
    more_per_file: usize,
    findings: &mut Findings,
) -> Result<()> {
    check_package_names(packages, plan, findings);
    for package in packages {
        if let Err(refusal) = capacity::check(package, more_per_file) {
            report_package(package, plan, refusal, findings);
        }
    }
    check_path_lengths(plan, Family::Rpm, findings)
}

/// RPM requires a licence, also where an extension's is unknown.
pub(crate) const UNKNOWN_LICENSE: &str = "LicenseRef-See-Extension";

pub(crate) fn architecture(package: &Package) -> &'static str {
    package.platform.map_or("noarch", processor)
}

pub(crate) fn processor(platform: Platform) -> &'static str {
    match platform.processor() {
        "x86" => "i686",
        "arm_eabi" => "armv7hl",
        "arm_oabi" => "armv4l",
        _ => platform.machine(),
    }
}

pub(crate) fn file_name(package: &Package) -> String {
    let Metadata {
        name,
        version,
        release,
        ..
    } = &package.metadata;
    format!("{name}-{version}-{release}.{}.rpm", architecture(package))
}

fn write(package: &Package, time: u32, workshop: &Workshop, out: &mut Output) -> Result<()> {
    // The header lists every file and is never compressed, so the payload must make up for it.
    let (compressor, signer) = (workshop.compressor.steady(), workshop.signer);
    // The package owns its directories and receipts, and nothing above them.
    let mut files: Vec<(&Planned, &Node)> = package
        .extensions
        .iter()
        .flat_map(|&planned| planned.nodes.iter().map(move |node| (planned, node)))
        .collect();
    // rpm looks files up by binary search.
    files.sort_by_key(|(_, node)| &node.path);

    let archive = || cpio::archive(&package.folder, files.iter().map(|(_, node)| *node), time);
    let (header, unpacked_size) = rayon::join(
        || header::build(package, &files, time, compressor.compression),
        || archive().map(|piece| piece.len()).sum(),
    );
    let front = Front::new(&package.metadata.name, header, unpacked_size, signer);
    let front = front.map_err(io::Error::other).cannot("write", &out.path)?;
    // The headers hold the payload's digest, so they are filled in after it.
    out.skip(front.room as u64)?;
    let start = out.len;
    let sha256 = out.hashed(|out| compressor.write(archive(), out))?;
    let finished = front.finish(out.len - start, &sha256);
    let [before, header] = finished
        .map_err(io::Error::other)
        .cannot("write", &out.path)?;
    out.overwrite(0, &before)?;
    out.overwrite(before.len() as u64, &header)
}

/// With the bits that tell a file from a folder.
fn full_mode(node: &Node) -> u32 {
    let kind = if node.content.is_some() {
        0o100_000
    } else {
        0o040_000
    };
    kind | node.mode.bits()
}
