//! Terms as Rust values.

use std::any::{Any, type_name};
use std::collections::BTreeSet;
use std::fmt;

use super::{Error, Var};
use crate::arithmetic::Number;
use crate::machine::{Machine, Stop};
use crate::terms::{Term, View};
use crate::text::{needs_quotes, numbers, quoted};

/// How deep a [`Value`] can nest. A list of any length is one level.
const MAX_DEPTH: usize = 256;

/// A term, copied out of a handler or to be copied into one.
///
/// Integers, floats, `bool`, text, `Vec`s and variables convert into it. Text becomes an atom.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// An integer.
    Int(i64),
    /// An integer beyond 64 bits, in decimal.
    BigInt(String),
    /// A rational: its numerator and denominator, in decimal.
    Rational(String, String),
    /// A float.
    Float(f64),
    /// A bounded real: a real that lies between two floats.
    BoundedReal(f64, f64),
    /// An atom.
    Atom(String),
    /// A string.
    String(String),
    /// A proper list.
    List(Vec<Value>),
    /// Some elements, and a tail that is not a list.
    PartialList(Vec<Value>, Box<Value>),
    /// A name with arguments.
    Compound(String, Vec<Value>),
    /// A variable.
    Var(Var<Value>),
    /// A term that has no such form: it is cyclic, nests more than 256 deep, holds a Rust value, or shares
    /// so many subterms that a copy would pass the memory limit. It cannot be copied into a handler.
    Opaque,
}

impl Value {
    pub(super) const NIL: Value = Value::List(Vec::new());

    /// `name(args..)`, or an atom if there are no arguments.
    pub fn compound(name: impl Into<String>, args: impl IntoIterator<Item = impl Into<Value>>) -> Value {
        let args: Vec<Value> = args.into_iter().map(Into::into).collect();
        if args.is_empty() { Value::Atom(name.into()) } else { Value::Compound(name.into(), args) }
    }

    /// The value as a Rust type.
    pub fn to<T: FromValue>(&self) -> Result<T, Error> {
        T::from_value(self.clone())
    }

    fn mismatch<T>(&self) -> Error {
        Error::Conversion { expected: type_name::<T>(), found: format!("`{self}`") }
    }
}

/// A type that a [`Value`] can be read as.
pub trait FromValue: Sized {
    /// Gives [`Error::Conversion`] for a value of another form.
    fn from_value(value: Value) -> Result<Self, Error>;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Value {
            fn from(value: $integer) -> Value {
                value.try_into().map_or_else(|_| Value::BigInt(value.to_string()), Value::Int)
            }
        }

        impl FromValue for $integer {
            fn from_value(value: Value) -> Result<Self, Error> {
                let converted = match &value {
                    Value::Int(small) => i128::from(*small).try_into().ok(),
                    Value::BigInt(digits) => digits.parse().ok(),
                    _ => None,
                };
                converted.ok_or_else(|| value.mismatch::<Self>())
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! conversions {
    ($($kind:ty: |$given:ident| $into:expr, $($pattern:pat $(if $guard:expr)? => $from:expr),*;)*) => {$(
        impl From<$kind> for Value {
            fn from($given: $kind) -> Value {
                $into
            }
        }

        impl FromValue for $kind {
            fn from_value(value: Value) -> Result<Self, Error> {
                match value {
                    $($pattern $(if $guard)? => Ok($from),)*
                    other => Err(other.mismatch::<Self>()),
                }
            }
        }
    )*};
}

conversions! {
    f64: |value| Value::Float(value), Value::Float(value) => value, Value::Int(value) => value as f64, Value::BoundedReal(lo, hi) => lo.midpoint(hi);
    bool: |value| Value::Atom(value.to_string()), Value::Atom(name) if name == "true" || name == "false" => name == "true";
    String: |text| Value::Atom(text), Value::Atom(text) | Value::String(text) => text;
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Atom(text.to_owned())
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Value {
        Value::List(items.into_iter().map(Into::into).collect())
    }
}

impl<T> From<&Var<T>> for Value {
    fn from(var: &Var<T>) -> Value {
        Value::Var(Var::of(var.token.clone()))
    }
}

impl<T> From<Var<T>> for Value {
    fn from(var: Var<T>) -> Value {
        Value::from(&var)
    }
}

/// A set is a list in order.
impl From<BTreeSet<i64>> for Value {
    fn from(set: BTreeSet<i64>) -> Value {
        Value::List(set.into_iter().map(Value::Int).collect())
    }
}

impl FromValue for BTreeSet<i64> {
    fn from_value(value: Value) -> Result<Self, Error> {
        Vec::from_value(value).map(BTreeSet::from_iter)
    }
}

impl FromValue for Value {
    fn from_value(value: Value) -> Result<Self, Error> {
        Ok(value)
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: Value) -> Result<Self, Error> {
        match value {
            Value::List(items) => items.into_iter().map(T::from_value).collect(),
            other => Err(other.mismatch::<Self>()),
        }
    }
}

/// Without operators, and quoted so that it reads back.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let joined = |items: &[Value]| items.iter().map(Value::to_string).collect::<Vec<_>>().join(", ");
        let atom = |name: &str| if needs_quotes(name) { quoted(name, '\'') } else { name.to_owned() };
        match self {
            Value::Int(value) => write!(out, "{value}"),
            Value::BigInt(digits) => out.write_str(digits),
            Value::Rational(above, below) => write!(out, "{above}r{below}"),
            Value::Float(value) => out.write_str(&numbers::float(*value, None, false)),
            Value::BoundedReal(lo, hi) => {
                out.write_str(&[*lo, *hi].map(|bound| numbers::float(bound, None, false)).join("__"))
            }
            Value::Atom(name) => out.write_str(&atom(name)),
            Value::String(text) => out.write_str(&quoted(text, '"')),
            Value::List(items) => write!(out, "[{}]", joined(items)),
            Value::PartialList(items, tail) => write!(out, "[{}|{tail}]", joined(items)),
            Value::Compound(name, args) => write!(out, "{}({})", atom(name), joined(args)),
            Value::Var(var) => write!(out, "{var:?}"),
            Value::Opaque => out.write_str("..."),
        }
    }
}

/// The value of a typed variable, if Prolog has a term for it.
pub(super) fn structural(value: &dyn Any) -> Option<Value> {
    fn convert<T: Any + Clone + Into<Value>>(value: &dyn Any) -> Option<Value> {
        value.downcast_ref::<T>().cloned().map(Into::into)
    }
    let conversions = [
        convert::<Value>,
        convert::<i64>,
        convert::<isize>,
        convert::<u64>,
        convert::<usize>,
        convert::<BTreeSet<i64>>,
    ];
    conversions.into_iter().find_map(|convert| convert(value))
}

impl Machine {
    /// Copies a term off the heap.
    pub fn to_value(&self, term: Term) -> Value {
        // A name takes about as much again as its value.
        let (heap, room) = (&self.heap, self.memory_limit() / (2 * size_of::<Value>()));
        let fits = !term.is_pointer()
            || heap.unfolds_within(term, heap.top())
            || !heap.is_cyclic(term) && heap.unfolds_within(term, room);
        if fits { self.value_within(term, MAX_DEPTH) } else { Value::Opaque }
    }

