//! The maximum-adjacency ordering of Nagamochi and Ibaraki.

use std::collections::BinaryHeap;

use super::{Buckets, Components};

/// Joins vertices that no cut lighter than `least` separates. If every degree reaches `least`, which is
/// above zero, some are joined.
///
/// The next vertex of the ordering is always the one with the greatest *attachment*, which is its weight
/// to those before it. No cut between an edge's ends is lighter than the attachment that the edge brings
/// its later end to. Each of `rows` has a vertex's neighbours, with what `add_weight` needs of their edges.
pub fn join_by_ordering<E, W>(
    rows: &Buckets<(u32, E)>,
    vertices: usize,
    mut add_weight: impl FnMut(&mut W, &E),
    least: &W,
    joined: &mut Components,
) where
    E: Copy + Default,
    W: Clone + Default + Ord,
{
    let mut attachments = vec![W::default(); vertices];
    let mut is_ordered = vec![false; vertices];
    let mut queue = BinaryHeap::new();
    for start in 0..vertices as u32 {
        queue.push((W::default(), start));
        while let Some((_, vertex)) = queue.pop() {
            if std::mem::replace(&mut is_ordered[vertex as usize], true) {
                continue;
            }
            for (other, edge) in rows.get(vertex).iter().filter(|end| !is_ordered[end.0 as usize]) {
                let attachment = &mut attachments[*other as usize];
                // Past `least` the order no longer matters, which spares the queue.
                if *attachment < *least {
                    add_weight(attachment, edge);
                    queue.push(((&*attachment).min(least).clone(), *other));
                }
                if *attachment >= *least {
                    joined.join([vertex, *other]);
                }
            }
        }
    }
}
