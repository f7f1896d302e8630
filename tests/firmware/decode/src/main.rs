//! `decode IMAGE < FRAMES` prints the defmt frames that the image wrote.

use std::error::Error;
use std::io::Read;

use defmt_decoder::{DecodeError, Table};

fn main() -> Result<(), Box<dyn Error>> {
    let image = std::fs::read(std::env::args_os().nth(1).ok_or("usage: decode IMAGE < FRAMES")?)?;
    let table = Table::parse(&image)?.ok_or("the image has no defmt table")?;
    let mut frames = Vec::new();
    std::io::stdin().read_to_end(&mut frames)?;
    let mut decoder = table.new_stream_decoder();
    decoder.received(&frames);
    loop {
        match decoder.decode() {
            Ok(frame) => println!("{}", frame.display(false)),
            Err(DecodeError::UnexpectedEof) => return Ok(()),
            Err(error) => return Err(error.into()),
        }
    }
}
