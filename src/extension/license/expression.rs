//! SPDX licence expressions.

use std::ops::Deref;
use std::str::FromStr;

use spdx::error::Reason;
use spdx::lexer::{Lexer, Token};

use crate::base::error::Refusal;
use crate::base::{limits, suggest};

const HELP: &str = "use identifiers from https://spdx.org/licenses/, as in `MPL-2.0` or \
                    `MIT OR Apache-2.0`, or `LicenseRef-` and a name for terms that are not listed there";

/// A valid one, with no deprecated identifier, and with the usual spaces and capitals.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expression(String);

impl FromStr for Expression {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let refusal = |cause: &str, help: &str| {
            let shown = limits::abridged(text.escape_debug().to_string());
            Refusal::new(
                format!("`{shown}` is not an SPDX expression: {cause}"),
                help,
            )
        };
        if text.len() > limits::TEXT_BYTES {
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
