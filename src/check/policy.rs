//! `allow` and `deny`.

use serde::Deserialize;

use super::{Finding, RULES, Rule, Severity};
use crate::base::error::Error;
use crate::base::suggest;

/// A rule that can be allowed.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Allow(String);

/// A rule, or `warnings`.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Deny(String);

const WARNINGS: &str = "warnings";

impl Rule {
    /// The rule of this name.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        find(name).map_err(Error::explained)
    }
}

fn find(name: &str) -> Result<&'static Rule, String> {
    RULES
        .iter()
        .copied()
        .find(|rule| rule.name == name)
        .ok_or_else(|| {
            let near = suggest::nearest(name, RULES.iter().map(|rule| rule.name));
            let near = near
                .map(|it| format!("did you mean `{it}`? "))
                .unwrap_or_default();
            format!(
                "unknown rule `{}`\n{near}`oxtpack explain` lists the rules",
                name.escape_debug()
            )
        })
}

impl TryFrom<String> for Allow {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        match find(&name)? {
            rule if rule.allowable => Ok(Self(name)),
            rule => Err(format!(
                "`{name}` cannot be allowed: {}\n{}",
                rule.effect, rule.fix
            )),
        }
    }
}

impl TryFrom<String> for Deny {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        if name != WARNINGS {
            find(&name)?;
        }
        Ok(Self(name))
    }
}

/// What the flags, or one part of the config, say.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    pub allow: Vec<Allow>,
    pub deny: Vec<Deny>,
}

/// The first policy that names the rule decides. `None` if the finding is allowed.
pub fn apply(policies: &[&Policy], mut finding: Finding) -> Option<Finding> {
    let denies = |policy: &Policy, name| policy.deny.iter().any(|deny| deny.0 == name);
    for policy in policies {
        if denies(policy, finding.rule) {
            finding.severity = Severity::Error;
            break;
        }
        if finding.allowable && policy.allow.iter().any(|allow| allow.0 == finding.rule) {
            return None;
        }
    }
    if finding.severity == Severity::Warning && policies.iter().any(|it| denies(it, WARNINGS)) {
        finding.severity = Severity::Error;
    }
    Some(finding)
}
