//! Reads a sentence that stands outside the full texts.
//!
//! It is understood only if each of its words is known, so a condition in any language is noticed.

use super::Expression;
use super::asides::is_aside;
use super::names::Name;
use super::words::{after, is_in, is_number};

/// Parts of the standard notices that neither grant nor limit anything.
const BOILERPLATE: [&str; 21] = [
    "all rights reserved",
    "at your option",
    "you can redistribute it and or modify it",
    "you can redistribute and or modify it",
    "you may redistribute it and or modify it",
    "if not please visit",
    "in the hope that it will be useful but without any warranty without even the implied \
     warranty of merchantability or fitness for a particular purpose",
    "you should have received a copy of",
    "if not see",
    "if not write to",
    "51 franklin street fifth floor boston ma 02110 1301 usa",
    "51 franklin st fifth floor boston ma 02110 1301 usa",
    "59 temple place suite 330 boston ma 02111 1307 usa",
    "675 mass ave cambridge ma 02139 usa",
    "you may not use this file except in compliance with the license",
    "you may obtain a copy of the license at",
    "unless required by applicable law or agreed to in writing software distributed under the \
     license is distributed on an as is basis without warranties or conditions of any kind either \
     express or implied",
    "see the license for the specific language governing permissions and limitations under the \
     license",
    "if a copy of the mpl was not distributed with this file you can obtain one at",
    "this file is part of",
    "may be used",
];
/// Words for the whole work, for licensing it, and for pointing to the terms. None means a part.
const NEUTRAL: &str = "this the a it is are of to and in with for by as at under subject terms \
    conditions program library software extension project package work source code form file \
    dictionary example license licensed released distributed published available provided covered \
    gnu free foundation inc open see visit more details information along text full below txt md \
    copying version v author authors january february june august november th expat universal dual either \
    website international unported";

pub(crate) enum Sentence {
    /// It puts the whole work under this.
    Grant(Expression),
    /// A title, a disclaimer or a pointer.
    Neutral,
    /// It says what the work is, or who made it.
    Aside,
    Unknown,
}

/// `own` are the words of the extension's and its publisher's names. It also gives the licences
/// that the sentence names.
pub(crate) fn read(mut words: &[&str], own: &[&str]) -> (Sentence, Vec<Name>) {
    let mut names = Vec::new();
    // The words before, between and after the names.
    let mut gaps = vec![Vec::new()];
    while let Some((first, others)) = words.split_first() {
        words = if let Some(rest) = BOILERPLATE.iter().find_map(|phrase| after(words, phrase)) {
            rest
        } else if let Some((name, rest)) = Name::read(words) {
            names.push(name);
            gaps.push(Vec::new());
            rest
        } else {
            gaps[names.len()].push(*first);
            others
        };
    }
    let is_neutral = |word: &&str| is_in(NEUTRAL, word) || own.contains(word);
    let is_plain = |gap: &[&str]| gap.iter().all(|word| is_neutral(word) || is_number(word));
    let sentence = match &gaps[..] {
        [lead, between @ .., end] if is_granting(lead) => {
            // In "under A and B", people mean either as often as both.
            let is_choice = |gap: &Vec<&str>| {
                let others = Vec::from_iter(gap.iter().filter(|word| !is_neutral(word)));
                others == [&"or"] && !gap.contains(&"and")
            };
            let is_whole =
                is_plain(lead) && between.iter().all(is_choice) && end.iter().all(is_neutral);
            let choices = Option::<Vec<_>>::from_iter(names.iter().map(Name::expression));
            match choices.filter(|_| is_whole) {
                Some(choices) => Sentence::Grant(Expression::any_of(&choices)),
                // "Licensed under the GPL" leaves the version to another sentence, or to the text.
                None if is_whole && names.len() == 1 && names[0].is_vague() => Sentence::Neutral,
                None => Sentence::Unknown,
            }
        }
        // "Subject to the terms at…" brings in terms that are not here.
        [all] if all.contains(&"under") || all.contains(&"subject") => Sentence::Unknown,
        _ if gaps.iter().all(|gap| is_plain(gap)) => Sentence::Neutral,
        [all] if is_aside(all, own) => Sentence::Aside,
        _ => Sentence::Unknown,
    };
    (sentence, names)
}

/// Whether these words, before a licence's name, apply it.
fn is_granting(lead: &[&str]) -> bool {
    let is_label = matches!(lead, ["license"] | ["license", "gnu"]);
    is_label || (lead.iter()).any(|word| is_in("under subject released licensed covered", word))
}
