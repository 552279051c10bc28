//! Atoms, strings, numbers and lists of characters, all taken as text.

use crate::machine::{Flow, Machine, Stop};
use crate::terms::{Term, View};

/// The kinds of term that hold text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Atom,
    String,
    Codes,
    Chars,
}

impl Machine {
    /// The text of an atomic term. The empty list is `[]`.
    pub(crate) fn atomic_text(&mut self, term: Term) -> Result<String, Stop> {
        let term = self.deref(term);
        match self.heap.view(term) {
            View::Var | View::Compound(_) => Err(self.type_error("atomic", term)),
            View::Atom(atom) => Ok(self.system.atoms.text(atom).to_string()),
            View::Str => Ok(self.heap.string_of(term)),
            _ => Ok(self.plain(term)),
        }
    }

    /// The text of an atomic term or a list of characters. The empty list is empty.
    pub(crate) fn text(&mut self, term: Term) -> Result<String, Stop> {
        let term = self.deref(term);
        if term != Term::NIL && !term.is_cons() {
            return self.atomic_text(term);
        }
        self.list_arg(term)?.into_iter().map(|element| self.character_arg(element)).collect()
    }

    /// A code, or an atom or string of one character.
    pub(crate) fn character_arg(&mut self, term: Term) -> Result<char, Stop> {
        let term = self.deref(term);
        if term.is_int() {
            let character = u32::try_from(term.to_int()).ok().and_then(char::from_u32);
            return character.ok_or_else(|| self.error("representation_error", &["character_code"], &[]));
        }
        let text = if term.is_compound() { String::new() } else { self.atomic_text(term)? };
        text.parse().map_err(|_| self.type_error("character", term))
    }

    pub(crate) fn character_atom(&mut self, character: char) -> Term {
        self.atom(character.encode_utf8(&mut [0; 4]))
    }

    pub(crate) fn text_term(&mut self, text: &str, shape: Shape) -> Term {
        let elements: Vec<Term> = match shape {
            Shape::Atom => return self.atom(text),
            Shape::String => return self.heap.string(text),
            Shape::Codes => text.chars().map(|character| Term::int(character as i64)).collect(),
            Shape::Chars => text.chars().map(|character| self.character_atom(character)).collect(),
        };
        self.heap.list(&elements)
    }

    pub(crate) fn equate_text(&mut self, target: Term, text: &str, shape: Shape) -> Flow {
        let is_list = matches!(shape, Shape::Codes | Shape::Chars);
        // A text is copied twice on its way.
        self.check_room(if is_list { 3 * text.len() } else { 3 * text.len() / size_of::<Term>() })?;
        let term = self.text_term(text, shape);
        self.equate(target, term)
    }

    /// The number that a text spells.
    pub(crate) fn parse_number(&mut self, text: &str) -> Option<Term> {
        let number = chr_syntax::read_number(text, self.system.syntax.notation)?;
        Some(self.import_term(&number, &[]))
    }
}
