//! Raises ISO error terms, and puts those that nobody catches into words.

use crate::machine::{Interruption, Machine, Stop};
use crate::terms::{Functor, Term, atoms};

impl Machine {
    /// An atom.
    pub fn atom(&mut self, text: &str) -> Term {
        self.system.atoms.intern(text).term()
    }

    /// A compound, or an atom if there are no arguments.
    pub fn build(&mut self, name: &str, args: &[Term]) -> Term {
        let name = self.system.atoms.intern(name);
        self.heap.apply(name, args)
    }

    /// `Name/Arity`.
    pub(crate) fn indicator(&mut self, functor: Functor) -> Term {
        self.heap.apply(atoms::SLASH, &[functor.name().term(), Term::index(functor.arity())])
    }

    /// Raises an exception.
    pub fn throw(&mut self, ball: Term) -> Stop {
        self.ball = ball;
        Stop::Throw
    }

    /// Raises `error(kind(words.., terms..), Context)`.
    #[cold]
    pub fn error(&mut self, kind: &str, words: &[&str], terms: &[Term]) -> Stop {
        let mut args: Vec<Term> = words.iter().map(|word| self.atom(word)).collect();
        args.extend(terms);
        let formal = self.build(kind, &args);
        let place = match self.system.running {
            Some(functor) => self.indicator(functor),
            None => self.var(),
        };
        let detail = self.var();
        let context = self.build("context", &[place, detail]);
        let ball = self.build("error", &[formal, context]);
        self.throw(ball)
    }

    /// Raises the error for a variable where a value is needed.
    pub fn instantiation_error(&mut self) -> Stop {
        self.error("instantiation_error", &[], &[])
    }

    /// Raises a type error, or an instantiation error if the culprit is a variable.
    pub fn type_error(&mut self, expected: &str, culprit: Term) -> Stop {
        if self.deref(culprit).is_var() {
            return self.instantiation_error();
        }
        self.error("type_error", &[expected], &[culprit])
    }

    /// Raises a domain error.
    pub fn domain_error(&mut self, domain: &str, culprit: Term) -> Stop {
        self.error("domain_error", &[domain], &[culprit])
    }

    /// A program can catch the usual limit, as in other systems, but not one that its user has set.
    pub(crate) fn out_of_memory(&mut self) -> Stop {
        if self.limits.memory.is_some() {
            return self.interrupt(Interruption::Memory);
        }
        self.system.running = None;
        self.error("resource_error", &["memory"], &[])
    }

    /// An exception in words.
    pub(crate) fn describe(&self, ball: Term) -> String {
        let Some(("error", &[formal, context])) = self.parts(ball) else {
            return format!("uncaught exception: {}", self.brief(ball));
        };
        let show = |term: &Term| match self.args_of(*term, "/") {
            // With ECLiPSe's spaces, an indicator would look like a division.
            Some([name, arity]) if name.as_atom().is_some() && arity.is_int() => {
                self.brief(*term).replace(" / ", "/")
            }
            _ => self.brief(*term),
        };
        let word = |term: &Term| self.plain(*term).replace('_', " ");
        let message = match self.parts(formal) {
            Some(("instantiation_error", [])) => "a variable stands where a value is needed".to_owned(),
            Some(("uninstantiation_error", [found])) => {
                format!("expected a variable, found `{}`", show(found))
            }
            Some(("type_error", [kind, found])) if word(kind) == "evaluable" => {
                format!("`{}` is not an arithmetic function", show(found))
            }
            Some(("type_error", [kind, found])) => {
                let is_phrase = self.plain(*kind).contains(' ');
                format!(
                    "type error: expected {}, found `{}`",
                    if is_phrase { self.plain(*kind) } else { show(kind) },
                    show(found)
                )
            }
            Some(("domain_error", [kind, found])) => {
                format!("domain error: expected {}, found `{}`", word(kind), show(found))
            }
            Some(("existence_error", [kind, name])) => match &*word(kind) {
                "procedure" => return format!("unknown predicate `{}`", show(name)),
                "variable" => format!("the global variable `{}` has no value", show(name)),
                "source sink" => format!("no such file: {}", show(name)),
                kind => format!("unknown {kind} `{}`", show(name)),
            },
            Some(("permission_error", [action, kind, name])) => {
                format!("no permission to {} {} `{}`", word(action), word(kind), show(name))
            }
            Some(("evaluation_error", [cause])) if word(cause) == "zero divisor" => {
                "division by zero".to_owned()
            }
            Some(("evaluation_error", [cause])) => format!("arithmetic error: {}", word(cause)),
            Some(("resource_error", [resource])) => format!("the limit on {} is reached", word(resource)),
            Some(("representation_error", [kind])) => match &*word(kind) {
                "acyclic term" => "the goal is cyclic".to_owned(),
                kind => format!("a value is beyond what can be represented: {kind}"),
            },
            Some(("syntax_error", [cause])) => format!("syntax error: {}", word(cause)),
            Some(("ambiguous_predicate", [])) => {
                "two loaded libraries define this predicate; name the one that you mean, as in `Library:Goal`"
                    .to_owned()
            }
            Some(("format" | "io_error" | "conversion_error", [.., cause])) => self.plain(*cause),
            _ => return format!("uncaught exception: {}", self.brief(ball)),
        };
        let Some(("context", [place, _])) = self.parts(context) else { return message };
        match self.parts(*place) {
            // A name with `$` is a helper of some library, which the user has never called.
            Some(("/", [name, _])) if self.plain(*name).starts_with('$') => message,
            _ if self.deref(*place).is_var() => message,
            _ => format!("{message} (in {})", show(place)),
        }
    }
}
