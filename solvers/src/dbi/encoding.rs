//! Whole terms as bytes. `docs/dbi.md` has the format. Every later release must read each version.

use chr_runtime::Value;
use chr_runtime::solver::{Machine, Stop, Term};
use rustc_hash::FxHashMap;

const MAGIC: &[u8] = b"CHRT";
const VERSION: u8 = 1;
const MOST_BYTES: usize = 1 << 30;

fn put_count(bytes: &mut Vec<u8>, mut count: u64) {
    while count >= 0x80 {
        bytes.push(count as u8 | 0x80);
        count >>= 7;
    }
    bytes.push(count as u8);
}

fn put_text(bytes: &mut Vec<u8>, tag: Option<u8>, text: &str) {
    bytes.extend(tag);
    put_count(bytes, text.len() as u64);
    bytes.extend(text.as_bytes());
}

/// Says whether the constant has an encoding.
fn put_constant(bytes: &mut Vec<u8>, value: Value) -> bool {
    match value {
        Value::Int(value) => {
            bytes.push(b'I');
            put_count(bytes, (value << 1 ^ value >> 63) as u64);
        }
        Value::BigInt(digits) => put_text(bytes, Some(b'B'), &digits),
        Value::Rational(above, below) => {
            put_text(bytes, Some(b'R'), &above);
            put_text(bytes, None, &below);
        }
        Value::Float(value) => bytes.extend([b'F'].into_iter().chain(value.to_le_bytes())),
        Value::BoundedReal(lo, hi) => {
            bytes.extend([b'Z'].into_iter().chain(lo.to_le_bytes()).chain(hi.to_le_bytes()))
        }
        Value::Atom(name) => put_text(bytes, Some(b'A'), &name),
        Value::String(text) => put_text(bytes, Some(b'S'), &text),
        Value::List(_) => bytes.push(b'N'),
        _ => return false,
    }
    true
}

pub(super) fn encode(m: &mut Machine, whole: Term) -> Result<Vec<u8>, Stop> {
    if m.is_cyclic(whole) {
        return Err(m.type_error("acyclic_term", whole));
    }
    let (mut bytes, mut pending, mut vars) =
        ([MAGIC, &[VERSION]].concat(), vec![whole], FxHashMap::default());
    while let Some(term) = pending.pop().map(|term| m.deref(term)) {
        match (m.name_of(term), m.parts(term)) {
            _ if bytes.len() > MOST_BYTES => {
                return Err(m.error("resource_error", &["the size of a stored term"], &[]));
            }
            _ if term.is_var() => {
                let next = vars.len() as u64;
                bytes.push(b'V');
                put_count(&mut bytes, *vars.entry(term).or_insert(next));
            }
            (Some(name), Some((text, args))) => {
                match name {
                    _ if term.is_cons() => bytes.push(b'L'),
                    Term::NIL => bytes.push(b'Y'),
                    _ => put_text(&mut bytes, Some(b'C'), text),
                }
                if !term.is_cons() {
                    put_count(&mut bytes, args.len() as u64);
                }
                pending.extend(args.iter().rev());
            }
            _ if put_constant(&mut bytes, m.to_value(term)) => {}
            _ => return Err(m.type_error("term that can be stored", term)),
        }
    }
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(bytes)
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn count(&mut self) -> Option<u64> {
        let mut count = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            count |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(count);
            }
        }
        None
    }

    fn text(&mut self) -> Option<String> {
        let length = usize::try_from(self.count()?).ok()?;
        String::from_utf8(self.0.split_off(..length)?.to_vec()).ok()
    }

    fn float(&mut self) -> Option<f64> {
        Some(f64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?))
    }
}

enum Token {
    Whole(Term),
    Cell,
    Compound(Term, usize),
}

pub(super) fn decode(m: &mut Machine, bytes: &[u8]) -> Result<Term, String> {
    let (body, check) =
        bytes.split_last_chunk().filter(|(body, _)| body.starts_with(MAGIC)).ok_or("is not in our format")?;
    match body[MAGIC.len()..].split_first() {
        _ if crc32fast::hash(body) != u32::from_le_bytes(*check) => None,
        Some((&VERSION, rest)) => term(m, Reader(rest)),
        Some((version, _)) => return Err(format!("has format version {version}, and needs a later release")),
        None => None,
    }
    .ok_or_else(|| "is corrupt".to_owned())
}

fn term(m: &mut Machine, mut reader: Reader) -> Option<Term> {
    m.check_room(3 * reader.0.len()).ok()?;
    let (mut tokens, mut vars) = (Vec::new(), Vec::new());
    while let Some(tag) = reader.byte() {
        tokens.push(match tag {
            b'L' => Token::Cell,
            b'Y' => Token::Compound(Term::NIL, reader.count()?.try_into().ok()?),
            b'C' => Token::Compound(m.atom(&reader.text()?), reader.count()?.try_into().ok()?),
            b'V' => {
                let number = usize::try_from(reader.count()?).ok()?;
                vars.extend((number == vars.len()).then(|| m.var()));
                Token::Whole(*vars.get(number)?)
            }
            _ => Token::Whole(m.term_from(&constant(tag, &mut reader)?).ok()?),
        });
    }
    let mut stack: Vec<Term> = Vec::new();
    for token in tokens.into_iter().rev() {
        let term = match token {
            Token::Whole(term) => term,
            Token::Cell => m.cons(stack.pop()?, stack.pop()?),
            Token::Compound(name, arity) => {
                let args: Vec<Term> = stack
                    .drain(stack.len().checked_sub(arity).filter(|_| arity < 1 << 28)?..)
                    .rev()
                    .collect();
                m.compound(name, &args)
            }
        };
        stack.push(term);
    }
    stack.pop().filter(|_| stack.is_empty())
}

fn constant(tag: u8, reader: &mut Reader) -> Option<Value> {
    Some(match tag {
        b'I' => reader.count().map(|count| Value::Int((count >> 1) as i64 ^ -((count & 1) as i64)))?,
        b'B' => Value::BigInt(reader.text()?),
        b'R' => Value::Rational(reader.text()?, reader.text()?),
        b'F' => Value::Float(reader.float()?),
        b'Z' => Value::BoundedReal(reader.float()?, reader.float()?),
        b'A' => Value::Atom(reader.text()?),
        b'S' => Value::String(reader.text()?),
        b'N' => Value::List(Vec::new()),
        _ => return None,
    })
}
