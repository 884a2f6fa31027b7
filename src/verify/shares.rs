//! Divides the steps among offices that run side by side. Each office has all extensions.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Candidate;
use super::probe::step::Tie;

/// In milliseconds, as a step's cost is. The first office also does its own work.
const OWN_WORK: u64 = 600;
/// For less work, another office is not worth its start.
const LEAST_SHARE: u64 = 500;
const MOST_OFFICES: usize = 8;

/// The place of a candidate, and of one of its steps.
pub(super) type Question = (usize, usize);

#[derive(Clone, Default)]
struct Share {
    cost: u64,
    questions: Vec<Question>,
}

/// There is always a first share. Each has its steps in their order.
pub(super) fn divide(
    candidates: &[Candidate],
    asked: &[usize],
    offices: usize,
) -> Vec<Vec<Question>> {
    let mut first = Share {
        cost: OWN_WORK,
        questions: Vec::new(),
    };
    let mut loose = BTreeMap::<_, Share>::new();
    for &owner in asked {
        for (place, step) in candidates[owner].steps.iter().enumerate() {
            let share = match step.tie {
                Tie::ToAll => &mut first,
                Tie::ToItsBasic => loose.entry((owner, None)).or_default(),
                Tie::None => loose.entry((owner, Some(place))).or_default(),
            };
            share.cost += step.cost;
            share.questions.push((owner, place));
        }
    }
    let mut loose = Vec::from_iter(loose.into_values());
    loose.sort_by_key(|part| Reverse(part.cost));
    let worthwhile = 1 + loose.iter().map(|part| part.cost).sum::<u64>() / LEAST_SHARE;
    let mut shares = vec![first];
    shares.resize(
        offices.clamp(1, MOST_OFFICES).min(worthwhile as usize),
        Share::default(),
    );
    for part in loose {
        if let Some(least) = shares.iter_mut().min_by_key(|share| share.cost) {
            least.cost += part.cost;
            least.questions.extend(part.questions);
        }
    }
    shares.retain(|share| share.cost > 0);
    let in_order = |mut share: Share| {
        share.questions.sort_unstable();
        share.questions
    };
    shares.into_iter().map(in_order).collect()
}
