//! Finds the fewest members of a set that are enough for a failure.

use crate::base::error::Result;

/// `fails` tries a subset, and `all` is known to fail with `failure`. Returns the culprits, in
/// their order, and how they fail. There are none if the empty set fails.
///
/// It takes one try if the suspect is to blame, and else about log₂ n for each culprit.
pub(crate) fn narrow<F>(
    all: &[usize],
    suspect: Option<usize>,
    mut failure: F,
    mut fails: impl FnMut(&[usize]) -> Result<Option<F>>,
) -> Result<(Vec<usize>, F)> {
    if let Some(suspect) = suspect {
        if all.len() == 1 {
            return Ok((all.to_vec(), failure));
        } else if let Some(alone) = fails(&[suspect])? {
            return Ok((vec![suspect], alone));
        }
    }
    // The candidates and the culprits together always fail.
    let (mut candidates, mut culprits) = (all, Vec::new());
    while !candidates.is_empty() {
        if let Some(alone) = fails(&culprits)? {
            return Ok((culprits, alone));
        }
        let (mut passing, mut failing) = (0, candidates.len());
        while failing - passing > 1 {
            let middle = passing.midpoint(failing);
            match fails(&[&candidates[..middle], &culprits].concat())? {
                Some(found) => (failing, failure) = (middle, found),
                None => passing = middle,
            }
        }
        culprits.insert(0, candidates[passing]);
        candidates = &candidates[..passing];
    }
    Ok((culprits, failure))
}

#[cfg(test)]
mod tests {
    use super::narrow;

    #[test]
    fn any_culprit_and_any_pair_is_found_whoever_is_suspected() {
        let all = Vec::from_iter(0..9);
        let pairs = all.iter().flat_map(|&a| (a..9).map(move |b| (a, b)));
        for (a, b) in pairs {
            let mut guilty = vec![a, b];
            guilty.dedup();
            let fails = |set: &[usize]| {
                let is_enough = guilty.iter().all(|member| set.contains(member));
                Ok(is_enough.then(|| set.to_vec()))
            };
            for suspect in [None, Some(a), Some(4)] {
                let found = narrow(&all, suspect, all.clone(), fails).unwrap();
                assert_eq!(found, (guilty.clone(), guilty.clone()));
            }
        }
    }

    #[test]
    fn no_one_is_blamed_for_what_fails_without_them() {
        let found = narrow(&[0, 1], None, (), |_| Ok(Some(()))).unwrap();
        assert_eq!(found.0, [0; 0]);
    }
}
