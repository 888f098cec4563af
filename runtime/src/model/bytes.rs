//! Reading a model's bytes, up to the limit.

use std::fs::File;
use std::io::Read;

use crate::part21::prefer_huge_pages;
use crate::{Error, ErrorKind, Result};

/// The most bytes that a model may have, unpacked.
pub(super) const SIZE_LIMIT: u64 = 16 << 30;

pub(super) fn check_size(size: u64) -> Result<()> {
    let refusal = || {
        Error::new(ErrorKind::Limit, format!("the model is larger than {} GiB, which is the limit", SIZE_LIMIT >> 30))
    };
    (size <= SIZE_LIMIT).then_some(()).ok_or_else(refusal)
}

/// Copying a large file from the system's cache is a good part of opening it, so the threads share that too.
pub(super) fn read_file(file: File, size: u64, name: &str) -> Result<Vec<u8>> {
    #[cfg(unix)]
    if size > 1 << 23 {
        use std::os::unix::fs::FileExt;

        const CHUNK_SIZE: usize = 4 << 20;
        // Reserving first turns a lack of memory into an error.
        drop(read_at_most(std::io::empty(), size, name)?);
        let mut bytes = vec![0; size as usize];
        prefer_huge_pages(&mut bytes);
        let results = crate::parallel::share(
            crate::parallel::default_threads(),
            bytes.chunks_mut(CHUNK_SIZE).enumerate(),
            |chunks| {
                chunks
                    .map(|(number, chunk)| file.read_exact_at(chunk, (number * CHUNK_SIZE) as u64))
                    .find(Result::is_err)
            },
        );
        let failure = results.into_iter().flatten().next().unwrap_or(Ok(()));
        return failure.map(|()| bytes).map_err(|error| Error::io(format_args!("read {name}"), error));
    }
    read_at_most(file, size, name)
}

/// Reads to the end, or refuses at once if `expected` is beyond the limit.
pub(super) fn read_at_most(reader: impl Read, expected: u64, what: &str) -> Result<Vec<u8>> {
    check_size(expected)?;
    let failed = |error| Error::io(format_args!("read {what}"), error);
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize + 1).map_err(|_| failed(std::io::ErrorKind::OutOfMemory.into()))?;
    prefer_huge_pages(&mut bytes);
    reader.take(SIZE_LIMIT + 1).read_to_end(&mut bytes).map_err(failed)?;
    check_size(bytes.len() as u64).map(|()| bytes)
}
