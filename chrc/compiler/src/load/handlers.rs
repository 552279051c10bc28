//! The handlers that come with chrc. Their sources are in the crate's folder `handlers`.

use chr_syntax::{Diagnostic, Term, nearest_name};

use super::unit::ModuleId;
use super::{File, Loader, Outcome};
use crate::program::Signature;

macro_rules! handlers {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../handlers/", $name, ".chr")))),*] };
}

/// What comes before a handler's name in `library/1`.
pub(super) const FOLDER: &str = "chr/";

/// The name and the text of each.
pub const HANDLERS: &[(&str, &str)] = handlers!("bool" "control" "domain" "geons" "kl-one" "list" "math" "minmax" "primes" "set" "term" "time" "tree");

impl Loader {
    pub(super) fn load_handler(
        &mut self,
        file: &mut File,
        name: &str,
        spec: &Term,
        only: Option<&[Signature]>,
    ) -> Outcome<ModuleId> {
        let name = name.strip_prefix(FOLDER).unwrap_or(name);
        let Some((_, text)) = HANDLERS.iter().find(|handler| handler.0 == name) else {
            let names = || HANDLERS.iter().map(|handler| handler.0);
            let help = match nearest_name(name, names()) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("the handlers are {}", names().collect::<Vec<_>>().join(", ")),
            };
            return Err(Diagnostic::error(format!("chrc has no handler `{name}`"))
                .primary(spec.span, "loaded here")
                .help(help));
        };
        let module = self.load_sealed(
            format!("{FOLDER}{name}.chr").as_ref(),
            text,
            &format!("chr_{}", name.replace('-', "_")),
        );
        self.import(file.scope.module, module, only);
        self.refresh_syntax(file);
        Ok(module)
    }
}
