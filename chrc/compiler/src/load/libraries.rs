//! Loads the libraries that come with chrc or with an outside solver.

use chr_syntax::{Diagnostic, Dialect, Fixity, Library, Term};

use super::handlers::FOLDER;
use super::paths::path_text;
use super::unit::ModuleId;
use super::{File, HANDLERS, Loader, Outcome, expected};
use crate::program::{Operator, Signature};

impl Loader {
    /// Gives the module of a handler, from which it imports all or `only` some.
    pub(super) fn load_library(
        &mut self,
        file: &mut File,
        spec: &Term,
        only: Option<&[Signature]>,
    ) -> Outcome<Option<ModuleId>> {
        let name =
            path_text(spec).ok_or_else(|| expected("the name of a library", spec, "library(lists)"))?;
        let outside = self.loaded.unit.outside.iter().copied();
        if name == "chr" {
            self.load_rules(file);
        } else if name.starts_with(FOLDER) {
            return self.load_handler(file, &name, spec, only).map(Some);
        } else if let Some(library) = outside.chain(Library::loadable()).find(|library| library.name == name)
        {
            self.add_library(file, library);
        } else if !has_library(file.scope.dialect, &name) {
            let names: Vec<&str> = library_names(file.scope.dialect).collect();
            let help = match HANDLERS.iter().any(|handler| handler.0 == name) {
                true => format!("the handler of that name is `library({FOLDER}{name})`"),
                false => format!("the libraries are {}", names.join(", ")),
            };
            return Err(Diagnostic::error(format!("chrc has no library `{name}`"))
                .primary(spec.span, "loaded here")
                .help(help));
        }
        Ok(None)
    }

    pub(super) fn add_library(&mut self, file: &mut File, library: &'static Library) {
        let module = self.module(file);
        module.libraries.push(library);
        module.operators.extend(operators(library));
        for words in library.declarations("struct") {
            let fields = words.iter().skip(1).map(|&field| (field.into(), None));
            module.structures.extend(words.first().map(|&name| (name.into(), fields.collect())));
        }
        self.refresh_syntax(file);
    }

    /// Passes a library that the module has loaded on to those that load the module.
    pub(super) fn export_library(&mut self, file: &File, name: &str) {
        let module = self.module(file);
        let Some(&library) = module.libraries.iter().find(|library| library.name == name) else { return };
        module.exported_libraries.push(library);
        module.exported_operators.extend(operators(library));
    }
}

fn operators(library: &Library) -> Vec<Operator> {
    let of_line = |words: Vec<&str>| {
        let [priority, fixity, names @ ..] = &words[..] else { return None };
        let (priority, fixity) = (priority.parse().ok()?, Fixity::named(fixity)?);
        Some(names.iter().map(|&name| Operator { priority, fixity, name: name.into() }).collect::<Vec<_>>())
    };
    library.declarations("op").into_iter().filter_map(of_line).flatten().collect()
}

fn library_names(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    let loadable = Library::loadable().map(|library| library.name);
    ["chr"].into_iter().chain(dialect.host().preloaded.iter().copied()).chain(loadable)
}

/// Whether a file of this dialect can load the library.
pub fn has_library(dialect: Dialect, name: &str) -> bool {
    library_names(dialect).any(|known| known == name)
}
