//! What a native library needs and exports, and type libraries.
