//! gzip, which is what some programs' `.stpZ` files are.

use std::io::{self, BufRead, Read, Write};

use flate2::bufread::GzDecoder;
use flate2::{Compression, GzBuilder};

use super::{Archive, keeps_name};
use crate::model::bytes::{SIZE_LIMIT, check_size, read_at_most};
use crate::{Error, ErrorKind, Result};

/// Models shrink to a fifth or a tenth.
const SUSPICIOUS_RATIO: u64 = 32;

pub(super) fn unpack(bytes: &[u8]) -> Result<(Archive, Vec<u8>)> {
    let mut members = Members(GzDecoder::new(bytes));
    let header = members.0.header().cloned().unwrap_or_default();
    let (name, comment) = (header.filename().map(Vec::from), header.comment().map(Vec::from));
    let failed = |error: Error| if error.kind() == ErrorKind::Io { damaged(error) } else { error };
    let usual = SUSPICIOUS_RATIO * bytes.len() as u64;
    let mut text = read_at_most((&mut members).take(usual), 0, "it").map_err(failed)?;
    if text.len() as u64 == usual {
        // A file does not say its size, so the rest is measured before any memory is spent on it.
        let size = usual + io::copy(&mut members.take(SIZE_LIMIT), &mut io::sink()).map_err(damaged)?;
        check_size(size)?;
        text = read_at_most(Members(GzDecoder::new(bytes)), size, "it").map_err(failed)?;
    }
    text.shrink_to_fit();
    Ok((Archive::Gzip { name, comment, time: header.mtime() }, text))
}

/// The members of a file one after another, up to any zeros that pad it.
struct Members<'b>(GzDecoder<&'b [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            if count > 0 || buffer.is_empty() || self.0.get_mut().fill_buf()?.iter().all(|&byte| byte == 0) {
                return Ok(count);
            }
            self.0 = GzDecoder::new(*self.0.get_ref());
        }
    }
}

pub(super) fn pack(original: Option<&Archive>, new_name: &str, text: &[u8]) -> Result<Vec<u8>> {
    let mut builder = GzBuilder::new();
    if let Some(Archive::Gzip { name, comment, time }) = original {
        let name = name.iter().filter(|name| keeps_name(name, new_name));
        builder = name.cloned().fold(builder.mtime(*time), GzBuilder::filename);
        builder = comment.iter().cloned().fold(builder, GzBuilder::comment);
    }
    let mut out = builder.write(Vec::new(), Compression::default());
    out.write_all(text).and_then(|()| out.finish()).map_err(damaged)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Format, format!("the gzip file cannot be used: {cause}"))
}
