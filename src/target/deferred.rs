//! Facts about an installation that take a while to read, and that not every command needs.

use std::sync::{Arc, LazyLock};

type Read<T> = Box<dyn FnOnce() -> Option<T> + Send>;

/// Read at the first use. Clones share the result.
pub(crate) struct Deferred<T>(Arc<LazyLock<Option<T>, Read<T>>>);

impl<T> Deferred<T> {
    pub(crate) fn new(read: impl FnOnce() -> Option<T> + Send + 'static) -> Self {
        Self(Arc::new(LazyLock::new(Box::new(read))))
    }

    /// `None` if there is no installation, or it does not show these facts.
    pub(crate) fn get(&self) -> Option<&T> {
        self.0.as_ref().as_ref()
    }
}

impl<T> Default for Deferred<T> {
    fn default() -> Self {
        Self::new(|| None)
    }
}

impl<T> Clone for Deferred<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}
