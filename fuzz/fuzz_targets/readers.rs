//! Any bytes, read as a graph and as a stream, give a refusal or a graph that keeps the readers' rule.
//!
//! The last byte chooses the options. If the one before it is odd, each byte from 128 up stands for one of
//! [`PIECES`], so that a run with no corpus reaches the inside of every format.

#![no_main]

#[rustfmt::skip]
const PIECES: &[&str] = &[
    // Tables and matrices.
    "source,target,cost\n", "id,a,b,score\n", "Unnamed: 0", "# weight u v\n", "\"V1\" \"V2\" \"V3\"\n",
    "1 2 3\n", "2,3,4\n", " {'cost': 2}\n", ",a,b,c\n", "a,0,5,3\n", "b,5,0,9\n", "c,3,9,0\n",
    "0 5 3\n5 0 9\n3 9 0\n", "5\n3 9\n", ",,\n", "NA", "inf", "Total", "1e300", "1500000000",
    // Formats of lines.
    "%%MatrixMarket matrix coordinate real symmetric\n", "%%MatrixMarket matrix array real general\n",
    "p edge 4 2\n", "p asn 4 1\nn 1\n", "a 1 3 2\n", "e 1 2\n", "3 2\n2\n1 3\n2\n", "% bip unweighted\n",
    "% asym dynamic\n", "% 2 2 2\n", "1 2 +1 5\n", "1 2 -1 6\n", "DIMENSION: 3\n", "EDGE_WEIGHT_TYPE: GEO\n",
    "EDGE_WEIGHT_TYPE: EUC_2D\n", "NODE_COORD_SECTION\n", "3 0 1\n", "2 4 4\n",
    "EDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n", "+ a b 2\n", "x * b\n",
    // Documents.
    "<graphml>", "<key id='k' attr.name='weight'><default>2</default></key>", "<graph>", "<node id='n0'>",
    "</node>", "<edge source='n0' target='b'>", "<data key='k'>", "<data key='name'>", "</data>", "</edge>",
    "</graph></graphml>", "&amp;", "graph [ ", "node [ id 1 label \"a\" ] ", "edge [ source 1 target 2 ",
    "value 3 ", "{\"edges\": [", "{\"source\": 0, \"target\": 1", ", \"weight\": ", "Infinity",
    "], \"nodes\": [", "{\"name\": \"a\"}", "]}",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [bytes @ .., spelled, choice] = data {
        let mut text = Vec::new();
        for &byte in bytes {
            match byte.checked_sub(128).filter(|_| spelled % 2 == 1) {
                Some(piece) => text.extend(PIECES[usize::from(piece) % PIECES.len()].as_bytes()),
                None => text.push(byte),
            }
        }
        entromatch_std::cli::check_readers(&text, *choice);
    }
});
