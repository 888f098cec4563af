//! How the process takes memory from the system. Only glibc's allocator is tuned.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "only C has calls for this")]
mod tuning {
    /// glibc grows a thread's heap by a system call for each few pages, and compiling a schema needs thousands.
    /// Growing in larger steps takes 2 to 7% off validating a small STEP file.
    pub fn grow_in_large_steps() {
        // SAFETY: `mallopt` takes two integers and changes only the allocator's policy. No other thread has started.
        unsafe {
            libc::mallopt(libc::M_TOP_PAD, 4 << 20);
            // That stops glibc from raising this by itself, and so from using again what a growing array leaves.
            libc::mallopt(libc::M_MMAP_THRESHOLD, 4 << 20);
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod tuning {
    pub fn grow_in_large_steps() {}
}

pub use tuning::grow_in_large_steps;
