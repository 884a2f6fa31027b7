//! Findings about licences.
