//! Numbers and bytes, one after another.

use super::Cause;
use crate::extension::binary::Order;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    rest: &'a [u8],
    order: Order,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(bytes: &'a [u8], order: Order) -> Self {
        Self { rest: bytes, order }
    }

    /// One that is so many bytes further on.
    pub(crate) fn at(mut self, offset: u64) -> Result<Self, Cause> {
        self.take(offset)?;
        Ok(self)
    }

    pub(crate) fn rest(self) -> &'a [u8] {
        self.rest
    }

    pub(crate) fn take(&mut self, count: u64) -> Result<&'a [u8], Cause> {
        let count = usize::try_from(count).or(Err(Cause::PastTheEnd))?;
        self.rest.split_off(..count).ok_or(Cause::PastTheEnd)
    }

    pub(crate) fn number(&mut self, width: u64) -> Result<u64, Cause> {
        let bytes = self.take(width)?;
        let number = self.order.number(bytes, 0, bytes.len());
        number.ok_or(Cause::PastTheEnd)
    }
}
