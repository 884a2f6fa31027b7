//! A real apt that resolves against a Debian suite. Its state is its own, so the machine is not
//! changed.

use crate::support::*;

pub struct Apt<'a> {
    sandbox: &'a Sandbox,
    /// The folder of its state.
    suite: &'a str,
}

/// What apt would do, by the names of packages.
#[derive(Debug)]
pub struct Changes {
    pub installed: Vec<String>,
    pub removed: Vec<String>,
}

impl<'a> Apt<'a> {
    /// Fetches the suite's lists from the mirror that the machine uses. Nothing is installed.
    pub fn new(sandbox: &'a Sandbox, suite: &'a str) -> Self {
        let state = sandbox.path(suite).display().to_string();
        let config = format!(
            r#"Dir {{ State "{state}"; State::status "{state}/status"; Cache "{state}"; }}
            Dir::Cache {{ pkgcache "pkgcache.bin"; srcpkgcache "srcpkgcache.bin"; }}
            Dir::Etc {{ sourcelist "{state}/sources.list"; sourceparts "/dev/null"; preferencesparts "/dev/null"; }}
            APT {{ Install-Recommends "false"; Sandbox::User "root"; }}
            Acquire {{ Languages "none"; GzipIndexes "false"; IndexTargets::deb::DEP-11::DefaultEnabled "false"; }}
#clear APT::Update::Post-Invoke-Success;
"#
        );
        sandbox.write(&format!("{suite}/config"), config);
        sandbox.ok(&format!(
            r#"cd {suite}; mkdir -p lists/partial archives/partial; touch status
            mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | awk '/\/debian\/$/ && !seen++')
            echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror {suite} main" >sources.list
            apt-get -qq -c config update --error-on=any"#
        ));
        Self { sandbox, suite }
    }

    /// Runs `apt-get ARGUMENTS` in the sandbox.
    pub fn get(&self, arguments: &str) -> Run {
        let suite = self.suite;
        self.sandbox
            .run(&format!("apt-get -c {suite}/config {arguments}"))
    }

    /// `packages` are names, or paths such as `./a.deb`.
    #[track_caller]
    pub fn would_install(&self, packages: &str) -> Changes {
        // `--simulate` resolves the same, and then spends seconds on the order of its steps.
        let run = self.get(&format!("--yes --print-uris install {packages}"));
        let said = run.exits(0).stdout;
        let names = |heading| {
            let below = said.lines().skip_while(|line| *line != heading).skip(1);
            let list = below.take_while(|line| line.starts_with(' '));
            Vec::from_iter(list.flat_map(str::split_whitespace).map(str::to_owned))
        };
        Changes {
            installed: names("The following NEW packages will be installed:"),
            removed: names("The following packages will be REMOVED:"),
        }
    }

    /// From now on, the machine has these of the suite's packages, what they need, and no more.
    pub fn assume(&self, packages: &str) {
        let suite = self.suite;
        self.sandbox.write(&format!("{suite}/status"), "");
        let all = self.would_install(packages).installed.join(" ");
        let shown = (self.sandbox).ok(&format!(
            "apt-cache -c {suite}/config show --no-all-versions {all}"
        ));
        let status = shown.replace("\nVersion: ", "\nStatus: install ok installed\nVersion: ");
        self.sandbox.write(&format!("{suite}/status"), status);
    }
}
