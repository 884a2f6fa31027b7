//! Findings about the versions of packages.
