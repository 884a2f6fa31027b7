//! Every command and flag, described once for parsing, help, the man page and completions.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use oxtpack::{
    BuildOptions, Compression, Format, InstallOptions, Options, ProfileChoice, StatusOptions,
    VerifyOptions,
};

const AFTER_HELP: &str = "Example:
  oxtpack build vendor/ --format rpm,deb --name acme-extensions --version 2.1

`oxtpack COMMAND --help` lists a command's flags, with an example.

Exit status:
  0  Done. There may be warnings.
  1  An input has errors or the change is refused, and nothing was written.
  2  Wrong usage or config, or a failure of the system.";

/// Declares flags, each of which sets the library's option of the same name.
macro_rules! flags {
    ($(#[$outer:meta])* pub struct $name:ident for $options:ty {
        $($(#[$each:meta])* $field:ident: $type:ty,)*
    }) => {
        #[derive(Args)]
        $(#[$outer])*
        pub struct $name {
            $($(#[$each])* $field: $type,)*
        }

        impl From<$name> for $options {
            fn from(flags: $name) -> Self {
                let mut options = Self::default();
                $(options.$field = flags.$field;)*
                options
            }
        }
    };
}

/// Check LibreOffice and OpenOffice extensions, and package them as bundled extensions
#[derive(Parser)]
#[command(name = "oxtpack", version, after_help = AFTER_HELP, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print the result as one JSON document
    #[arg(long, global = true, display_order = 900)]
    pub json: bool,
    /// Show notes, every finding of a kind, and a build's details
    #[arg(long, short, global = true, display_order = 901)]
    pub verbose: bool,
    /// Print only errors
    #[arg(long, short, global = true, display_order = 902)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report what the office would get wrong in these extensions
    #[command(
        after_help = "Example:\n  oxtpack check vendor/ --platform linux_x86_64 --office-version 7.4"
    )]
    Check {
        #[command(flatten)]
        inputs: Inputs,
        /// Also write the findings to this file, as SARIF 2.1.0
        #[arg(long, value_name = "FILE")]
        sarif: Option<PathBuf>,
        /// Judge every input alone, and not as one set
        #[arg(long)]
        each: bool,
    },
    /// Check extensions, and write packages, an archive or a tree
    #[command(
        after_help = "Example:\n  oxtpack build vendor/ --format rpm --target fedora --name acme --version 2.1"
    )]
    Build {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        output: Output,
    },
    /// Show licences, libraries, what runs unasked, and security settings
    #[command(
        after_help = "No code of the extensions is run. `build --format sbom` writes the same as CycloneDX.\n\nExample:\n  oxtpack audit vendor/ --previous dist/acme-2.0.json"
    )]
    Audit {
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Check extensions, and then try them in a real office
    #[command(
        after_help = "The office runs the extensions' code. It is confined: it gets a throw-away profile, and none of your files.\n\nExample:\n  oxtpack verify vendor/tool.oxt"
    )]
    #[command(mut_arg("office", |office| office.help("The root of the office to start [default: the office on PATH]")))]
    Verify {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        trial: Trial,
    },
    /// Check extensions, and add them to an office or upgrade them
    #[command(after_help = "Example:\n  oxtpack install vendor/ --office /usr/lib/libreoffice")]
    #[command(mut_arg("office", |office| office.required_unless_present("destdir").help("The office's root, such as /usr/lib/libreoffice")))]
    Install {
        #[command(flatten)]
        inputs: Inputs,
        /// For a package's recipe: put the files below this folder, where --target has its office
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "office")]
        destdir: Option<PathBuf>,
        #[command(flatten)]
        how: How,
    },
    /// For a package's recipe: print the packages that extensions need
    #[command(
        after_help = "The line has the syntax of the package manager of --target. What has no known package goes to standard error.\n\nExample:\n  oxtpack depends vendor/tool.oxt --target debian"
    )]
    Depends {
        #[command(flatten)]
        inputs: Inputs,
        /// Whose syntax to use, if the preset has both kinds of package
        #[arg(long, value_parser = PossibleValuesParser::new(["deb", "rpm"]).try_map(|name| name.parse::<Format>()))]
        format: Option<Format>,
    },
    /// Remove bundled extensions from an office
    #[command(
        after_help = "Example:\n  oxtpack remove org.example.tool --office /usr/lib/libreoffice"
    )]
    #[command(mut_arg("force", |force| force.help("Also remove an extension that has no receipt, or belongs to a deb")))]
    Remove {
        /// What to remove
        #[arg(required = true, value_name = "IDENTIFIER_OR_DIRECTORY")]
        names: Vec<String>,
        #[command(flatten)]
        office: Office,
        #[command(flatten)]
        how: How,
    },
    /// Say why an extension does not show up or the office does not start
    #[command(
        after_help = "--start runs the extensions' code, confined where the system allows that. Root runs it as the profile's owner.\n\nExample:\n  oxtpack status --profile --start"
    )]
    #[command(mut_arg("timeout", |it| it.requires("start")), mut_arg("allow_network", |it| it.requires("start")))]
    #[command(mut_arg("unconfined", |it| it.requires("start")))]
    Status(Inquiry),
    /// For launchers: list what was added or removed; changes no office
    #[command(
        after_help = "A launcher runs this before it starts the office, to learn which bundled extensions were added or removed since the last sync. It only reads the office, and writes only in --state. To change an office, use `install` and `remove`.\n\nExample:\n  oxtpack sync --office /usr/lib/libreoffice --state ~/.local/state/oxtpack"
    )]
    Sync {
        #[command(flatten)]
        office: Office,
        /// Where sync keeps what it last saw
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        state: PathBuf,
        /// Scan, even if nothing seems to have changed
        #[arg(long)]
        force: bool,
        /// Report the changes, and do not store them as seen
        #[arg(long)]
        dry_run: bool,
    },
    /// Show one extension as the office sees it
    #[command(after_help = "Example:\n  oxtpack inspect vendor/tool.oxt --locale de-DE")]
    Inspect {
        /// An .oxt file or an unzipped extension
        input: PathBuf,
        /// The office's language [default: en-US]
        #[arg(long, value_name = "TAG")]
        locale: Option<String>,
    },
    /// Describe a rule, or list them all
    #[command(after_help = "Example:\n  oxtpack explain platform-mismatch")]
    Explain {
        /// A rule's name
        rule: Option<String>,
        /// Print the reference page of all rules
        #[arg(long, conflicts_with_all = ["rule", "json"])]
        markdown: bool,
    },
    /// Write a commented oxtpack.toml into the working directory
    #[command(after_help = "Example:\n  oxtpack init vendor/")]
    Init {
        /// .oxt files, unzipped extensions, or folders to search [default: .]
        #[arg(value_name = "INPUT")]
        inputs: Vec<PathBuf>,
    },
    /// Find the lines to write under [extension.settings]
    #[command(
        after_help = "--profile leaves out what the office records by itself, and withholds what may be private. Words then narrow its list, and go before the flag.\n\nExample:\n  oxtpack settings macro security"
    )]
    Settings {
        /// Words that a setting must all match, or a path such as Office.Common/Misc
        #[arg(value_name = "WORD")]
        words: Vec<String>,
        /// Search the office in this folder, and show its defaults [default with --profile: the office on PATH, or in a usual place]
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        office: Option<PathBuf>,
        /// Print what the user of this profile changed, or with no DIR what you did. It is only read
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        profile: Option<Option<PathBuf>>,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  oxtpack completions bash > ~/.local/share/bash-completion/completions/oxtpack"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page, or write one for each command into a folder
    #[command(after_help = "Example:\n  oxtpack man /usr/local/share/man/man1")]
    Man {
        /// Where to write the pages. If it is named man1, oxtpack.toml(5) goes to man5 beside it
        #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
        folder: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct Office {
    /// The office's root: the folder that holds share/extensions
    #[arg(long = "office", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub root: PathBuf,
}

#[derive(Args)]
pub struct Trial {
    /// How long a start of the office, or one step after it, may take
    #[arg(long, value_name = "SECONDS", default_value = "120")]
    timeout: NonZeroU64,
    /// Leave the office its network, for an extension that needs it to load
    #[arg(long)]
    allow_network: bool,
    /// Run the extensions' code with all your rights
    #[arg(long)]
    unconfined: bool,
}

impl From<Trial> for VerifyOptions {
    fn from(flags: Trial) -> Self {
        let mut options = Self::default();
        options.timeout = Duration::from_secs(flags.timeout.get());
        options.allow_network = flags.allow_network;
        options.unconfined = flags.unconfined;
        options
    }
}

#[derive(Args)]
pub struct Inquiry {
    /// The office's root [default: the office on PATH, or in a usual place]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    office: Option<PathBuf>,
    /// Also look at a user's profile, or with no DIR at your own. It is only read
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    profile: Option<Option<PathBuf>>,
    /// Start the office on a copy of that profile, or on a new one, and name what is to blame
    #[arg(long)]
    start: bool,
    /// Silence a rule
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Make a rule an error; `warnings` stands for every warning
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    deny: Vec<String>,
    #[command(flatten)]
    trial: Trial,
}

impl From<Inquiry> for StatusOptions {
    fn from(flags: Inquiry) -> Self {
        let mut options = Self::default();
        options.office = flags.office;
        options.profile =
            (flags.profile).map(|given| given.map_or(ProfileChoice::Own, ProfileChoice::At));
        options.start = flags.start.then(|| flags.trial.into());
        (options.allow, options.deny) = (flags.allow, flags.deny);
        options
    }
}

flags! {
    pub struct Inputs for Options {
        /// .oxt files, unzipped extensions, or folders to search [default: those in ./oxtpack.toml]
        #[arg(value_name = "INPUT")]
        inputs: Vec<PathBuf>,
        /// The config file. Flags override it
        #[arg(long, value_name = "FILE")]
        config: Option<PathBuf>,
        /// Judge for the office in this folder: its version, platform and extensions
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        office: Option<PathBuf>,
        /// Whose paths, names and dependencies to use: fedora, opensuse, debian, arch, tdf, apache, collabora, flatpak or macos
        #[arg(long, value_name = "PRESET")]
        target: Option<String>,
        /// Work on only these of the config's [targets.*] [default: all]
        #[arg(long, value_name = "TARGET", value_delimiter = ',')]
        only: Vec<String>,
        /// The platform that every extension must fit, such as linux_x86_64
        #[arg(long, value_name = "TOKEN")]
        platform: Option<String>,
        /// The office version that every extension must fit, such as 7.4
        #[arg(long, value_name = "V")]
        office_version: Option<String>,
        /// Silence a rule
        #[arg(long, value_name = "RULE", value_delimiter = ',')]
        allow: Vec<String>,
        /// Make a rule an error; `warnings` stands for every warning
        #[arg(long, value_name = "RULE", value_delimiter = ',')]
        deny: Vec<String>,
        /// Leave out the extensions that do not fit the platform or office version
        #[arg(long)]
        skip_unsupported: bool,
        /// In the packaged copy: unwrap a top folder, leave out litter, generate a missing manifest
        #[arg(long)]
        repair: bool,
        /// Compare with an earlier release, by the <name>-<version>.json that its build wrote
        #[arg(long, value_name = "RECORD")]
        previous: Option<PathBuf>,
        /// How many threads to use [default: one for each core]
        #[arg(long, short, value_name = "N")]
        jobs: Option<NonZeroUsize>,
    }
}

flags! {
    #[command(next_help_heading = "Output")]
    pub struct Output for BuildOptions {
        /// What to write, separated by commas [default: dir,tar]
        #[arg(long = "format", id = "format", value_name = "FORMAT", value_delimiter = ',', value_parser = PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>()))]
        formats: Vec<Format>,
        /// Where to write [default: dist]
        #[arg(long, short, value_name = "DIR", value_hint = ValueHint::DirPath)]
        out: Option<PathBuf>,
        /// The package's name [default: a lone extension's directory, else bundled-extensions]
        #[arg(long, value_name = "NAME")]
        name: Option<String>,
        /// The package's version [default: a lone extension's own, else 1.0]
        #[arg(long, value_name = "V")]
        version: Option<String>,
        /// A Windows installer's version, up to 255.255.65535 [default: derived from the package's]
        #[arg(long, value_name = "V")]
        msi_version: Option<String>,
        /// The office's root on the machines that install the RPM or deb [default: the preset's]
        #[arg(long, value_name = "DIR")]
        prefix: Option<String>,
        /// Write a package for each extension, and a meta-package for each group
        #[arg(long)]
        split: bool,
        /// How to compress a tar, RPM or deb [default: gzip, the fastest]
        #[arg(long, value_parser = PossibleValuesParser::new(Compression::NAMES).try_map(|name| name.parse::<Compression>()))]
        compression: Option<Compression>,
        /// Write the WiX fragment for WiX 3 and wixl, or for WiX 4 and later [default: 3]
        #[arg(long, value_name = "N", value_parser = PossibleValuesParser::new(["3", "4"]).try_map(|number| number.parse::<u8>()))]
        wix_version: Option<u8>,
        /// Sign RPMs with this armoured secret key; its passphrase comes from OXTPACK_SIGN_PASSPHRASE
        #[arg(long, value_name = "FILE")]
        sign_key: Option<PathBuf>,
    }
}

flags! {
    pub struct How for InstallOptions {
        /// Say what would be done, and change nothing
        #[arg(long)]
        dry_run: bool,
        /// Allow a downgrade, new content under the same version, a folder that users cannot read, or touching an extension that has no receipt or belongs to a deb
        #[arg(long)]
        force: bool,
    }
}
