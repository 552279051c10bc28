//! What a program's code refers to by number, in the form that the runtime's `Image` takes.

use std::fmt::Write;

use chr_syntax::{Dialect, Kind, Name, Structures, Term};
use indexmap::IndexSet;

use super::Path;
use crate::code::FunctionId;

/// The tables of a program.
#[derive(Debug, Default)]
pub struct Tables {
    /// The dialect of the first file.
    pub dialect: Dialect,
    /// The module of the first file.
    pub main: Name,
    /// Atoms, and the texts of strings.
    pub atoms: IndexSet<Name>,
    /// Ground terms, encoded.
    pub constants: IndexSet<String>,
    /// Priority, type and name.
    pub operators: Vec<(u16, &'static str, Name)>,
    /// The structures with named fields.
    pub structures: Structures,
    /// The flag `double_quotes`.
    pub double_quotes: String,
    /// Each module, and where it looks next.
    pub modules: Vec<(Name, Vec<Name>)>,
    /// What modules import from libraries by name: module, name, arity and library.
    pub imports: Vec<(Name, Name, usize, &'static str)>,
    /// The Rust path of each solver's package that it needs.
    pub packages: Vec<&'static str>,
    /// Library, name and arity.
    pub builtins: IndexSet<(&'static str, Name, usize)>,
    /// Predicates and constraints, for goals that are built at run time.
    pub predicates: Vec<Predicate>,
    /// The stores of the constraints, and then the histories.
    pub stores: Vec<Store>,
    /// What runs when the program is loaded.
    pub directives: Vec<Directive>,
    /// What the debugger knows of the source.
    pub outline: Vec<Vec<String>>,
    pub(crate) snippets: Vec<Snippet>,
}

/// A piece of a rule from `chr!`, at one place in the code.
#[derive(Debug)]
pub(crate) struct Snippet {
    pub rule: usize,
    pub kind: SnippetKind,
    /// The head that each operand has matched.
    pub heads: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum SnippetKind {
    /// Whether the last of the heads matches.
    Head,
    Guard(usize),
    /// The word under which a column is looked up.
    Key {
        head: usize,
        column: usize,
    },
    Body,
}

/// Something that a goal can call.
#[derive(Debug)]
pub struct Predicate {
    /// The module that defines it, and then those that import it.
    pub modules: Vec<Name>,
    /// Its name.
    pub name: Name,
    /// Its arity.
    pub arity: usize,
    /// A letter for each argument, if it takes goals.
    pub meta: String,
    /// How it runs.
    pub body: Body,
}

/// How a predicate runs.
#[derive(Debug)]
pub enum Body {
    /// As this function.
    Function(FunctionId),
    /// From these encoded clauses, which may change.
    Dynamic(String),
    /// From these encoded facts.
    Facts(String),
}

/// A store.
#[derive(Debug)]
pub enum Store {
    /// Of constraints.
    Constraint {
        /// The module that declares them.
        module: Name,
        /// Their name.
        name: Name,
        /// Their arity.
        arity: usize,
        /// The number of columns, which hidden ones make greater.
        width: usize,
        /// The key of each index.
        indexes: Vec<Vec<Path>>,
        /// The columns whose variables wake one.
        watched: Vec<usize>,
        /// The function that wakes one, if any can wake.
        wake: Option<FunctionId>,
        /// When a woken one runs.
        priority: u8,
    },
    /// Of the firings of a rule whose heads are in these stores.
    History(Vec<usize>),
}

/// A goal that runs when the program is loaded.
#[derive(Debug)]
pub struct Directive {
    /// The predicate that holds it.
    pub predicate: Name,
    /// Where it was written.
    pub place: String,
    /// Whether it is the main goal.
    pub is_main: bool,
}

impl Tables {
    /// The atoms as one text, since rustc is slow on a long array.
    pub fn atoms_text(&self) -> String {
        self.atoms.iter().fold(String::new(), |mut text, atom| {
            _ = write!(text, "{}:{atom}", atom.len());
            text
        })
    }

    /// The encoded ground terms, as one text.
    pub fn constants_text(&self) -> String {
        self.constants.iter().map(String::as_str).collect()
    }

    /// Each field of each structure, with the structure that it inherits from or an empty name.
    pub fn fields(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        self.structures.iter().flat_map(|(name, fields)| {
            fields
                .iter()
                .map(move |(field, parent)| (&**name, &**field, parent.as_deref().unwrap_or_default()))
        })
    }

    pub(crate) fn atom(&mut self, name: &str) -> usize {
        self.atoms.get_index_of(name).unwrap_or_else(|| self.atoms.insert_full(name.into()).0)
    }

    pub(crate) fn constant(&mut self, term: &Term) -> usize {
        let mut text = String::new();
        self.encode(term, &mut text);
        self.constants.insert_full(text).0
    }

    pub(crate) fn encode_clauses(&mut self, clauses: &[Term]) -> String {
        let mut text = String::new();
        for clause in clauses {
            self.encode(clause, &mut text);
            text.push('.');
        }
        text
    }

    /// The runtime's `Image` describes the format.
    fn encode(&mut self, term: &Term, text: &mut String) {
        term.parts().iter().for_each(|part| self.encode(part, text));
        _ = match &term.kind {
            Kind::Var(number) => write!(text, "v{number} "),
            Kind::Atom(name) => write!(text, "a{} ", self.atom(name)),
            Kind::Int(value) => write!(text, "i{value} "),
            Kind::BigInt(digits, radix) => write!(text, "b{radix}:{digits} "),
            Kind::Rational(above, below) => write!(text, "r{above}/{below} "),
            Kind::Float(value) => write!(text, "f{:x} ", value.to_bits()),
            Kind::BoundedReal(lo, hi) => write!(text, "w{:x}:{:x} ", lo.to_bits(), hi.to_bits()),
            Kind::Str(string) => write!(text, "s{} ", self.atom(string)),
            Kind::Compound(name, args) => write!(text, "c{}/{} ", self.atom(name), args.len()),
            Kind::List(parts) => write!(text, "l{} ", parts.len() - 1),
        };
    }
}
