//! `[targets.*]`.
