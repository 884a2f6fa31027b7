//! How dpkg and rpm rank the versions and releases that we write: letters, digits and `. + ~`.

use std::cmp::Ordering;
use std::fmt;

use super::{split_epoch, with_epoch};
use crate::target::Family;

/// All that a package manager ranks.
#[derive(Clone, Copy, PartialEq)]
pub struct Ranked<'a> {
    pub epoch: u32,
    pub version: &'a str,
    pub release: &'a str,
}

impl<'a> Ranked<'a> {
    /// From a text such as `4:1.2-1`.
    pub fn parse(text: &'a str) -> Self {
        let (epoch, rest) = split_epoch(text);
        let (version, release) = rest.rsplit_once('-').unwrap_or((rest, "1"));
        Self {
            epoch,
            version,
            release,
        }
    }

    pub fn compare(self, other: Ranked, family: Family) -> Ordering {
        (self.epoch.cmp(&other.epoch))
            .then_with(|| compare(family, self.version, other.version))
            .then_with(|| compare(family, self.release, other.release))
    }
}

impl fmt::Display for Ranked<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let version = with_epoch(self.epoch, self.version);
        write!(formatter, "{version}-{}", self.release)
    }
}

pub fn compare(family: Family, a: &str, b: &str) -> Ordering {
    let pieces = match family {
        Family::Deb => for_dpkg,
        Family::Rpm => for_rpm,
    };
    pieces(a).cmp(&pieces(b))
}

/// The kinds are in rising order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Piece<'a> {
    Tilde,
    End,
    Letters(&'a str),
    Sign(&'a str),
    /// Without leading zeros, and its length first.
    Number(usize, &'a str),
}

fn number(digits: &str) -> Piece<'_> {
    let digits = digits.trim_start_matches('0');
    Piece::Number(digits.len(), digits)
}

/// Takes the characters that pass the test from the start of `rest`.
fn take<'a>(rest: &mut &'a str, test: fn(&char) -> bool) -> &'a str {
    let taken;
    (taken, *rest) = rest.split_at(rest.find(|c| !test(&c)).unwrap_or(rest.len()));
    taken
}

/// Text and numbers take turns. Text is compared by character, and a missing number is 0.
fn for_dpkg(mut rest: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while !rest.is_empty() {
        let characters = take(&mut rest, |c| !c.is_ascii_digit()).matches(|_| true);
        pieces.extend(characters.map(|character| match character {
            "~" => Piece::Tilde,
            "." | "+" => Piece::Sign(character),
            _ => Piece::Letters(character),
        }));
        pieces.extend([Piece::End, number(take(&mut rest, char::is_ascii_digit))]);
    }
    pieces.push(Piece::End);
    pieces
}

/// Words and numbers count. Of what lies between them, only `~` does.
fn for_rpm(mut rest: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while let Some(first) = rest.chars().next() {
        if first.is_ascii_digit() {
            pieces.push(number(take(&mut rest, char::is_ascii_digit)));
        } else if first.is_ascii_alphabetic() {
            pieces.push(Piece::Letters(take(&mut rest, char::is_ascii_alphabetic)));
        } else {
            pieces.extend((first == '~').then_some(Piece::Tilde));
            rest = &rest[first.len_utf8()..];
        }
    }
    pieces.push(Piece::End);
    pieces
}
