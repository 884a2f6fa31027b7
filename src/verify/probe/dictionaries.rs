//! Asks each dictionary about words from its own files.

use std::collections::HashSet;

use super::{Notes, Step, Subject, Tie, Topic};
use crate::base::suggest;
use crate::extension::configuration::LINGUISTIC;
use crate::extension::declared::ORIGIN;
use crate::extension::dictionary::sample::{self, Question};
use crate::extension::dictionary::{Format, locale};
use crate::extension::settings::Node;
use crate::extension::url;
use crate::source::parent;

const DICTIONARIES: Topic = Topic("dictionary", "dictionaries");

/// An extension's word list takes the place of the system's. Nearly every Linux desktop has this
/// one, with these words.
const SYSTEM_DICTIONARY: (&str, &str) = ("en-US", "/usr/share/hunspell/en_US.dic");
const ORDINARY_WORDS: [&str; 3] = ["house", "because", "yellow"];

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let nodes = (subject.settings).members(&format!("{LINGUISTIC}/ServiceManager/Dictionaries"));
    let step = |node: &Node| {
        let doing = format!("using the dictionary `{}`", node.name);
        let step = match Declared::read(subject, node) {
            Some(declared) => declared.step(subject, doing),
            // The rest may come from another extension, or lie outside this one.
            None => Step::new(DICTIONARIES, "FindDictionary", doing).with([&node.name]),
        };
        step.at(&node.at)
    };
    nodes.map(step).collect()
}

/// A dictionary as its author meant it.
struct Declared {
    format: Format,
    /// The path of its files, without their endings.
    stem: String,
    /// The first that the office uses is asked about words.
    tags: Vec<String>,
}

impl Declared {
    fn read(subject: &Subject, node: &Node) -> Option<Self> {
        let format = meant_format(&node.value("Format")?.text)?;
        let locations = node.value("Locations")?;
        let first = locations.items.first()?.strip_prefix(ORIGIN)?;
        let stem = url::resolve(parent(locations.at.path()), first.rsplit_once('.')?.0)?;
        let mut paths = format.parts().iter().map(|part| part.path(&stem));
        paths.find(|path| subject.extension.tree.file(path).is_some())?;
        let tags = meant_tags(&node.value("Locales")?.items);
        (!tags.is_empty()).then_some(Self { format, stem, tags })
    }

    fn step(self, subject: &Subject, doing: String) -> Step {
        let Self { format, stem, tags } = self;
        let mut questions = sample::questions(&subject.extension.tree, format, &stem);
        let nonsense = nonsense(&questions);
        let (system_tag, system_file) = SYSTEM_DICTIONARY;
        let is_spelling = format == Format::Spelling;
        if is_spelling && tags[0] == system_tag && std::path::Path::new(system_file).exists() {
            let kind = "ordinary words, which the system's dictionary has";
            questions.extend(ORDINARY_WORDS.map(|word| Question::new(word, word, [kind])));
        }
        // Of a thesaurus, only the index is loaded.
        let files = format
            .parts()
            .iter()
            .filter_map(|part| subject.extension.tree.file(&part.path(&stem)));
        let size = files.map(|file| file.size).sum::<u64>()
            / if format == Format::Thesaurus { 10 } else { 1 };
        Step::new(DICTIONARIES, "AskDictionary", doing)
            .tied(Tie::None, size / 20_000)
            .with([format.name(), &tags.join(" "), &nonsense])
            .with(questions.iter().map(|question| &question.word))
            .when_answered(move |answer, notes| judge(format, &questions, answer, notes))
    }
}

/// Where no dictionary is loaded, every word passes. Some dictionaries also pass any word in
/// another script, so it is made of their own letters.
fn nonsense(questions: &[Question]) -> String {
    const LETTERS: usize = 16;
    let all = questions.iter().flat_map(|one| one.word.chars().rev());
    let (ascii, other): (Vec<_>, Vec<_>) = all.partition(char::is_ascii);
    match other.len() > ascii.len() {
        true => String::from_iter(other.iter().cycle().take(LETTERS)).to_lowercase(),
        false => "qxzjvqkxwq".to_owned(),
    }
}

/// `None` for the format of another checker than the office's.
fn meant_format(written: &str) -> Option<Format> {
    let written = written.trim().to_uppercase();
    let is_meant = |format: &Format| {
        let name = format.name();
        written.starts_with(name)
            || name.strip_prefix("DICT_") == Some(&written)
            || suggest::near_miss(&written, [name]).is_some()
    };
    Format::ALL.into_iter().find(is_meant)
}

/// The tags that documents have. Those that are not written so come first.
fn meant_tags(written: &[String]) -> Vec<String> {
    let given = HashSet::<String>::from_iter(written.iter().map(|one| one.to_ascii_lowercase()));
    let mended = written.iter().filter_map(|one| locale::mended(one));
    let (mut tags, mut stand_ins) = (Vec::new(), Vec::new());
    for tag in mended.flatten() {
        match locale::usual_for(&tag) {
            Some(usual) => stand_ins.push(usual.to_owned()),
            None => tags.push(tag),
        }
    }
    if tags.is_empty() {
        tags = stand_ins;
    }
    tags.sort_by_key(|tag| given.contains(&tag.to_ascii_lowercase()));
    tags
}

fn judge(format: Format, questions: &[Question], answer: &str, notes: &mut Notes) {
    let mut lines = answer.split('\n');
    let unserved = lines.next().unwrap_or_default().trim();
    let tag = lines.next().unwrap_or_default();
    let nonsense = lines.next().unwrap_or_default();
    let answers = Vec::from_iter(questions.iter().zip(lines));
    let noun = match format {
        Format::Spelling => "spelling",
        Format::Hyphenation => "hyphenation",
        Format::Thesaurus => "thesaurus",
    };
    if !unserved.is_empty() {
        notes.failed(&format!("the office has no {noun} for `{unserved}`"));
    } else if format == Format::Spelling && !nonsense.is_empty() {
        notes.failed(&format!(
            "in `{tag}`, the office takes any word, such as `{nonsense}`"
        ));
    } else if let Some(cause) = failing_kind(format, &answers) {
        notes.failed(&format!("in `{tag}`, {cause}"));
    }
}

/// Every real dictionary has some odd entries, so only a whole kind of words counts as failed.
fn failing_kind(format: Format, answers: &[(&Question, &str)]) -> Option<String> {
    let mut kinds = answers.iter().flat_map(|(question, _)| &question.kinds);
    kinds.find_map(|kind| {
        let asked = answers
            .iter()
            .filter(|(question, _)| question.kinds.contains(kind));
        let (right, wrong): (Vec<_>, Vec<_>) =
            asked.partition(|(one, answer)| one.is_met_by(format, answer));
        // Other patterns may overrule the one that a word was made for.
        let has_failed =
            right.is_empty() || (format != Format::Hyphenation && wrong.len() >= right.len());
        let &&(Question { word, expected, .. }, answer) = wrong.first().filter(|_| has_failed)?;
        let example = match (format, answer) {
            (Format::Spelling, _) => format!("it refuses `{word}`"),
            (_, "") => format!("for `{word}` it gives nothing, and not `{expected}`"),
            _ => format!("for `{word}` it gives `{answer}`, and not `{expected}`"),
        };
        let (count, of) = (wrong.len(), wrong.len() + right.len());
        Some(format!(
            "the office fails on {count} of {of} {kind}: {example}"
        ))
    })
}
