//! What a compiled program tells the machine besides its code, and how that is loaded.

use chr_syntax::{Dialect, DoubleQuotes, Fixity};

use crate::debug::Records;
use crate::machine::{Code, Flow, Machine, Stop};
use crate::prolog::System;
use crate::prolog::modules::{Body, Definition, Native};
use crate::solver::Package;
use crate::store::{Role, Store};
use crate::terms::{Atom, Functor, Term};

/// The tables of a compiled program.
///
/// Terms are text in postfix order, one word for each: `i7` an integer, `b16:ff` one in any radix,
/// `r1/3` a rational, `f3ff0000000000000` the bits of a float, `w0:0` those of a bounded real, `a4` an atom by its position,
/// `s4` that atom's text as a string, `v0` a variable, `c4/2` a compound, and `l3` a list of three
/// elements and a tail. A full stop ends the scope of variables.
#[derive(Clone, Copy)]
pub struct Image<'a> {
    /// The dialect of the first file.
    pub dialect: Dialect,
    /// The module of the first file.
    pub main: &'a str,
    /// The program's atoms: for each its length in bytes, a colon and its text.
    pub atoms: &'a str,
    /// Its ground terms.
    pub constants: &'a str,
    /// The operators that it declares: priority, type and name.
    pub operators: &'a [(u16, &'a str, &'a str)],
    /// The flag `double_quotes` at the end of the first file.
    pub double_quotes: &'a str,
    /// The named fields, in order: structure, field, and the structure that it inherits from or "".
    pub fields: &'a [(&'a str, &'a str, &'a str)],
    /// Each module, and where it looks for the predicates that it lacks.
    pub modules: &'a [(&'a str, &'a [&'a str])],
    /// What modules import from libraries by name: module, name, arity and library.
    pub imports: &'a [(&'a str, &'a str, usize, &'a str)],
    /// The solvers that it needs.
    pub packages: &'a [&'static Package],
    /// The built-in predicates that its code calls: library, name and arity.
    pub builtins: &'a [(&'a str, &'a str, usize)],
    /// Its predicates.
    pub predicates: &'a [PredicateImage<'a>],
    /// Its stores.
    pub stores: &'a [StoreImage<'a>],
    /// What runs when it is loaded, in order.
    pub directives: &'a [DirectiveImage<'a>],
    /// What it tells of its source.
    pub outline: Records<'a>,
}

/// A predicate of a program.
#[derive(Clone, Copy, Debug)]
pub struct PredicateImage<'a> {
    /// The module that defines it, and then those that import it.
    pub modules: &'a [&'a str],
    /// Its name.
    pub name: &'a str,
    /// Its arity.
    pub arity: usize,
    /// A letter for each argument, if it takes goals.
    pub meta: &'a str,
    /// How it runs.
    pub body: BodyImage<'a>,
}

/// How a predicate runs.
#[derive(Clone, Copy, Debug)]
pub enum BodyImage<'a> {
    /// From this block.
    Block(u32),
    /// From these clauses, which the program may change.
    Dynamic(&'a str),
    /// From this table of facts.
    Facts(&'a str),
}

/// A store of a program.
#[derive(Clone, Copy, Debug)]
pub enum StoreImage<'a> {
    /// The constraints of one name and arity.
    Constraint {
        /// The module that declares them.
        module: &'a str,
        /// Their name.
        name: &'a str,
        /// Their arity.
        arity: usize,
        /// The number of columns, which hidden ones make greater.
        width: usize,
        /// The key of each index: for each part, a column and argument positions within it.
        indexes: &'a [&'a [&'a [usize]]],
        /// The columns whose variables wake a constraint.
        watched: &'a [usize],
        /// The block that wakes one.
        wake: u32,
        /// When a woken constraint runs: 0 for at once.
        priority: u8,
    },
    /// The firings of a rule whose heads are in these stores.
    History(&'a [usize]),
}

/// A goal that runs when the program is loaded.
#[derive(Clone, Copy, Debug)]
pub struct DirectiveImage<'a> {
    /// The predicate without arguments, in the main module, that holds the goal.
    pub predicate: &'a str,
    /// Where it was written.
    pub place: &'a str,
    /// Whether it is the program's main goal, which runs only if no other is given.
    pub is_main: bool,
}

fn split_atoms(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (length, rest) = text.split_once(':')?;
        let atom;
        (atom, text) = rest.split_at_checked(length.parse().ok()?)?;
        Some(atom)
    })
}

