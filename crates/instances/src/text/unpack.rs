//! Reading bytes within limits, and undoing compression.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read};

use ruzstd::decoding::StreamingDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};

use crate::{InputError, memory};

/// The most bytes that an input may have once it is decompressed.
const MAX_BYTES: u64 = 4 << 30;
/// How many bytes one thread reads at a time.
#[cfg(unix)]
const PART: usize = 8 << 20;
/// The largest dictionary that an xz file may ask for, in kilobytes. `xz -9` takes an eighth of it.
const MAX_XZ_KILOBYTES: u32 = 512 << 10;

/// All bytes of a file, unpacked.
pub(super) fn read_file(mut file: File) -> Result<Vec<u8>, InputError> {
    let size = file.metadata().ok().filter(Metadata::is_file).map_or(0, |metadata| metadata.len());
    if size > MAX_BYTES {
        return Err(too_large());
    }
    memory::ensure(size as usize, 1, "bytes")?;
    let mut bytes = read_in_parts(&mut file, size as usize).map_err(|error| explain(error, ""))?;
    append(file, &mut bytes).map_err(|error| explain(error, ""))?;
    unpack(bytes)
}

/// All bytes of `source`, unpacked.
pub(super) fn read(source: impl Read) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    append(source, &mut bytes).map_err(|error| explain(error, ""))?;
    unpack(bytes)
}

/// Reads a large file on all cores, and for any other just makes room.
#[cfg_attr(not(unix), allow(unused_variables))]
fn read_in_parts(file: &mut File, size: usize) -> io::Result<Vec<u8>> {
    #[cfg(unix)]
    if size > 2 * PART {
        use std::io::{Seek, SeekFrom};
        use std::os::unix::fs::FileExt;

        use rayon::prelude::*;

        let mut bytes = vec![0; size];
        let parts = bytes.par_chunks_mut(PART).enumerate();
        cmpopt_cancel::in_pool(|_| {
            parts.try_for_each(|(at, part)| file.read_exact_at(part, (at * PART) as u64))
        })?;
        file.seek(SeekFrom::Start(size as u64))?;
        return Ok(bytes);
    }
    Ok(Vec::with_capacity(size))
}

fn unpack(bytes: Vec<u8>) -> Result<Vec<u8>, InputError> {
    let mut unpacked = Vec::new();
    let packed = &bytes[..];
    let (compressor, outcome) = match packed {
        [0x1f, 0x8b, ..] => {
            ("gzip", append(flate2::bufread::MultiGzDecoder::new(packed), &mut unpacked))
        }
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', _, 0x17, ..] => {
            ("bzip2", append(bzip2::bufread::MultiBzDecoder::new(packed), &mut unpacked))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            let decoder = lzma_rust2::XzReader::new_mem_limit(packed, true, MAX_XZ_KILOBYTES);
            ("xz", append(decoder, &mut unpacked))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            ("zstd", append_zstd(packed, &mut unpacked))
        }
        _ => return Ok(bytes),
    };
    outcome.map_err(|error| explain(error, &format!("the {compressor} data is damaged: ")))?;
    unpacked.shrink_to_fit();
    Ok(unpacked)
}

/// `read_to_end` reports a failed allocation as an error, and does not abort.
fn append(source: impl Read, bytes: &mut Vec<u8>) -> io::Result<()> {
    source.take(MAX_BYTES + 1 - bytes.len() as u64).read_to_end(bytes)?;
    if bytes.len() as u64 > MAX_BYTES { Err(ErrorKind::FileTooLarge.into()) } else { Ok(()) }
}

/// A zstd file is a row of frames, some of which hold no data.
fn append_zstd(mut packed: &[u8], bytes: &mut Vec<u8>) -> io::Result<()> {
    while !packed.is_empty() {
        match StreamingDecoder::new(&mut packed) {
            Ok(mut frame) => {
                append(&mut frame, bytes)?;
                let frame = frame.into_frame_decoder();
                let stated = frame.get_checksum_from_data();
                if stated.is_some() && stated != frame.get_calculated_checksum() {
                    return Err(io::Error::other("its checksum is wrong"));
                }
            }
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => packed = packed.get(length as usize..).ok_or(ErrorKind::UnexpectedEof)?,
            Err(error) => return Err(io::Error::other(error)),
        }
    }
    Ok(())
}

fn too_large() -> InputError {
    InputError::new("the input is past the limit of 4 GiB")
}

fn explain(error: io::Error, context: &str) -> InputError {
    match error.kind() {
        ErrorKind::FileTooLarge => too_large(),
        ErrorKind::OutOfMemory => InputError::new("there is not enough memory to hold the input"),
        _ => InputError::new(format!("{context}{error}")),
    }
}
