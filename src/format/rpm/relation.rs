//! What rpm takes in `Requires` and the other relations. rpmbuild takes less.

use crate::target::requirement::{Alternative, Relation, has_only};

/// The rule that it breaks. No package can provide such a name, so rpm would never find it.
pub(crate) fn fault(relation: Option<Relation>, other: &Alternative) -> Option<&'static str> {
    let name = bare_name(other);
    if relation == Some(Relation::Replaces) && !has_only(&other.name, "+-._") {
        Some("rpm replaces only a package, whose name has letters, digits and `+ - . _`")
    } else if !name.starts_with(|c: char| c.is_ascii_alphanumeric() || "_/".contains(c)) {
        Some("for rpm, a name begins with a letter, a digit, `_` or `/`")
    } else if !is_balanced(name) {
        Some("for rpm, the parentheses in a name come in pairs")
    } else {
        (relation.is_some() && other.name.starts_with('('))
            .then_some("write the name without parentheses")
    }
}

/// To rpm, `(name)` is an expression with one term.
fn bare_name(alternative: &Alternative) -> &str {
    let name = alternative.name.as_str();
    let inner = name
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    inner
        .filter(|_| alternative.bound.is_none())
        .unwrap_or(name)
}

fn is_balanced(name: &str) -> bool {
    let depth = name.chars().try_fold(0_usize, |depth, c| match c {
        '(' => Some(depth + 1),
        ')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}
