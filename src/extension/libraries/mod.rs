//! What the libraries inside an extension say about themselves.