    fn value_within(&self, term: Term, depth: usize) -> Value {
        let term = self.deref(term);
        let inner = |part: Term| self.value_within(part, depth - 1);
        match self.heap.view(term) {
            View::Var => Value::Var(Var::of(self.handles.lock().token_for(term))),
            View::Atom(_) if term == Term::NIL => Value::NIL,
            View::Atom(name) => Value::Atom(self.system.atoms.text(name).to_string()),
            View::Str => Value::String(self.heap.string_of(term)),
            View::Compound(functor) if depth == 0 || functor.name() == crate::terms::atoms::INTERNAL => {
                Value::Opaque
            }
            View::Compound(_) if term.is_cons() => {
                let (length, tail) = self.heap.skip_list(term);
                let cells =
                    std::iter::successors(Some(term), |&cell| cell.is_cons().then(|| self.heap.arg(cell, 1)));
                let items = cells.take(length).map(|cell| inner(self.part(cell, 0))).collect();
                if tail == Term::NIL {
                    Value::List(items)
                } else {
                    Value::PartialList(items, Box::new(inner(tail)))
                }
            }
            View::Compound(functor) => Value::Compound(
                self.system.atoms.text(functor.name()).to_string(),
                self.heap.args(term).iter().copied().map(inner).collect(),
            ),
            _ => match Number::of(&self.heap, term) {
                Some(Number::Int(value)) => Value::Int(value),
                Some(Number::Big(value)) => Value::BigInt(value.to_string()),
                Some(Number::Float(value)) => Value::Float(value),
                Some(Number::Rational(value)) => {
                    Value::Rational(value.numerator().to_string(), value.denominator().to_string())
                }
                Some(Number::Bounded(value)) => Value::BoundedReal(value.lo(), value.hi()),
                None => Value::Opaque,
            },
        }
    }

    /// Copies a value onto the heap.
    pub fn term_from(&mut self, value: &Value) -> Result<Term, Stop> {
        let mut terms = |values: &[Value]| {
            values.iter().map(|value| self.term_from(value)).collect::<Result<Vec<_>, _>>()
        };
        Ok(match value {
            Value::Int(value) => self.heap.integer(*value),
            Value::Float(value) => self.heap.float(*value),
            Value::BoundedReal(lo, hi) if lo <= hi => self.heap.bounded_real(*lo, *hi),
            Value::Atom(name) => self.atom(name),
            Value::String(text) => self.heap.string(text),
            Value::Var(var) => self.checked_term(var)?,
            Value::List(items) => terms(items).map(|items| self.heap.list(&items))?,
            Value::Compound(name, args) => terms(args).map(|args| self.build(name, &args))?,
            Value::PartialList(items, tail) => {
                let (items, tail) = (terms(items)?, self.term_from(tail)?);
                self.heap.partial_list(&items, tail)
            }
            Value::BigInt(digits) if let Ok(value) = digits.parse() => self.heap.big_integer(&value),
            Value::Rational(above, below)
                if [above, below].iter().all(|digits| digits.parse::<dashu_int::IBig>().is_ok())
                    && below.contains(|digit| ('1'..='9').contains(&digit)) =>
            {
                self.rational_from(above, below)
            }
            _ => {
                let text = self.heap.string(&value.to_string());
                self.system.running = None;
                return Err(self.domain_error("term", text));
            }
        })
    }
}
