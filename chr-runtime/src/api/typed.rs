//! What the handlers of `chr!` are made of, besides the machine.

use std::hash::{Hash, Hasher};

use crate::machine::{Code, Machine};
use crate::prolog::System;
use crate::store::{Role, Store};
use crate::terms::{Functor, Term, atoms, mix};

/// What a body's `?` works in.
pub type Fallible<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Expands to its input if the runtime has the feature `reader`.
#[cfg(feature = "reader")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_reader {
    ($($code:tt)*) => { $($code)* };
}

/// Expands to its input if the runtime has the feature `reader`.
#[cfg(not(feature = "reader"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_reader {
    ($($code:tt)*) => {};
}

/// The values of one constraint's rows. Those of a removed constraint stay until its row is used
/// again, since backtracking may bring it back.
#[derive(Clone)]
pub struct Rows<T>(Vec<T>);

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Rows(Vec::new())
    }
}

impl<T> Rows<T> {
    /// The values in a row, of a store whose rows have this size.
    #[inline(always)]
    pub fn get(&self, row: Term, size: usize) -> &T {
        &self.0[position(row, size)]
    }

    /// Gives a row its values. A store takes new rows in order, so an unknown one is the next.
    #[inline]
    pub fn set(&mut self, row: Term, size: usize, values: T) {
        match self.0.get_mut(position(row, size)) {
            Some(old) => *old = values,
            None => {
                if self.0.len() == self.0.capacity() {
                    crate::pages::reserve(&mut self.0, 1);
                }
                self.0.push(values)
            }
        }
    }
}

#[inline(always)]
fn position(row: Term, size: usize) -> usize {
    (row.to_index() as u32 / size as u32).wrapping_sub(1) as usize
}

/// Leaves a single integer as it is, so that it is indexed like one in a `.chr` program.
struct WordHasher(u64);

impl Hasher for WordHasher {
    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let word = chunk.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
            self.write_u64(word);
        }
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = mix(self.0, 0).wrapping_add(word);
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }
}

/// The word that stands for a value in an index. Equal values have equal words.
#[inline]
pub fn key_word<T: Hash + Eq + ?Sized>(value: &T) -> Term {
    let mut hasher = WordHasher(0);
    value.hash(&mut hasher);
    Term::int(hasher.finish() as i64)
}

#[doc(hidden)]
impl Machine {
    /// The machine of a handler from `chr!`, without stores as yet.
    pub fn for_rust() -> Machine {
        let mut machine = Machine::new(System::bare(), Code::InHandler);
        machine.fix_constants();
        machine
    }

    /// Adds the store of a constraint, whose columns are words for keys and variables.
    pub fn add_store(&mut self, width: usize, keys: &[&[usize]], watched: &[usize], wake: u32) {
        let keys = keys.iter().map(|key| key.iter().map(|&column| [column].into()).collect()).collect();
        let role = Role::Constraint { module: atoms::INTERNAL, watched: watched.into(), wake, priority: 0 };
        self.stores.push(Store::new(Functor::new(atoms::INTERNAL, 0), width, keys, role));
    }

    /// Adds the history of a rule whose heads are in these stores.
    pub fn add_history(&mut self, heads: &[usize]) {
        self.stores.push(Store::history(heads));
    }
}

/// Asks what traits a type has. A method on `Probe<T>` is found before one on `&Probe<T>`, so
/// `(&probe).method()` takes the first where its bounds hold and the second elsewhere.
pub mod probes {
    use std::any::Any;
    use std::hash::{BuildHasher, Hash};
    use std::marker::PhantomData;

    use rustc_hash::FxBuildHasher;

    use crate::api::{Logical, Var};
    use crate::machine::Machine;
    #[cfg(feature = "reader")]
    use crate::{FromValue, machine::Stop, terms::Term};

