//! `revision`, and the versions of packages.
