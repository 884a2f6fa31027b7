//! The libraries that an audit finds.