impl Machine {
    /// A machine for a program, before its directives have run.
    pub(crate) fn load(image: &Image, code: Code) -> Machine {
        let atoms: Vec<&str> = split_atoms(image.atoms).collect();
        let mut machine = Machine::new(System::new(&atoms, image.dialect, image.main), code);
        machine.constants = machine.decode(image.constants, &atoms);
        machine.fix_constants();
        machine.load_syntax(image);
        let system = &mut machine.system;
        for (module, fallbacks) in image.modules {
            let fallbacks = fallbacks.iter().map(|name| system.atoms.intern(name)).collect();
            system.modules.fallbacks.insert(system.atoms.intern(module), fallbacks);
        }
        for &(module, name, arity, library) in image.imports {
            let [module, name, library] = [module, name, library].map(|text| system.atoms.intern(text));
            system.modules.imports.insert((module, Functor::new(name, arity)), library);
        }
        image.packages.iter().for_each(|package| machine.link(package));
        for &(library, name, arity) in image.builtins {
            let run = machine
                .find_native(library, name, arity)
                .unwrap_or(|machine, _| Err(machine.error("system_error", &["missing_builtin"], &[])));
            let functor = Functor::new(machine.system.atoms.intern(name), arity);
            machine.system.linked.push(Native { functor, run });
        }
        image.predicates.iter().for_each(|predicate| machine.load_predicate(predicate, &atoms));
        machine.stores = image.stores.iter().map(|store| machine.new_store(store)).collect();
        machine.load_outline(image.outline);
        machine
    }

    fn load_syntax(&mut self, image: &Image) {
        let syntax = &mut self.system.syntax;
        for &(priority, fixity, name) in image.operators {
            Fixity::named(fixity)
                .into_iter()
                .for_each(|fixity| syntax.operators.define(priority, fixity, name));
        }
        for &(structure, field, parent) in image.fields {
            syntax
                .structures
                .entry(structure.into())
                .or_default()
                .push((field.into(), (!parent.is_empty()).then(|| parent.into())));
        }
        syntax.double_quotes = DoubleQuotes::named(image.double_quotes).unwrap_or(syntax.double_quotes);
    }

    fn load_predicate(&mut self, predicate: &PredicateImage, atoms: &[&str]) {
        let functor = Functor::new(self.system.atoms.intern(predicate.name), predicate.arity);
        let modules: Vec<Atom> =
            predicate.modules.iter().map(|module| self.system.atoms.intern(module)).collect();
        let body = match predicate.body {
            BodyImage::Block(block) => Body::Block(block),
            BodyImage::Dynamic(clauses) | BodyImage::Facts(clauses) => {
                let is_dynamic = matches!(predicate.body, BodyImage::Dynamic(_));
                let id = self.system.database.add_predicate(modules[0], functor, is_dynamic);
                for clause in clauses.split_terminator('.') {
                    let top = self.heap.top();
                    // The compiler has refused the clauses that cannot be added.
                    _ = self
                        .decode(clause, atoms)
                        .into_iter()
                        .try_for_each(|clause| self.add_clause(id, clause, true));
                    self.heap.cells.truncate(top);
                }
                Body::Clauses(id)
            }
        };
        for module in modules {
            self.system.modules.define(module, functor, Definition::new(body, predicate.meta));
        }
    }

    fn new_store(&mut self, store: &StoreImage) -> Store {
        match *store {
            StoreImage::Constraint { module, name, arity, width, indexes, watched, wake, priority } => {
                let keys = indexes.iter().map(|key| key.iter().map(|&path| path.into()).collect()).collect();
                let role = Role::Constraint {
                    module: self.system.atoms.intern(module),
                    watched: watched.into(),
                    wake,
                    priority,
                };
                Store::new(Functor::new(self.system.atoms.intern(name), arity), width, keys, role)
            }
            StoreImage::History(heads) => Store::history(heads),
        }
    }

    /// Builds the terms of a text in the format that [`Image`] describes.
    fn decode(&mut self, text: &str, atoms: &[&str]) -> Vec<Term> {
        let (mut built, mut variables) = (Vec::new(), Vec::new());
        let float = |bits| f64::from_bits(u64::from_str_radix(bits, 16).unwrap_or(0));
        for word in text.split_ascii_whitespace() {
            let (kind, rest) = word.split_at(1);
            let (first, second) = rest.split_once(['/', ':']).unwrap_or((rest, "0"));
            let (number, count) = (first.parse().unwrap_or(0usize), second.parse().unwrap_or(0usize));
            let term = match kind {
                "i" => self.heap.integer(rest.parse().unwrap_or(0)),
                "b" => self.big_integer_from(second, number as u32),
                "r" => self.rational_from(first, second),
                "f" => self.heap.float(float(rest)),
                "w" => self.heap.bounded_real(float(first), float(second)),
                "s" => self.heap.string(atoms[number]),
                "v" => {
                    variables.resize_with(variables.len().max(number + 1), || self.heap.var());
                    variables[number]
                }
                "l" => {
                    let parts = built.split_off(built.len() - number - 1);
                    self.heap.partial_list(&parts[..number], parts[number])
                }
                _ => {
                    let args = built.split_off(built.len() - count);
                    self.heap.apply(Atom::of_program(number, atoms[number]), &args)
                }
            };
            built.push(term);
        }
        built
    }

    /// Runs a directive once and undoes its bindings and constraints, as loading a file does.
    pub(crate) fn run_directive(&mut self, directive: &DirectiveImage) -> Flow {
        let goal = self.atom(directive.predicate);
        self.start_goal("", Vec::new());
        let (query, outcome) = self.first_answer(goal, Term::NIL);
        if directive.is_main && matches!(outcome, Ok(_) | Err(Stop::Fail)) {
            self.explain_outcome(outcome.is_ok());
        }
        self.end_goal();
        self.close_query(query, false);
        outcome.map(drop)
    }
}
