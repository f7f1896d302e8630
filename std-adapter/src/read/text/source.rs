//! From the bytes of a file or pipe to UTF-8: gzip, byte-order marks and code pages.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::rc::Rc;

use anyhow::{Result, bail, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::GzDecoder;

/// Gzip data may unpack to this many times its size, plus [`FREE_BYTES`]. Graphs reach 3 to 10.
const MAX_RATIO: u64 = 100;
const FREE_BYTES: u64 = 8 << 20;
const GZIP: &[u8] = b"\x1f\x8b";
/// The most that is looked at to tell a container or an encoding.
const HEAD_BYTES: usize = 512;

/// Containers that are not read, by their first bytes, and what to do about each.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save the sheet as CSV"),
    (b"BZh9", "bzip2 data; pipe it in through `bzcat`"),
    (b"\xfd7zX", "xz data; pipe it in through `xzcat`"),
    (b"\x28\xb5\x2f\xfd", "zstd data; pipe it in through `zstdcat`"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
    (b"\x93NUMPY", "NumPy's binary format; write the array with `numpy.savetxt`"),
    (b"PAR1\x15", "Parquet; save the table as CSV"),
    (b"ARROW1\0", "Arrow or Feather; save the table as CSV"),
    (b"\x89HDF", "HDF5; save the table as CSV"),
    (b"MATLAB 5.0 MAT", "a MATLAB file; write the matrix with `writematrix`"),
    (b"MATLAB 7.3 MAT", "a MATLAB file; write the matrix with `writematrix`"),
    (b"\x80\x04\x95", "a Python pickle; save the graph as CSV or GraphML"),
    (b"\x80\x05\x95", "a Python pickle; save the graph as CSV or GraphML"),
    (b"X\n\0\0", "R's RDS format; write the table with `write.csv`"),
    (b"RDX3\nX", "R's RData format; write the table with `write.csv`"),
    (b"\xe2\x9b\xbe gt", "graph-tool's binary format; save the graph as GraphML"),
    (b"SQLite format 3\0", "an SQLite database; export the table as CSV"),
    (b"%PDF-", "a PDF document; save the table as CSV"),
];

/// The bytes of `raw`, unpacked if they are gzipped. The caller limits how many it takes.
pub(crate) fn unpack(raw: Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let (head, bytes) = peek(raw)?;
    Ok(if head.starts_with(GZIP) { Box::new(Members::new(bytes)) } else { bytes })
}

/// Unpacks and decodes `raw`. A byte-order mark overrides `encoding`.
pub(crate) fn decode(raw: Box<dyn Read>, encoding: Option<&'static Encoding>) -> Result<Box<dyn Read>> {
    let (mut head, mut bytes) = peek(raw)?;
    if head.starts_with(GZIP) {
        let packed = Rc::new(Cell::new(0));
        let members = Members::new(Box::new(Counted { bytes, count: Rc::clone(&packed) }));
        (head, bytes) = peek(Box::new(Limited { members, packed, unpacked: 0 }))?;
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        bail!("this is {what}");
    }
    ensure!(!matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")), "this is a tar archive; unpack it");
    let unmarked = unmarked_utf16(&head).or(encoding).unwrap_or(UTF_8);
    let (encoding, mark) = Encoding::for_bom(&head).unwrap_or((unmarked, 0));
    bytes.read_exact(&mut [0; 3][..mark])?;
    if encoding == UTF_8 {
        return Ok(bytes);
    }
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).bom_sniffing(false).build(bytes)))
}

/// The byte order in which `head` has more ASCII characters. Only UTF-16 has zeros beside them.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let units = head.as_chunks().0;
    let ascii =
        |unit: fn([u8; 2]) -> u16| units.iter().filter(|&&bytes| (1..128).contains(&unit(bytes))).count();
    let (little, big) = (ascii(u16::from_le_bytes), ascii(u16::from_be_bytes));
    (little.max(big) >= 2 && 16 * little.max(big) >= units.len()).then_some(if little >= big {
        UTF_16LE
    } else {
        UTF_16BE
    })
}

/// The first bytes, and a reader that still yields them. It waits for four only. No update line is shorter,
/// so this never holds up a pipe.
fn peek(mut bytes: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let (mut head, mut length) = (vec![0; HEAD_BYTES], 0);
    while length < 4 {
        match bytes.read(&mut head[length..]) {
            Ok(0) => break,
            Ok(read) => length += read,
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
    head.truncate(length);
    Ok((head.clone(), Box::new(Cursor::new(head).chain(bytes))))
}

/// Gzip members one after another. Zeros may pad them, as tapes and block devices leave them.
struct Members(Option<GzDecoder<BufReader<Box<dyn Read>>>>);

impl Members {
    fn new(bytes: Box<dyn Read>) -> Self {
        Self(Some(GzDecoder::new(BufReader::with_capacity(1 << 15, bytes))))
    }

    fn next_member(&mut self) -> io::Result<()> {
        let Some(mut rest) = self.0.take().map(GzDecoder::into_inner) else { return Ok(()) };
        loop {
            let bytes = rest.fill_buf()?;
            match bytes.iter().take_while(|&&byte| byte == 0).count() {
                0 if bytes.is_empty() => return Ok(()),
                0 => break,
                zeros => rest.consume(zeros),
            }
        }
        self.0 = Some(GzDecoder::new(rest));
        Ok(())
    }
}

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let read = member.read(buffer).map_err(|cause| {
                io::Error::new(cause.kind(), format!("the gzip data is damaged or cut short ({cause})"))
            })?;
            if read > 0 || buffer.is_empty() {
                return Ok(read);
            }
            self.next_member()?;
        }
        Ok(0)
    }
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

struct Limited {
    members: Members,
    packed: Rc<Cell<u64>>,
    unpacked: u64,
}

impl Read for Limited {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.members.read(buffer)?;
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
