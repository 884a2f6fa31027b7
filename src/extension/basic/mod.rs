//! Basic modules, dialogs, and their indexes.
