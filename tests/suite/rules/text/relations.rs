//! Findings about a distribution's own packages.
