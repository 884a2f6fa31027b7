//! Recognises a licence by its text.

mod expression;

pub use expression::Expression;
