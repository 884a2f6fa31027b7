//! The platforms that the office knows.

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
const TOKENS: [&str; 43] = [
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
];

/// One known token, such as `linux_x86_64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Platform(usize);

impl Platform {
    pub fn from_token(token: &str) -> Option<Self> {
        TOKENS.iter().position(|known| *known == token).map(Self)
    }

    pub fn nearest_token(misspelt: &str) -> Option<&'static str> {
        suggest::nearest(misspelt, TOKENS.into_iter().chain(["all"]))
    }

    /// What a format of this system is built for, unless the user names a platform.
    pub fn usual_on(system: System) -> Option<Self> {
        let host = match std::env::consts::ARCH {
            "arm" => "arm_eabi",
            "powerpc64" if cfg!(target_endian = "little") => "powerpc64_le",
            other => other,
        };
        let processor = if system == System::Windows {
            "x86_64"
        } else {
            host
        };
        PlatformSet::ALL
            .on(system)
            .iter()
            .find(|platform| platform.processor() == processor)
    }

    pub fn token(self) -> &'static str {
        TOKENS[self.0]
    }

    pub fn system(self) -> System {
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

    pub fn processor(self) -> &'static str {
        &self.token()[self.system_token().len() + 1..]
    }

    pub fn is_64_bit(self) -> bool {
        self.processor().contains("64") || matches!(self.processor(), "s390x" | "alpha")
    }
}

impl FromStr for Platform {
    type Err = Refusal;

    fn from_str(token: &str) -> Result<Self, Refusal> {
        Self::from_token(token).ok_or_else(|| suggest::unknown("platform", token, TOKENS))
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.token())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PlatformSet(u64);

impl PlatformSet {
    pub const ALL: Self = Self((1 << TOKENS.len()) - 1);

    /// Where the office takes this extension. Without `<platform>`, that is everywhere.
    pub fn of_extension(extension: &Extension) -> Self {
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
    pub fn of_item(item: &Item) -> Self {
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
    pub fn of_binary(binary: &Binary) -> Self {
        Self::ALL.only(|platform| {
            platform.system().binary_format() == binary.format
                && binary.processors.contains(&platform.processor())
        })
    }

    fn only(self, keep: impl Fn(Platform) -> bool) -> Self {
        self.iter().filter(|&platform| keep(platform)).collect()
    }

    pub fn on(self, system: System) -> Self {
        self.only(|platform| platform.system() == system)
    }

    pub fn iter(self) -> impl Iterator<Item = Platform> {
        let all = (0..TOKENS.len()).map(Platform);
        all.filter(move |&platform| self.contains(platform))
    }

    pub fn contains(self, platform: Platform) -> bool {
        self.0 & (1 << platform.0) != 0
    }

    pub fn is_empty(self) -> bool {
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
