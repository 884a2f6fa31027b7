//! Each office as it is: versions, unpacked images, Apache OpenOffice and macOS bundles.

mod apache;
mod bundles;
mod images;
mod versions;

use crate::support::*;

const NONE: [&str; 0] = [];

/// An `.xcd` in which the office names itself.
fn branding(name: &str, version: &str) -> String {
    format!(
        "<prop oor:name=\"ooName\"><value>{name}</value></prop>\
         <prop oor:name=\"ooSetupVersionAboutBox\"><value>{version}</value></prop>"
    )
}

fn found(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let run = sandbox.run(&format!("oxtpack {arguments} --json"));
    assert_ne!(run.status, Some(2), "{run:?}");
    findings(&run.json())
}

/// Its version and platform.
fn facts(sandbox: &Sandbox, root: &str) -> String {
    let status = sandbox.json(0, &format!("status --office {root}"));
    fields(&vec![status].into(), &["office_version", "platform"]).concat()
}

fn importing(module: &str) -> Oxt {
    Oxt::sound().python("org.example.Tool").importing(module)
}
