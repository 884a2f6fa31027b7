//! SPDX licence expressions.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::str::FromStr;

use spdx::error::Reason;
use spdx::lexer::{Lexer, Token};

use crate::base::error::Refusal;
use crate::base::suggest;

const LONGEST: usize = 1000;
const HELP: &str = "use identifiers from https://spdx.org/licenses/, as in `MPL-2.0` or \
                    `MIT OR Apache-2.0`, or `LicenseRef-` and a name for terms that are not listed there";

/// A valid one, with no deprecated identifier, and with the usual spaces and capitals.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Expression(String);

impl FromStr for Expression {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let refusal = |cause: &str, help: &str| {
            let shown = text[..text.floor_char_boundary(LONGEST)].escape_debug();
            Refusal::new(
                format!("`{shown}` is not an SPDX expression: {cause}"),
                help,
            )
        };
        if text.len() > LONGEST {
            return Err(refusal("it is too long", HELP));
        }
        if let Err(error) = spdx::Expression::parse(text) {
            let term = text.get(error.span).unwrap_or_default();
            let cause = match error.reason {
                Reason::UnknownTerm => format!("`{term}` is not on SPDX's list"),
                Reason::DeprecatedLicenseId => format!("`{term}` is deprecated"),
                Reason::GnuNoPlus => "a GNU licence takes no `+`".to_owned(),
                reason => reason.to_string(),
            };
            return Err(refusal(&cause, advice(term).as_deref().unwrap_or(HELP)));
        }
        let mut tidy = String::new();
        for lexed in Lexer::new(text).flatten() {
            let term = &text[lexed.span];
            if term == "NOASSERTION" || term.ends_with("Ref-") {
                return Err(refusal(&format!("`{term}` names no licence"), HELP));
            }
            match lexed.token {
                Token::And | Token::Or | Token::With => {
                    tidy += &format!(" {} ", term.to_uppercase())
                }
                _ => tidy += term,
            }
        }
        Ok(Self(tidy))
    }
}

impl Expression {
    /// Like `parse`, without the work of explaining a refusal.
    pub(crate) fn new(text: &str) -> Option<Self> {
        let is_valid = text.len() <= LONGEST && spdx::Expression::parse(text).is_ok();
        is_valid.then(|| text.parse().ok())?
    }

    /// The value of an `SPDX-License-Identifier`, where GNU's older identifiers are still common.
    pub(super) fn of_tag(value: &str) -> Option<Self> {
        let renewed = |term: &str| match spdx::license_id(term) {
            Some(id) if id.is_gnu() && id.is_deprecated() => match term.strip_suffix('+') {
                Some(base) => format!("{base}-or-later"),
                None => format!("{term}-only"),
            },
            _ => term.to_owned(),
        };
        let spaced = value.replace('(', " ( ").replace(')', " ) ");
        let terms = Vec::from_iter(spaced.split_whitespace().map(renewed));
        Self::new(&terms.join(" "))
    }

    /// The same with later versions, if it is one version of one GNU licence.
    pub(super) fn or_later(&self) -> Option<Self> {
        let id = self.strip_suffix("-only").filter(|id| !id.contains(' '))?;
        Some(Self(format!("{id}-or-later")))
    }

    /// A choice among licences.
    pub(super) fn any_of(choices: &[Self]) -> Self {
        Self(Vec::from_iter(choices.iter().map(|choice| &**choice)).join(" OR "))
    }

    /// For a work whose parts are under these, of which there is at least one.
    pub(crate) fn all_of(parts: &BTreeSet<&Self>) -> Self {
        let term = |part: &&Self| match part.contains(" OR ") {
            true if parts.len() > 1 => vec![format!("({})", part.0)],
            false if !part.contains('(') => part.split(" AND ").map(str::to_owned).collect(),
            _ => vec![part.0.clone()],
        };
        let terms = BTreeSet::from_iter(parts.iter().flat_map(term));
        Self(Vec::from_iter(terms).join(" AND "))
    }

    /// Its licences and exceptions, without what it says about later versions.
    pub(crate) fn licenses(&self) -> impl Iterator<Item = &str> {
        let terms = self.split([' ', '(', ')', '+']);
        let ids = terms.filter(|term| !matches!(*term, "" | "AND" | "OR" | "WITH"));
        ids.map(|id| id.trim_end_matches("-only").trim_end_matches("-or-later"))
    }
}

impl Deref for Expression {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// What may be meant by a term that is refused.
fn advice(term: &str) -> Option<String> {
    let squeezed = |name: &str| {
        let lowercase = name.to_lowercase().replace(".0", "");
        lowercase.replace("plv", "pl").replace(['-', '_'], "")
    };
    let current = (spdx::identifiers::LICENSES.iter())
        .filter_map(|license| spdx::license_id(license.name))
        .filter(|id| !id.is_deprecated())
        .map(|id| id.name);
    let wanted = squeezed(term);
    let spelled = |wanted: &str| current.clone().find(|name| squeezed(name) == wanted);
    if let Some(only) = spelled(&format!("{wanted}only")) {
        let later = only.replace("-only", "-or-later");
        return Some(format!(
            "write `{later}` if later versions may be used too, or else `{only}`"
        ));
    }
    let near = spelled(&wanted).or_else(|| suggest::near_miss(term, current.clone()))?;
    (near != term).then(|| format!("did you mean `{near}`?"))
}
