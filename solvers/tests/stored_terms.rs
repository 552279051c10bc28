//! The format in which `dbi` stores terms.

#![cfg(feature = "dbi")]

#[path = "../src/dbi/encoding.rs"]
mod encoding;

use chr_runtime::Value;
use chr_runtime::solver::Machine;
use encoding::{decode, encode};

fn sealed(body: &[u8]) -> Vec<u8> {
    [body, &crc32fast::hash(body).to_le_bytes()].concat()
}

/// Every kind of token, as the first release writes it.
const VERSION_1: &[u8] = b"CHRT\x01C\x01f\x09I\x0dB\x1499999999999999999999R\x012\x013F\0\0\0\0\0\0\x04\x40\
    Z\0\0\0\0\0\0\xf0\x3f\0\0\0\0\0\0\0\x40A\x02\xc3\xa9S\x02hiLV\0LV\x01LV\0NY\x01I\0";

#[test]
fn version_1_is_read_and_written() {
    let m = &mut Machine::for_rust();
    let term = decode(m, &sealed(VERSION_1)).unwrap();
    let Value::Compound(name, args) = m.to_value(term) else { panic!("not a compound") };
    let constants = [
        Value::Int(-7),
        Value::BigInt("9".repeat(20)),
        Value::Rational("2".into(), "3".into()),
        Value::Float(2.5),
        Value::BoundedReal(1.0, 2.0),
        Value::Atom("é".into()),
        Value::String("hi".into()),
    ];
    assert_eq!((&*name, &args[..7], m.variables(term).len()), ("f", &constants[..], 2));
    assert_eq!(encode(m, term), Ok(sealed(VERSION_1)));
}

#[test]
fn damage_is_found() {
    let (m, whole) = (&mut Machine::for_rust(), sealed(VERSION_1));
    for at in 0..whole.len() {
        let mut changed = whole.clone();
        changed[at] ^= 0x10;
        assert!(decode(m, &changed).is_err() && decode(m, &whole[..at]).is_err(), "{at}");
    }
    assert!(decode(m, &sealed(b"CHRT\x02N")).unwrap_err().contains("version 2"));
}

#[test]
fn any_bytes_with_a_right_checksum_are_a_term_or_an_error() {
    let (m, mut rng, mut read) = (&mut Machine::for_rust(), fastrand::Rng::with_seed(1), 0);
    for _ in 0..20_000 {
        let mut body = VERSION_1.to_vec();
        (0..rng.usize(1..4)).for_each(|_| body[rng.usize(5..VERSION_1.len())] = rng.u8(..));
        if let Ok(term) = decode(m, &sealed(&body)) {
            read += 1;
            assert!(encode(m, term).is_ok());
        }
    }
    assert!((100..19_000).contains(&read), "{read}");
}
