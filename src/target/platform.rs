//! The platforms that any office knows.

use std::fmt;
use std::ops::{BitAnd, BitOr};
use std::str::FromStr;

use super::System;
use crate::base::error::Refusal;
use crate::base::suggest;
use crate::extension::Extension;
use crate::extension::binary::Binary;
use crate::extension::manifest::Item;

#[rustfmt::skip]
const TOKENS: [&str; 46] = [
    "linux_x86", "linux_x86_64", "linux_aarch64", "linux_arm_eabi", "linux_arm_oabi",
    "linux_powerpc", "linux_powerpc64", "linux_powerpc64_le", "linux_s390", "linux_s390x",
    "linux_riscv64", "linux_loongarch64", "linux_sparc", "linux_sparc64", "linux_mips_el",
    "linux_mips_eb", "linux_mips64_el", "linux_mips64_eb", "linux_ia64", "linux_m68k",
    "linux_hppa", "linux_alpha",
    "windows_x86", "windows_x86_64", "windows_aarch64",
    "macosx_x86_64", "macosx_aarch64",
    "solaris_x86", "solaris_sparc", "solaris_sparc64",
    "freebsd_x86", "freebsd_x86_64", "freebsd_powerpc", "freebsd_powerpc64",
    "kfreebsd_x86", "kfreebsd_x86_64", "netbsd_x86", "netbsd_x86_64",
    "openbsd_x86", "openbsd_x86_64", "dragonfly_x86", "dragonfly_x86_64",
    "aix_powerpc",
    "macosx_x86", "macosx_powerpc", "os2_x86",
];

/// What other tools call a system.
const SYSTEM_ALIASES: [(&str, &[&str]); 2] = [
    ("windows", &["win", "win32", "win64"]),
    ("macosx", &["macos", "mac", "osx", "darwin"]),
];

/// What other tools call a processor.
const PROCESSOR_ALIASES: [(&str, &[&str]); 7] = [
    ("x86_64", &["amd64", "x64"]),
    ("x86", &["i386", "i486", "i586", "i686", "ia32"]),
    ("aarch64", &["arm64"]),
    (
        "arm_eabi",
        &["armhf", "armel", "armv7", "armv7l", "armv7hl"],
    ),
    ("powerpc", &["ppc"]),
    ("powerpc64", &["ppc64"]),
    ("powerpc64_le", &["ppc64le", "ppc64el", "powerpc64le"]),
];

/// One known token, such as `linux_x86_64`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Platform(usize);

impl Platform {
    pub(crate) fn from_token(token: &str) -> Option<Self> {
        TOKENS.iter().position(|known| *known == token).map(Self)
    }

    pub(crate) fn nearest_token(misspelt: &str, known: PlatformSet) -> Option<&'static str> {
        let meant = Self::from_aliases(misspelt).filter(|&meant| known.contains(meant));
        let tokens = known.iter().map(Self::token).chain(["all"]);
        (meant.map(Self::token)).or_else(|| suggest::nearest(misspelt, tokens))
    }

    /// Reads such as `linux-amd64` and `win64`. What is left out is Linux, or `x86_64`.
    fn from_aliases(written: &str) -> Option<Self> {
        let text = written.to_ascii_lowercase().replace(['-', '/'], "_");
        let official = |aliases: &[(&'static str, &[&str])], word: &str| {
            let found = aliases.iter().find(|(_, others)| others.contains(&word));
            found.map_or(word, |(name, _)| name).to_owned()
        };
        let token = |system: &str, processor: &str| {
            let system = official(&SYSTEM_ALIASES, system);
            Self::from_token(&format!(
                "{system}_{}",
                official(&PROCESSOR_ALIASES, processor)
            ))
        };
        let usual_processor = if text == "win32" { "x86" } else { "x86_64" };
        text.split_once('_')
            .and_then(|(system, processor)| token(system, processor))
            .or_else(|| token(&text, usual_processor))
            .or_else(|| token("linux", &text))
    }

    /// What a format or preset of this system is built for, unless the user names a platform.
    pub(crate) fn usual_on(system: System, known: PlatformSet) -> Option<Self> {
        let host = match std::env::consts::ARCH {
            "arm" => "arm_eabi",
            "powerpc64" if cfg!(target_endian = "little") => "powerpc64_le",
            other => other,
        };
        let processors: &[&str] = match system {
            System::Windows => &["x86_64", "x86"],
            System::MacOs => &["aarch64", "x86_64"],
            _ => &[host],
        };
        let with = |processor: &&str| {
            let mut platforms = known.on(system).iter();
            platforms.find(|platform| platform.processor() == *processor)
        };
        processors.iter().find_map(with)
    }

    pub(crate) fn token(self) -> &'static str {
        TOKENS[self.0]
    }

    pub(crate) fn system(self) -> System {
        match self.system_token() {
            "linux" => System::Linux,
            "windows" => System::Windows,
            "macosx" => System::MacOs,
            _ => System::OtherUnix,
        }
    }

    fn system_token(self) -> &'static str {
        self.token().split('_').next().unwrap_or_default()
    }

    pub(crate) fn processor(self) -> &'static str {
        &self.token()[self.system_token().len() + 1..]
    }

    /// The processor as RPM and Flatpak both call it. They differ on 32-bit x86 and ARM.
    pub(crate) fn machine(self) -> &'static str {
        match self.processor() {
            "powerpc" => "ppc",
            "powerpc64" => "ppc64",
            "powerpc64_le" => "ppc64le",
            "mips_el" => "mipsel",
            "mips_eb" => "mips",
            "mips64_el" => "mips64el",
            "mips64_eb" => "mips64",
            "hppa" => "parisc",
            same => same,
        }
    }

    pub(crate) fn is_64_bit(self) -> bool {
        self.processor().contains("64") || matches!(self.processor(), "s390x" | "alpha")
    }
}

