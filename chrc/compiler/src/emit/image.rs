//! Prints the tables as the runtime's `Image`.

use chr_syntax::Name;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::symbols::{dialect, number};
use crate::plan::tables::{Body, Directive, Predicate, Store};
use crate::plan::{Observation, Plan};

pub(super) fn image(plan: &Plan) -> TokenStream {
    let tables = &plan.tables;
    // Only a debug plan's generated code says where it is.
    let records =
        tables.outline.iter().filter(|record| record[0] != "site" || plan.observation == Observation::Events);
    let outline = slice(records, |fields| quote!(&[#(#fields),*]));
    let (dialect, main, double_quotes) = (dialect(tables.dialect), &*tables.main, &tables.double_quotes);
    let (atoms, constants) = (tables.atoms_text(), tables.constants_text());
    let operators = slice(&tables.operators, |(priority, fixity, name)| {
        let (priority, name) = (Literal::u16_unsuffixed(*priority), &**name);
        quote!((#priority, #fixity, #name))
    });
    let fields = slice(tables.fields(), |(structure, field, parent)| quote!((#structure, #field, #parent)));
    let modules = slice(&tables.modules, |(name, fallbacks)| {
        let (name, fallbacks) = (&**name, names(fallbacks));
        quote!((#name, #fallbacks))
    });
    let imports = slice(&tables.imports, |(module, name, arity, library)| {
        let (module, name, arity) = (&**module, &**name, number(*arity));
        quote!((#module, #name, #arity, #library))
    });
    let packages = slice(&tables.packages, |path| {
        let path: TokenStream = path.parse().unwrap_or_default();
        quote!(&#path)
    });
    let builtins = slice(&tables.builtins, |(library, name, arity)| {
        let (name, arity) = (&**name, number(*arity));
        quote!((#library, #name, #arity))
    });
    let (predicates, stores, directives) = (
        slice(&tables.predicates, predicate),
        slice(&tables.stores, store),
        slice(&tables.directives, directive),
    );
    quote! {
        pub(super) static IMAGE: Image = Image {
            dialect: #dialect,
            main: #main,
            atoms: #atoms,
            constants: #constants,
            operators: #operators,
            double_quotes: #double_quotes,
            fields: #fields,
            modules: #modules,
            imports: #imports,
            packages: #packages,
            builtins: #builtins,
            predicates: #predicates,
            stores: #stores,
            directives: #directives,
            outline: #outline,
        };
    }
}

fn slice<T>(items: impl IntoIterator<Item = T>, print: impl FnMut(T) -> TokenStream) -> TokenStream {
    let items = items.into_iter().map(print);
    quote!(&[#(#items),*])
}

fn names<'a>(names: impl IntoIterator<Item = &'a Name>) -> TokenStream {
    slice(names.into_iter().map(|name| &**name), |name| quote!(#name))
}

fn numbers(values: &[usize]) -> TokenStream {
    slice(values.iter().copied().map(number), |value| quote!(#value))
}

fn predicate(predicate: &Predicate) -> TokenStream {
    let (modules, name, arity, meta) =
        (names(&predicate.modules), &*predicate.name, number(predicate.arity), &predicate.meta);
    let body = match &predicate.body {
        Body::Function(function) => {
            let block = number(*function);
            quote!(BodyImage::Block(#block))
        }
        Body::Dynamic(clauses) => quote!(BodyImage::Dynamic(#clauses)),
        Body::Facts(facts) => quote!(BodyImage::Facts(#facts)),
    };
    quote!(PredicateImage { modules: #modules, name: #name, arity: #arity, meta: #meta, body: #body })
}

fn store(store: &Store) -> TokenStream {
    match store {
        Store::Constraint { module, name, arity, width, indexes, watched, wake, priority } => {
            let (name, arity, width, watched) = (&**name, number(*arity), number(*width), numbers(watched));
            let module = &**module;
            let indexes = slice(indexes, |key| slice(key, |path| numbers(path)));
            let (wake, priority) = (number(wake.unwrap_or_default()), Literal::u8_unsuffixed(*priority));
            quote!(StoreImage::Constraint { module: #module, name: #name, arity: #arity, width: #width, indexes: #indexes, watched: #watched, wake: #wake, priority: #priority })
        }
        Store::History(heads) => {
            let heads = numbers(heads);
            quote!(StoreImage::History(#heads))
        }
    }
}

fn directive(Directive { predicate, place, is_main }: &Directive) -> TokenStream {
    let predicate = &**predicate;
    quote!(DirectiveImage { predicate: #predicate, place: #place, is_main: #is_main })
}
