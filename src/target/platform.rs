//! The platforms that the office knows.

use std::fmt;
use std::ops::BitAnd;

use serde::Deserialize;

use crate::base::suggest;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Platform(usize);

impl Platform {
    pub fn from_token(token: &str) -> Option<Self> {
        TOKENS.iter().position(|known| *known == token).map(Self)
    }

    pub fn nearest_token(misspelt: &str) -> Option<&'static str> {
        suggest::nearest(misspelt, TOKENS.into_iter().chain(["all"]))
    }

    /// Linux, on this machine's processor.
    pub fn host_linux() -> Option<Self> {
        let processor = match std::env::consts::ARCH {
            "arm" => "arm_eabi",
            "powerpc64" if cfg!(target_endian = "little") => "powerpc64_le",
            other => other,
        };
        Self::from_token(&format!("linux_{processor}"))
    }

    pub fn token(self) -> &'static str {
        TOKENS[self.0]
    }

    pub fn system(self) -> &'static str {
        self.token().split('_').next().unwrap_or_default()
    }

    pub fn processor(self) -> &'static str {
        &self.token()[self.system().len() + 1..]
    }

    pub fn is_64_bit(self) -> bool {
        self.processor().contains("64") || matches!(self.processor(), "s390x" | "alpha")
    }
}

impl TryFrom<String> for Platform {
    type Error = String;

    fn try_from(token: String) -> Result<Self, String> {
        Self::from_token(&token).ok_or_else(|| suggest::unknown("platform", &token, TOKENS))
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.token())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlatformSet(u64);

impl PlatformSet {
    pub const ALL: Self = Self((1 << TOKENS.len()) - 1);

    /// What one token of a manifest's `platform=` stands for. It may name only the system.
    pub fn from_manifest_token(token: &str) -> Self {
        let token = token
            .to_ascii_lowercase()
            .replace("powerpc_64", "powerpc64");
        Self::ALL.only(|known| known.token() == token || known.system() == token)
    }

    pub fn only(self, keep: impl Fn(Platform) -> bool) -> Self {
        self.iter().filter(|&platform| keep(platform)).collect()
    }

    pub fn on(self, system: &str) -> Self {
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

impl FromIterator<Platform> for PlatformSet {
    fn from_iter<I: IntoIterator<Item = Platform>>(platforms: I) -> Self {
        Self(platforms.into_iter().fold(0, |set, one| set | 1 << one.0))
    }
}
