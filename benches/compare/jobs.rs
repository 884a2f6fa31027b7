//! The jobs that are timed, and the ratios to `unzip` that they aim at.

use super::OXTPACK;

pub struct Job {
    pub name: &'static str,
    arguments: &'static str,
    /// On the dictionaries, and on the small files.
    pub aims: Option<[f64; 2]>,
}

const fn job(name: &'static str, arguments: &'static str, aims: [f64; 2]) -> Job {
    let aims = Some(aims);
    Job {
        name,
        arguments,
        aims,
    }
}

/// It is compared with `unzip -t`.
pub const CHECK: Job = job("check", "check", [0.2, 0.35]);

/// Their growth is measured too.
pub const BASIC: [Job; 5] = [
    CHECK,
    job("dir", "--format dir", [0.3, 0.5]),
    job("tar", "--format tar", [0.3, 0.4]),
    job("rpm", "--format rpm", [0.3, 0.4]),
    job("deb", "--format deb", [0.3, 0.4]),
];

pub const MORE: [Job; 4] = [
    job("tar, rpm and deb", "--format tar,rpm,deb", [0.45, 0.9]),
    job(
        "rpm with zstd",
        "--format rpm --compression zstd",
        [1.0, 0.7],
    ),
    MSI,
    job("three targets", "--config targets.toml", [0.8, 1.0]),
];

pub const MSI: Job = job("msi", "--format msi", [0.6, 0.6]);
pub const WIX_SOURCE: Job = Job::aimless("wix-product", "--format wix-product");
pub const XZ: Job = Job::aimless("deb with xz", "--format deb --compression xz");

/// It lies in the folder of every run.
pub const TARGETS: &str = "
[targets.debian]
preset = 'debian'
formats = ['deb', 'sbom']
[targets.fedora]
preset = 'fedora'
formats = ['rpm', 'sbom']
[targets.windows]
formats = ['msi', 'sbom']
";

impl Job {
    const fn aimless(name: &'static str, arguments: &'static str) -> Self {
        let aims = None;
        Self {
            name,
            arguments,
            aims,
        }
    }

    pub fn script(&self) -> String {
        match self.arguments {
            "check" => format!(r#"exec '{OXTPACK}' check "$IN""#),
            build => format!(r#"exec '{OXTPACK}' build "$IN" --name a --version 1 {build}"#),
        }
    }
}
