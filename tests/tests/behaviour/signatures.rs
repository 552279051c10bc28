//! What the compiler is told of the predicates written in Rust is what there is.

use std::collections::BTreeSet;

use chr_runtime::solver::{Library, Predicates};

fn tables(library: &Library) -> Vec<Predicates> {
    let Some(path) = library.package() else {
        return chr_runtime::internal::builtin_tables(library.name).to_vec();
    };
    let tables = chr_solvers::package_at(path).unwrap().predicates.iter();
    tables.filter(|table| table.0 == library.name).map(|table| table.1).collect()
}

#[test]
fn the_signatures_list_exactly_the_predicates() {
    for library in Library::all() {
        let declared: BTreeSet<_> = library.natives().map(|native| (native.name, native.arity)).collect();
        let written: BTreeSet<_> = tables(library).concat().iter().map(|entry| (entry.0, entry.1)).collect();
        assert_eq!(declared.symmetric_difference(&written).next(), None, "{}", library.name);
    }
}
