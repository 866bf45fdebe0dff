//! Huge pages for large arrays. mimalloc asks Linux for them, but the system's allocator does not, and an
//! array that is filled once then spends much of its time in page faults.

/// Asks for huge pages under the room of a `vector` that is about to be filled. A refusal only costs time.
pub fn prefer_huge_pages<T>(vector: &mut Vec<T>) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;

        let start = vector.as_mut_ptr().cast::<u8>();
        let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
        let pages = (vector.capacity() * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE;
        if pages > 0 {
            let first = start.wrapping_add(skipped).cast();
            // SAFETY: the range lies within the vector's allocation, and this advice changes no contents.
            unsafe { libc::madvise(first, pages * HUGE_PAGE, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = vector;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contents_are_kept() {
        for length in [0u32, 1, 1 << 19, 3 << 20] {
            let mut vector = Vec::from_iter(0..length);
            prefer_huge_pages(&mut vector);
            assert!(vector.into_iter().eq(0..length));
        }
    }
}
