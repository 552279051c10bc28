//! Any bytes are an error, or a term that is stored and read back unchanged.

#![no_main]

#[path = "../../solvers/src/dbi/encoding.rs"]
mod encoding;

use chr_runtime::solver::Machine;
use encoding::{decode, encode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let m = &mut Machine::for_rust();
    _ = decode(m, bytes);
    // With a right checksum, to reach what lies behind it.
    let body = [b"CHRT\x01", bytes].concat();
    if let Ok(term) = decode(m, &[&body[..], &crc32fast::hash(&body).to_le_bytes()].concat()) {
        let stored = encode(m, term).unwrap();
        let again = decode(m, &stored).unwrap();
        assert_eq!(encode(m, again), Ok(stored));
    }
});
