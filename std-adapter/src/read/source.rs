//! From the bytes of a file or pipe to UTF-8: gzip, byte-order marks and code pages.

use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::rc::Rc;

use anyhow::{Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

/// Gzip data may unpack to this many times its size, plus [`FREE_BYTES`]. Graphs reach 3 to 10.
const MAX_RATIO: u64 = 100;
const FREE_BYTES: u64 = 8 << 20;

/// Containers that are not read, by their first bytes, and what to do about each.
const FOREIGN: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save the sheet as CSV"),
    (b"BZh9", "bzip2 data; pipe it in through `bzcat`"),
    (b"\xfd7zX", "xz data; pipe it in through `xzcat`"),
    (b"\x28\xb5\x2f\xfd", "zstd data; pipe it in through `zstdcat`"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
];

/// Unpacks and decodes `raw`. A byte-order mark overrides `encoding`.
pub(super) fn decode(raw: Box<dyn Read>, encoding: Option<&'static Encoding>) -> Result<Box<dyn Read>> {
    let (mut head, mut bytes) = peek(raw)?;
    if head.starts_with(b"\x1f\x8b") {
        let packed = Rc::new(Cell::new(0));
        let decoder = MultiGzDecoder::new(Counted { bytes, count: Rc::clone(&packed) });
        (head, bytes) = peek(Box::new(Unpacked { decoder, packed, unpacked: 0 }))?;
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        bail!("this is {what}");
    }
    let unmarked = match head[..] {
        [1..=127, 0, _, 0] => Some(UTF_16LE),
        [0, 1..=127, 0, _] => Some(UTF_16BE),
        _ => encoding,
    };
    let (encoding, mark) = Encoding::for_bom(&head).unwrap_or((unmarked.unwrap_or(UTF_8), 0));
    bytes.read_exact(&mut [0; 3][..mark])?;
    if encoding == UTF_8 {
        return Ok(bytes);
    }
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).bom_sniffing(false).build(bytes)))
}

/// The first four bytes, and a reader that still yields them. No update line is shorter, so this never
/// holds up a pipe.
fn peek(mut bytes: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut head = Vec::new();
    bytes.by_ref().take(4).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(bytes))))
}

struct Counted {
    bytes: Box<dyn Read>,
    count: Rc<Cell<u64>>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.bytes.read(buffer)?;
        self.count.set(self.count.get() + read as u64);
        Ok(read)
    }
}

struct Unpacked {
    decoder: MultiGzDecoder<Counted>,
    packed: Rc<Cell<u64>>,
    unpacked: u64,
}

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.decoder.read(buffer).map_err(|cause| {
            io::Error::new(cause.kind(), format!("the gzip data is damaged or cut short ({cause})"))
        })?;
        self.unpacked += read as u64;
        if self.unpacked > FREE_BYTES + MAX_RATIO * self.packed.get() {
            return Err(io::Error::other(format!(
                "the gzip data unpacks to over {MAX_RATIO} times its size, which is the limit; \
                 if you trust it, pipe it in through `zcat`"
            )));
        }
        Ok(read)
    }
}
