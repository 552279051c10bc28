//! What the compiler is told of each solver is what the solver has.

use std::collections::BTreeSet;

use chr_runtime::solver::Library;

#[test]
fn the_signatures_list_exactly_the_predicates_of_the_packages() {
    for library in Library::all() {
        let Some(package) = library.package().and_then(chr_solvers::package_at) else { continue };
        let declared: BTreeSet<_> = library.natives().map(|native| (native.name, native.arity)).collect();
        let tables = package.predicates.iter().filter(|table| table.0 == library.name);
        let written: BTreeSet<_> = tables.flat_map(|table| table.1).map(|entry| (entry.0, entry.1)).collect();
        assert_eq!(declared.symmetric_difference(&written).next(), None, "{}", library.name);
    }
}
