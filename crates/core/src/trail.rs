//! Walks that share prefixes from one question to the next.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Element, Side};

/// A walk: an earlier one, and one more element. Link 0 is the empty walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The position of the earlier walk's link.
    pub previous: u32,
    /// The element that extends it.
    pub element: Element,
}

/// Two walks, up to a common ending that is left out.
///
/// Within one series `links` only grows, so a judge that adds up costs can remember one sum per
/// link and answer in constant time, however long the walks are.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Trail<'a> {
    /// Identifies `links` among all lists in this process.
    pub series: u64,
    /// Each link comes after its previous one.
    pub links: &'a [Link],
    /// The last links of sides A and B.
    pub ends: [u32; 2],
    /// One more element of side A, after its last link.
    pub extra: Element,
}

impl<'a> Trail<'a> {
    /// A series number that no other list has had.
    #[doc(hidden)]
    pub fn new_series() -> u64 {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        NEXT.fetch_add(1, Ordering::Relaxed)
    }

    /// See the fields.
    #[doc(hidden)]
    #[inline]
    pub fn new(series: u64, links: &'a [Link], ends: [u32; 2], extra: Element) -> Self {
        Self { series, links, ends, extra }
    }

    /// One side's elements, last first.
    pub fn backward(self, side: Side) -> impl Iterator<Item = Element> + 'a {
        let links = self.links;
        let chain = std::iter::successors(Some(self.ends[side as usize]), move |&at| {
            Some(links[at as usize].previous)
        });
        (side == Side::A)
            .then_some(self.extra)
            .into_iter()
            .chain(chain.take_while(|&at| at != 0).map(move |at| links[at as usize].element))
    }
}