    /// The traits, without names that could hide a user's.
    pub mod traits {
        pub use super::{CompareValues as _, CompareVariables as _, HashFully as _, HashVariant as _};
        #[cfg(feature = "reader")]
        pub use super::{Convertible as _, Inconvertible as _};
        pub use super::{Spelt as _, Unspelt as _};
    }

    /// Stands for a type.
    pub struct Probe<T>(PhantomData<T>);

    impl<T> Probe<T> {
        /// The probe of `T`.
        pub const NEW: Self = Probe(PhantomData);

        /// The probe of a value's type.
        pub fn of(_: &T) -> Self {
            Self::NEW
        }
    }

    /// Compares variables by what they stand for.
    pub struct ByVariable;
    /// Compares by `==`.
    pub struct ByValue;

    impl ByVariable {
        /// Whether they are one, or have equal values.
        pub fn same<T: Logical>(self, machine: &Machine, left: &Var<T>, right: &Var<T>) -> bool {
            left == right || machine.are_identical(left, right)
        }
    }

    impl ByValue {
        /// Whether they are equal.
        #[inline(always)]
        pub fn same<T: PartialEq>(self, _: &Machine, left: &T, right: &T) -> bool {
            left == right
        }
    }

    /// A repeated name whose type is `Var`.
    pub trait CompareVariables {
        /// How to compare it.
        fn comparer(&self) -> ByVariable {
            ByVariable
        }
    }

    impl<T> CompareVariables for Probe<Var<T>> {}

    /// Any other repeated name.
    pub trait CompareValues {
        /// How to compare it.
        fn comparer(&self) -> ByValue {
            ByValue
        }
    }

    impl<T> CompareValues for &Probe<T> {}

    /// The value of a variable that has `Hash`.
    pub trait HashFully {
        /// Its hash function.
        fn hasher(&self) -> fn(&dyn Any) -> u64;
    }

    impl<T: Hash + 'static> HashFully for Probe<T> {
        fn hasher(&self) -> fn(&dyn Any) -> u64 {
            |value| FxBuildHasher.hash_one(value.downcast_ref::<T>())
        }
    }

    /// The value of any other variable.
    pub trait HashVariant {
        /// A hash function that tells only the variants of an enum apart.
        fn hasher(&self) -> fn(&dyn Any) -> u64;
    }

    impl<T: 'static> HashVariant for &Probe<T> {
        fn hasher(&self) -> fn(&dyn Any) -> u64 {
            |value| FxBuildHasher.hash_one(value.downcast_ref::<T>().map(std::mem::discriminant))
        }
    }

    /// A column that has `Debug`.
    pub trait Spelt<T> {
        /// Its value in a trace.
        fn spell(&self, value: &T) -> String;
    }

    impl<T: std::fmt::Debug> Spelt<T> for Probe<T> {
        fn spell(&self, value: &T) -> String {
            format!("{value:?}")
        }
    }

    /// Any other column.
    pub trait Unspelt<T> {
        /// What stands for its value in a trace.
        fn spell(&self, _: &T) -> String {
            "..".to_owned()
        }
    }

    impl<T> Unspelt<T> for &Probe<T> {}

    /// A column that a goal can give.
    #[cfg(feature = "reader")]
    pub trait Convertible<T> {
        /// Its value.
        fn convert(&self, machine: &mut Machine, term: Term) -> Result<T, Stop>;
    }

    #[cfg(feature = "reader")]
    impl<T: FromValue> Convertible<T> for Probe<T> {
        fn convert(&self, machine: &mut Machine, term: Term) -> Result<T, Stop> {
            machine.column_from(term)
        }
    }

    /// Any other column.
    #[cfg(feature = "reader")]
    pub trait Inconvertible<T> {
        /// The error that says so.
        fn convert(&self, machine: &mut Machine, _: Term) -> Result<T, Stop> {
            Err(machine.no_conversion(std::any::type_name::<T>()))
        }
    }

    #[cfg(feature = "reader")]
    impl<T> Inconvertible<T> for &Probe<T> {}
}