impl FromStr for Platform {
    type Err = Refusal;

    fn from_str(token: &str) -> Result<Self, Refusal> {
        Self::from_token(token).ok_or_else(|| {
            let mut refusal = suggest::unknown("platform", token, TOKENS);
            if let Some(meant) = Self::from_aliases(token) {
                refusal.help = format!("did you mean `{meant}`?");
            }
            refusal
        })
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.token())
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct PlatformSet(u64);

impl PlatformSet {
    pub(crate) const ALL: Self = Self((1 << TOKENS.len()) - 1);

    /// Where the office takes this extension. Without `<platform>`, that is everywhere.
    pub(crate) fn of_extension(extension: &Extension) -> Self {
        let listed = extension
            .described()
            .and_then(|description| description.platforms.as_ref());
        match listed.map(|tokens| &tokens.value) {
            Some(tokens) if !tokens.iter().any(|token| token == "all") => tokens
                .iter()
                .filter_map(|token| Platform::from_token(token))
                .collect(),
            _ => Self::ALL,
        }
    }

    /// Where the office acts on this manifest entry.
    pub(crate) fn of_item(item: &Item) -> Self {
        let Some(tokens) = &item.platforms else {
            return Self::ALL;
        };
        tokens
            .iter()
            .flat_map(|token| Self::of_manifest_token(token).iter())
            .collect()
    }

    /// Such a token ignores case, and may name only the system.
    fn of_manifest_token(written: &str) -> Self {
        let token = written
            .to_ascii_lowercase()
            .replace("powerpc_64", "powerpc64");
        Self::ALL.only(|known| known.token() == token || known.system_token() == token)
    }

    /// Where this code can run. Linux comes first among the systems that share ELF.
    pub(crate) fn of_binary(binary: &Binary) -> Self {
        Self::ALL.only(|platform| {
            platform.system().binary_format() == binary.format
                && binary.processors.contains(&platform.processor())
        })
    }

    pub(crate) fn only(self, keep: impl Fn(Platform) -> bool) -> Self {
        self.iter().filter(|&platform| keep(platform)).collect()
    }

    pub(crate) fn on(self, system: System) -> Self {
        self.only(|platform| platform.system() == system)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Platform> {
        let all = (0..TOKENS.len()).map(Platform);
        all.filter(move |&platform| self.contains(platform))
    }

    pub(crate) fn contains(self, platform: Platform) -> bool {
        self.0 & (1 << platform.0) != 0
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl BitAnd for PlatformSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for PlatformSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Platform> for PlatformSet {
    fn from_iter<I: IntoIterator<Item = Platform>>(platforms: I) -> Self {
        Self(platforms.into_iter().fold(0, |set, one| set | 1 << one.0))
    }
}
