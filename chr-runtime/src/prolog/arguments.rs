//! Takes the arguments of built-in predicates apart, and raises the errors for wrong ones.

use crate::machine::{Flow, Machine, Stop};
use crate::terms::{Atom, Functor, Term, View};

impl Machine {
    /// The name and arguments of an atom or a compound.
    #[inline]
    pub fn parts(&self, term: Term) -> Option<(&str, &[Term])> {
        let term = self.deref(term);
        Some((self.system.atoms.text(self.heap.functor(term)?.name()), self.heap.args(term)))
    }

    /// The dereferenced arguments of a term that has this name and arity.
    #[inline]
    pub fn args_of<const N: usize>(&self, term: Term, name: &str) -> Option<[Term; N]> {
        let (_, args) = self.parts(term).filter(|&(found, _)| found == name)?;
        Some(<[Term; N]>::try_from(args).ok()?.map(|arg| self.deref(arg)))
    }

    /// An integer that fits a word.
    pub fn integer_arg(&mut self, term: Term) -> Result<i64, Stop> {
        let term = self.deref(term);
        match self.heap.view(term) {
            View::Int(value) => Ok(value),
            View::BigInt => Err(self.error("representation_error", &["max_tagged_integer"], &[])),
            _ => Err(self.type_error("integer", term)),
        }
    }

    /// An integer that is not negative.
    pub fn count_arg(&mut self, term: Term) -> Result<usize, Stop> {
        usize::try_from(self.integer_arg(term)?).map_err(|_| self.domain_error("not_less_than_zero", term))
    }

    pub(crate) fn atom_arg(&mut self, term: Term) -> Result<Atom, Stop> {
        self.deref(term).as_atom().ok_or_else(|| self.type_error("atom", term))
    }

    /// The text of an atom that selects something.
    pub fn keyword_arg(&mut self, term: Term) -> Result<std::sync::Arc<str>, Stop> {
        self.atom_arg(term).map(|atom| self.system.atoms.text(atom).clone())
    }

    pub(crate) fn callable_arg(&mut self, term: Term) -> Result<Functor, Stop> {
        self.heap.functor(self.deref(term)).ok_or_else(|| self.type_error("callable", term))
    }

    /// The dereferenced elements of a proper list.
    pub fn list_arg(&mut self, term: Term) -> Result<Vec<Term>, Stop> {
        self.heap.elements(term).ok_or_else(|| match self.heap.skip_list(term) {
            (_, tail) if tail.is_var() => self.instantiation_error(),
            _ => self.type_error("list", term),
        })
    }

    /// The functor that `Name/Arity` or `Name//Arity` stands for.
    pub(crate) fn indicator_arg(&mut self, term: Term) -> Result<Functor, Stop> {
        let (name, arity, more) = match (self.args_of(term, "/"), self.args_of(term, "//")) {
            (Some([name, arity]), _) => (name, arity, 0),
            (_, Some([name, arity])) => (name, arity, 2),
            _ => return Err(self.type_error("predicate_indicator", term)),
        };
        Ok(Functor::new(self.atom_arg(name)?, self.arity_arg(arity)? + more))
    }

    pub(crate) fn arity_arg(&mut self, term: Term) -> Result<usize, Stop> {
        let arity = self.count_arg(term)?;
        if arity + 2 > Functor::MAX_ARITY {
            Err(self.error("representation_error", &["max_arity"], &[]))
        } else {
            Ok(arity)
        }
    }

    /// Unifies each pair, and then wakes once.
    pub fn equate_all(&mut self, pairs: &[(Term, Term)]) -> Flow {
        if pairs.iter().all(|&(left, right)| self.unify(left, right)) { self.wake() } else { Err(Stop::Fail) }
    }

    /// Unifies a term with a list, and wakes.
    pub fn equate_list(&mut self, target: Term, items: &[Term]) -> Flow {
        let list = self.heap.list(items);
        self.equate(target, list)
    }
}
