//! Constraint Handling Rules in Rust source. The code that these macros give needs the crate `chr-runtime`.

use std::path::PathBuf;

use chr_compiler::internal::{Input, Observation, Settings, compile, expand};
use proc_macro::TokenStream;
use quote::quote;
use syn::parse::ParseStream;
use syn::{Error, LitStr, Token, parse_macro_input};

mod keyword {
    syn::custom_keyword!(debug);
}

/// Defines a handler whose columns are Rust types, and whose heads, guards and bodies are Rust.
///
/// ```
/// use chr_macros::chr;
/// use chr_runtime::prelude::*;
///
/// chr! {
///     handler Euclid;
///     constraint gcd(u64);
///
///     gcd(0) <=> true;
///     gcd(n) / gcd(m) <=> n <= m | gcd(m % n);
/// }
///
/// let mut euclid = Euclid::new();
/// euclid.gcd(12)?;
/// euclid.gcd(27)?;
/// assert_eq!(euclid.store().gcd().collect::<Vec<_>>(), [&3]);
/// # Ok::<(), chr_runtime::Error>(())
/// ```
///
/// The project's `docs/rust.md` describes the whole syntax.
#[proc_macro]
pub fn chr(input: TokenStream) -> TokenStream {
    expand(input.into()).into()
}

/// Compiles a `.chr` file, and defines its handler here.
///
/// The path starts at the folder of the crate's `Cargo.toml`. The type is named after the file's
/// handler, else its module, else the file. The crate is built again when any file that the program
/// loads changes. With `include_chr!("rules.chr", debug)`, the handler takes an observer, and is slower.
#[proc_macro]
pub fn include_chr(input: TokenStream) -> TokenStream {
    let (literal, observation) = parse_macro_input!(input with path_and_option);
    let path =
        PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(literal.value());
    let compilation = compile(&[Input::File(path)], &Settings { observation, ..Settings::default() });
    let tracked = compilation
        .paths
        .iter()
        .filter_map(|path| std::path::absolute(path).ok()?.into_os_string().into_string().ok());
    let tracking = quote!(#(const _: &[u8] = ::core::include_bytes!(#tracked);)*);
    let errors =
        compilation.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).map(|diagnostic| {
            let message = diagnostic.render(&compilation.sources, false);
            Error::new(literal.span(), message.trim_start_matches("error: ")).into_compile_error()
        });
    let handler = compilation.plan.iter().map(|plan| plan.to_tokens());
    quote!(#tracking #(#errors)* #(#handler)*).into()
}

fn path_and_option(input: ParseStream) -> syn::Result<(LitStr, Observation)> {
    let path = input.parse()?;
    if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() {
        return Ok((path, Observation::None));
    }
    input.parse::<keyword::debug>().map(|_| (path, Observation::Events))
}
