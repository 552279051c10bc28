//! Lends a plan's tables to the runtime, as generated code does with static ones.

use std::sync::Arc;

use chr_compiler::internal::Plan;
use chr_compiler::internal::tables::{Body, Predicate, Store};
use chr_runtime::internal::{BodyImage, Code, DirectiveImage, Image, PredicateImage, StoreImage};

use chr_runtime::solver::Package;

use crate::prepare::prepare;

fn texts<'a>(names: impl IntoIterator<Item = &'a Arc<str>>) -> Vec<&'a str> {
    names.into_iter().map(|name| &**name).collect()
}

fn slices<T>(lists: &[Vec<T>]) -> Vec<&[T]> {
    lists.iter().map(Vec::as_slice).collect()
}

fn paths_of(store: &Store) -> Vec<Vec<&[usize]>> {
    match store {
        Store::Constraint { indexes, .. } => indexes.iter().map(|key| slices(key)).collect(),
        Store::History(_) => Vec::new(),
    }
}

/// Calls `load` with the plan's image and its interpreted code.
pub fn with_image<T>(plan: &Plan, load: impl FnOnce(&Image, Code) -> T) -> T {
    with_outside(plan, &[], load)
}

/// As [`with_image`], with the packages of outside solvers.
pub(crate) fn with_outside<T>(
    plan: &Plan,
    outside: &[&'static Package],
    load: impl FnOnce(&Image, Code) -> T,
) -> T {
    let tables = &plan.tables;
    let own = tables.packages.iter().filter_map(|path| chr_solvers::package_at(path));
    let fallbacks: Vec<_> = tables.modules.iter().map(|(_, names)| texts(names)).collect();
    let owners: Vec<_> = tables.predicates.iter().map(|predicate| texts(&predicate.modules)).collect();
    let paths: Vec<Vec<Vec<&[usize]>>> = tables.stores.iter().map(paths_of).collect();
    let keys: Vec<_> = paths.iter().map(|keys| slices(keys)).collect();
    let directives = tables.directives.iter().map(|directive| DirectiveImage {
        predicate: &directive.predicate,
        place: &directive.place,
        is_main: directive.is_main,
    });
    let outline: Vec<Vec<&str>> =
        tables.outline.iter().map(|fields| fields.iter().map(String::as_str).collect()).collect();
    let image = Image {
        dialect: tables.dialect,
        main: &tables.main,
        atoms: &tables.atoms_text(),
        constants: &tables.constants_text(),
        operators: &tables
            .operators
            .iter()
            .map(|(priority, fixity, name)| (*priority, *fixity, &**name))
            .collect::<Vec<_>>(),
        double_quotes: &tables.double_quotes,
        fields: &tables.fields().collect::<Vec<_>>(),
        modules: &tables
            .modules
            .iter()
            .zip(&fallbacks)
            .map(|((name, _), names)| (&**name, &names[..]))
            .collect::<Vec<_>>(),
        imports: &tables
            .imports
            .iter()
            .map(|(module, name, arity, library)| (&**module, &**name, *arity, *library))
            .collect::<Vec<_>>(),
        packages: &own.chain(outside.iter().copied()).collect::<Vec<_>>(),
        builtins: &tables
            .builtins
            .iter()
            .map(|(library, name, arity)| (*library, &**name, *arity))
            .collect::<Vec<_>>(),
        predicates: &tables
            .predicates
            .iter()
            .zip(&owners)
            .map(|(entry, modules)| predicate(entry, modules))
            .collect::<Vec<_>>(),
        stores: &tables.stores.iter().zip(&keys).map(|(entry, keys)| store(entry, keys)).collect::<Vec<_>>(),
        directives: &directives.collect::<Vec<_>>(),
        outline: &slices(&outline),
    };
    load(&image, Code::Interpreted(Arc::new(prepare(plan))))
}

fn predicate<'a>(predicate: &'a Predicate, modules: &'a [&'a str]) -> PredicateImage<'a> {
    let body = match &predicate.body {
        Body::Function(function) => BodyImage::Block(*function as u32),
        Body::Dynamic(clauses) => BodyImage::Dynamic(clauses),
        Body::Facts(facts) => BodyImage::Facts(facts),
    };
    PredicateImage { modules, name: &predicate.name, arity: predicate.arity, meta: &predicate.meta, body }
}

fn store<'a>(store: &'a Store, indexes: &'a [&'a [&'a [usize]]]) -> StoreImage<'a> {
    match store {
        Store::Constraint { module, name, arity, width, watched, wake, priority, .. } => {
            StoreImage::Constraint {
                module,
                name,
                arity: *arity,
                width: *width,
                indexes,
                watched,
                wake: wake.unwrap_or_default() as u32,
                priority: *priority,
            }
        }
        Store::History(heads) => StoreImage::History(heads),
    }
}
