//! Completes the tables, once the code is there.

use chr_syntax::{Operator, Syntax};

use super::builder::Builder;
use crate::code::BlockId;
use crate::plan::tables::{self, Body, Tables};
use crate::program::{Definition, Program};

pub(super) fn list_predicates(builder: &mut Builder) {
    let Builder { program, code, tables, .. } = builder;
    let function = |block: BlockId| Body::Function(code.blocks[block].starts.unwrap_or_default());
    let constraints = program.constraints.iter().zip(&builder.constraint_entries);
    let mut listed: Vec<_> = constraints
        .map(|(constraint, &entry)| (&constraint.modules, &constraint.signature, "", function(entry)))
        .collect();
    for (predicate, &entry) in program.predicates.iter().zip(&builder.predicate_entries) {
        let body = match &predicate.definition {
            Definition::Compiled(_) => function(entry),
            Definition::Dynamic(clauses) => Body::Dynamic(tables.encode_clauses(clauses)),
            Definition::Facts(facts) => Body::Facts(tables.encode_clauses(facts)),
        };
        listed.push((&predicate.modules, &predicate.signature, &predicate.meta, body));
    }
    tables.predicates.extend(listed.into_iter().map(|(modules, signature, meta, body)| tables::Predicate {
        modules: modules.clone(),
        name: signature.name.clone(),
        arity: signature.arity,
        meta: meta.to_owned(),
        body,
    }));
}

pub(super) fn list_stores(builder: &mut Builder, wakes: &[Option<BlockId>]) {
    let Builder { program, strategy, code, tables, .. } = builder;
    let stores =
        program.constraints.iter().zip(&strategy.stores).zip(wakes).map(|((constraint, store), wake)| {
            tables::Store::Constraint {
                module: constraint.modules[0].clone(),
                name: constraint.signature.name.clone(),
                arity: constraint.signature.arity,
                width: constraint.columns.len(),
                indexes: store.indexes.clone(),
                watched: store.watched.clone(),
                wake: wake.and_then(|block| code.blocks[block].starts),
                priority: constraint.priority,
            }
        });
    tables.stores = stores.chain(strategy.histories.iter().cloned().map(tables::Store::History)).collect();
}

pub(super) fn with_declarations(tables: Tables, program: &Program) -> Tables {
    let directives = program.directives.iter().map(|directive| tables::Directive {
        predicate: program.predicates[directive.predicate].signature.name.clone(),
        place: directive.place.clone(),
        is_main: directive.is_main,
    });
    let standard = Syntax::of(program.dialect).operators;
    let added = program
        .syntax
        .operators
        .iter()
        .filter(|&(name, operator)| standard.get(name, operator.fixity.place()) != Some(operator));
    let removed = standard
        .iter()
        .filter(|(name, operator)| program.syntax.operators.get(name, operator.fixity.place()).is_none());
    let removed = removed.map(|(name, operator)| (name, Operator { priority: 0, ..operator }));
    Tables {
        structures: program.syntax.structures.clone(),
        dialect: program.dialect,
        main: program.main.clone(),
        operators: added
            .chain(removed)
            .map(|(name, operator)| (operator.priority, operator.fixity.name(), name.into()))
            .collect(),
        double_quotes: format!("{:?}", program.syntax.double_quotes).to_lowercase(),
        modules: program.modules.clone(),
        imports: program.imports.clone(),
        packages: program.packages.clone(),
        directives: directives.collect(),
        ..tables
    }
}
