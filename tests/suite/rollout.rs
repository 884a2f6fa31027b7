//! Two releases, through apt, dnf and wine.
