//! Which Python the target has.

use std::fmt;

use crate::extension::python::NEWEST;
use crate::target::{Platform, PlatformSet, System, Target};

/// From an office version on, the minor versions of Python 3: the one that comes with the office,
/// and the oldest and newest that distributions build it with.
const PYTHONS: &[(&str, u8, u8, u8)] = &[
    ("0", 3, 3, 6),
    ("5.2", 5, 5, 7),
    ("6.2", 7, 6, 8),
    ("7.0", 8, 8, 10),
    ("7.4", 8, 11, 11),
    ("7.6", 8, 11, 12),
    ("24.8", 9, 11, 13),
    ("25.2", 10, 13, 13),
    ("25.8", 11, 13, NEWEST),
    ("26.2", 12, 13, NEWEST),
    ("26.8", 13, 13, NEWEST),
];
/// For an office of unknown version.
const IN_USE: (u8, u8) = (8, NEWEST);

#[derive(Clone, Copy)]
pub(crate) struct Interpreter {
    /// Apache OpenOffice has Python 2, which the parser cannot judge.
    pub is_python_3: bool,
    /// Its minor version lies within these.
    pub oldest: u8,
    pub newest: u8,
    pub platforms: PlatformSet,
    /// The user named the platforms, so that each must be served.
    are_platforms_named: bool,
    /// Where the office brings its own Python, and the newest that this may be.
    own: (PlatformSet, u8),
}

impl Interpreter {
    pub(crate) fn of(target: &Target, platforms: PlatformSet) -> Self {
        let is_vendors =
            target.preset.is_some_and(|it| !it.has_the_systems_python()) && !target.is_flatpak();
        let row = (target.version.as_ref()).and_then(|version| {
            PYTHONS
                .iter()
                .rfind(|(since, ..)| !version.is_before(since))
        });
        let installed = |system: System| {
            let first = target.platforms.first();
            let minor = target.installed_python.get();
            minor.filter(|_| first.is_none_or(|platform| platform.system() == system))
        };
        let estimated = |system: System| match (row, system) {
            (None, _) => IN_USE,
            (Some(&(_, _, oldest, newest)), System::Linux | System::OtherUnix) if !is_vendors => {
                (oldest, newest)
            }
            (Some(&(_, own, ..)), _) => (own, own),
        };
        let span = |platform: Platform| match installed(platform.system()) {
            Some(&minor) => (minor, minor),
            None => estimated(platform.system()),
        };
        let widest = |a: (u8, u8), b: (u8, u8)| (a.0.min(b.0), a.1.max(b.1));
        let (oldest, newest) = platforms.iter().map(span).reduce(widest).unwrap_or(IN_USE);
        let brings_own =
            |it: &Platform| is_vendors || !matches!(it.system(), System::Linux | System::OtherUnix);
        let own = PlatformSet::from_iter(platforms.iter().filter(brings_own));
        Self {
            own: (own, own.iter().map(|it| span(it).1).max().unwrap_or(newest)),
            is_python_3: target.behaviour().knows_libreoffice_versions,
            oldest,
            newest,
            platforms,
            are_platforms_named: !target.platforms.is_empty(),
        }
    }

    pub(crate) fn is_the_offices_on(&self, platform: Platform) -> bool {
        self.own.0.contains(platform)
    }

    pub(crate) fn newest_on(&self, platform: Platform) -> u8 {
        if self.is_the_offices_on(platform) {
            self.own.1
        } else {
            self.newest
        }
    }

    /// A platform on which something fails: any that was named, or else only if it fails on all.
    pub(crate) fn fails_on(&self, works: impl Fn(Platform) -> bool) -> Option<Platform> {
        let failing = self.platforms.iter().find(|&platform| !works(platform));
        failing.filter(|_| self.are_platforms_named || !self.platforms.iter().any(&works))
    }
}

impl fmt::Display for Interpreter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Python 3.{}", self.oldest)?;
        if self.newest > self.oldest {
            write!(formatter, " to 3.{}", self.newest)?;
        }
        Ok(())
    }
}
