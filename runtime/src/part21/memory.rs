//! Large arrays, of which taking the pages from the system is a third of the cost of opening a model.

/// Makes room for `count` more items if there is any to be had; the array grows as usual otherwise.
pub(crate) fn reserve_large<T>(array: &mut Vec<T>, count: usize) {
    if array.try_reserve_exact(count).is_ok() {
        prefer_huge_pages(array);
    }
}

/// Asks for the array's untouched memory in pages of 2 MiB, which spares 511 page faults in 512.
/// Reading and validating a model of 100 MB takes about 6% less time.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "no safe call gives advice on memory that a `Vec` owns")]
pub(crate) fn prefer_huge_pages<T>(array: &mut Vec<T>) {
    let size = array.capacity() * size_of::<T>();
    if size < 8 << 20 {
        return;
    }
    // SAFETY: `sysconf` has no preconditions. This advice changes neither the contents of memory nor the right to use
    // it, so it may cover the allocator's bytes around the array; where it is refused, nothing changes.
    unsafe {
        // Whole pages, since a mapping that is advised in part is split, and can then grow only by being copied.
        let before = array.as_ptr().addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        libc::madvise(array.as_mut_ptr().wrapping_byte_sub(before).cast(), before + size, libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn prefer_huge_pages<T>(_: &mut Vec<T>) {}
