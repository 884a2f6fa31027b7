//! Recognises a licence by its text.
