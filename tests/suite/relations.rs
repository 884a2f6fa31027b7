//! How packages stand to others, judged by apt and rpm.
