//! A real LibreOffice with a throw-away profile. It shares no code with `oxtpack verify`.

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fmt, fs};

use super::{Run, Sandbox};

/// Shows as the root of the office under test: `OXTPACK_OFFICE`, or Debian's.
pub const OFFICE: Root = Root;

pub struct Root;

const DEBIANS: &str = "/usr/lib/libreoffice";

impl fmt::Display for Root {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let given = env::var("OXTPACK_OFFICE");
        out.write_str(given.as_deref().unwrap_or(DEBIANS))
    }
}

/// The first two parts of an office's version, such as `(26, 8)`.
pub type Series = (u32, u32);

impl Root {
    /// As the office itself gives it.
    pub fn series(&self) -> Series {
        static SERIES: LazyLock<Series> = LazyLock::new(|| {
            let banner = Sandbox::new().ok(&format!("{OFFICE}/program/soffice.bin --version"));
            let mut numbers = banner.split([' ', '.']).flat_map(str::parse);
            numbers.next().zip(numbers.next()).expect(&banner)
        });
        *SERIES
    }

    /// A Python that can import this office's `uno`: its own, or else the system's.
    pub fn python(&self) -> String {
        let own = format!("{self}/program/python");
        if Path::new(&own).exists() {
            own
        } else {
            "/usr/bin/python3".to_owned()
        }
    }
}

impl Sandbox {
    /// Begins a profile, unless it has settings already. 7.4 and 25.2 test their graphics at each
    /// start until a profile has seen their version, which takes several times as long as the rest.
    pub fn skip_graphics_tests(&self, profile: &str) {
        const SEEN: &str = "<oor:items xmlns:oor='http://openoffice.org/2001/registry'>\
            <item oor:path='/org.openoffice.Setup/Product'>\
            <prop oor:name='ooSetupLastVersion'><value>999.9</value></prop></item></oor:items>";
        let settings = format!("{profile}/user/registrymodifications.xcu");
        if !self.exists(&settings) {
            self.write(&settings, SEEN);
        }
    }
}

pub struct Office<'a> {
    sandbox: &'a Sandbox,
    /// The folder in the sandbox that stands in for the office's root.
    root: String,
    /// The root that has the programs.
    real: String,
    pub profile: String,
}

impl<'a> Office<'a> {
    pub fn new(sandbox: &'a Sandbox, root: &str) -> Self {
        Self {
            sandbox,
            root: root.to_owned(),
            real: OFFICE.to_string(),
            profile: format!("profile-{}", root.replace('/', "-")),
        }
    }

    /// Always Debian's, for a test of packages, in which the office's version plays no part.
    pub fn debians(sandbox: &'a Sandbox, root: &str) -> Self {
        Self {
            real: DEBIANS.to_owned(),
            ..Self::new(sandbox, root)
        }
    }

    fn run(&self, program: &str) -> Run {
        let url = |path: &str| format!("file://{}", self.sandbox.path(path).display());
        let mut command = self.sandbox.command(&format!("timeout 100 {program}"));
        command
            .env(
                "BUNDLED_EXTENSIONS",
                url(&format!("{}/share/extensions", self.root)),
            )
            .env(
                "UNO_SHARED_PACKAGES_CACHE",
                url(&format!("{}/share/uno_packages/cache", self.root)),
            )
            .env("UserInstallation", url(&self.profile))
            .env("HOME", self.sandbox.path(""))
            .env("PATH", "/usr/bin:/bin");
        Run::of(program, command.output().unwrap())
    }

    /// One full start, with the restarts that the office asks for.
    pub fn try_start(&self) -> Result<(), String> {
        self.sandbox.skip_graphics_tests(&self.profile);
        for _ in 0..5 {
            let run = self.run(&format!(
                "{}/program/soffice.bin --headless --norestore --cat /nonexistent",
                self.real
            ));
            match run.status {
                Some(0) => return Ok(()),
                // 26.8 fails over the missing file, which it looks for only after a full start.
                Some(1) if run.stderr.contains("source file could not be loaded") => return Ok(()),
                Some(81) => {}
                _ => return Err(format!("crash: {}", run.stderr)),
            }
        }
        Err("restart loop".into())
    }

    /// Starts the office, and returns its database.
    #[track_caller]
    pub fn start(&self) -> Vec<String> {
        self.try_start().unwrap();
        self.database()
    }

    #[track_caller]
    pub fn unopkg(&self, arguments: &str) -> String {
        self.run(&format!("{}/program/unopkg {arguments}", self.real))
            .exits(0)
            .stdout
    }

    /// Adds a user's extension, which `unopkg` refuses to do for root.
    pub fn add_for_user(&self, file: &str) {
        self.sandbox.ok("chown -R 65534 .");
        let program = format!("setpriv --reuid 65534 {OFFICE}/program/unopkg add {file}");
        self.run(&program).exits(0);
    }

    /// Has the Extension Manager disable a user's extension, which `unopkg` cannot do.
    pub fn disable(&self, identifier: &str) {
        self.sandbox.write("disable.py", include_str!("disable.py"));
        let python = OFFICE.python();
        self.run(&format!("{python} disable.py {OFFICE} {identifier}"))
            .exits(0);
    }

    /// Each usable bundled extension, as its directory, identifier and version. Only this shows
    /// that an upgrade was noticed: `unopkg list` prints what is on disk.
    pub fn database(&self) -> Vec<String> {
        let path = format!("{}/user/extensions/bundled/extensions.pmap", self.profile);
        let bytes = fs::read(self.sandbox.path(&path)).unwrap_or_default();
        let text = String::from_utf8_lossy(bytes.get(4..).unwrap_or_default());
        let lines = Vec::from_iter(text.lines());
        let record = |pair: &[&str]| {
            let fields = Vec::from_iter(pair[0].split('\u{fffd}').chain(pair[1].split('\u{fffd}')));
            (fields[6] == "0").then(|| format!("{} {} {}", fields[2], fields[1], fields[5]))
        };
        let mut records = Vec::from_iter(lines.chunks_exact(2).filter_map(record));
        records.sort();
        records
    }

    /// The directories of the extensions of which everything is registered.
    pub fn registered(&self) -> Vec<String> {
        let list = self.unopkg("list --bundled");
        let directory = |block: &str| {
            let (_, name) = block.split_once("$BUNDLED_EXTENSIONS/")?;
            block
                .contains("\n  is registered: yes")
                .then(|| name.lines().next())?
                .map(str::to_owned)
        };
        let mut names = Vec::from_iter(list.split("\nIdentifier: ").filter_map(directory));
        names.sort();
        names
    }
}
