//! The passes for `chr!`, from its tokens to those of the handler.

use proc_macro2::TokenStream;

use crate::embedded::{Handler, lower};
use crate::emit;
use crate::pipeline::{self, Settings};
use crate::plan::Observation;

/// What `chr!` expands to: the handler, or errors on the user's tokens.
pub fn expand(input: TokenStream) -> TokenStream {
    let expanded = syn::parse2::<Handler>(input).and_then(|handler| {
        let observation = if handler.is_debugged { Observation::Events } else { Observation::None };
        let plan = pipeline::plan(lower(&handler)?, &Settings { observation, ..Settings::default() }, None);
        Ok(emit::typed::handler(&plan, &handler))
    });
    expanded.unwrap_or_else(syn::Error::into_compile_error)
}
