//! Cleans up after lowering, which makes blocks and parameters freely.
//!
//! Afterwards every register is used, no parameter has only one value, and last calls have no block
//! to come back to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::reverse_postorder;
use super::{Action, Block, BlockId, Exit, Operand, Procedure, Register, Test};

pub(crate) fn simplify(blocks: &mut Vec<Block>, procedure: &Procedure) {
    let entries = procedure.entry_blocks();
    let reachable =
        |blocks: &[Block]| reverse_postorder(&entries, |block| blocks[block].exit.targets().iter().copied());
    let mut order = reachable(blocks);
    forward_parameters(blocks, &order, &entries);
    while fold(blocks, &order) {
        order = reachable(blocks);
        forward_parameters(blocks, &order, &entries);
    }
    remove_unused(blocks, &order, &entries);
    shorten_paths(blocks, &order, &entries);
    separate_ends(blocks, &order);
}

/// Gives each branch that only ends its own block to do so, which no other function then shares.
fn separate_ends(blocks: &mut Vec<Block>, order: &[BlockId]) {
    for &block in order {
        let mut exit = std::mem::take(&mut blocks[block].exit);
        let is_branch = matches!(exit, Exit::Branch(..) | Exit::Switch(..));
        for target in exit.targets_mut().iter_mut().filter(|target| is_branch && **target != block) {
            if blocks[*target].operations.is_empty()
                && matches!(blocks[*target].exit, Exit::Return | Exit::Fail)
            {
                blocks.push(blocks[*target].clone());
                *target = blocks.len() - 1;
            }
        }
        blocks[block].exit = exit;
    }
}

fn substitute(blocks: &mut [Block], order: &[BlockId], values: &FxHashMap<Register, Operand>) {
    for &block in order.iter().filter(|_| !values.is_empty()) {
        let Block { operations, operands, .. } = &mut blocks[block];
        for operand in operations.iter_mut().flat_map(|operation| &mut operation.operands).chain(operands) {
            while let Some(&value) = operand
                .register()
                .and_then(|register| values.get(&register))
                .filter(|&value| value != operand)
            {
                *operand = value;
            }
        }
    }
}

/// For each block, the blocks that jump to it.
fn jumps(blocks: &[Block], order: &[BlockId]) -> FxHashMap<BlockId, Vec<BlockId>> {
    let mut sources: FxHashMap<BlockId, Vec<BlockId>> = FxHashMap::default();
    for &block in order {
        if let Exit::Jump(target) = blocks[block].exit
            && !blocks[block].operands.is_empty()
        {
            sources.entry(target).or_default().push(block);
        }
    }
    sources
}

/// Replaces each parameter that always gets one value. It assumes so until shown otherwise, which
/// also finds those that only go round loops.
fn forward_parameters(blocks: &mut [Block], order: &[BlockId], entries: &[BlockId]) {
    let sources = jumps(blocks, order);
    let joins = || order.iter().filter(|block| !entries.contains(block));
    let mut unsettled: FxHashSet<Register> =
        joins().flat_map(|&block| blocks[block].parameters.clone()).collect();
    let mut values: FxHashMap<Register, Operand> = FxHashMap::default();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for block in joins() {
            for (position, &parameter) in blocks[*block].parameters.iter().enumerate() {
                let own = Operand::Register(parameter);
                let given = sources[block].iter().map(|&source| blocks[source].operands[position]);
                let settled = given.filter(|operand| {
                    operand.register().is_none_or(|register| !unsettled.contains(&register))
                });
                let mut given = settled.map(|operand| {
                    operand.register().and_then(|register| values.get(&register).copied()).unwrap_or(operand)
                });
                let first = given.next().unwrap_or(own);
                let value = if given.all(|other| other == first) { first } else { own };
                unsettled.remove(&parameter);
                changed |= values.insert(parameter, value) != Some(value);
            }
        }
    }
    values.retain(|&parameter, value| *value != Operand::Register(parameter));
    substitute(blocks, order, &values);
}

/// Decides the branches, and drops the dereferences, whose operands are known well enough.
/// Says whether it decided any branch.
fn fold(blocks: &mut [Block], order: &[BlockId]) -> bool {
    let operations = || order.iter().flat_map(|&block| &blocks[block].operations);
    let origins: FxHashMap<Register, Action> =
        operations().filter_map(|operation| Some((operation.result?, operation.action))).collect();
    let origin = |operand: Operand| operand.register().and_then(|register| origins.get(&register).copied());
    let is_value = |operand: Operand| {
        let makes_value = |action: Action| {
            action.may_throw() || matches!(action, Action::Cons | Action::Structure(_) | Action::Constant(_))
        };
        operand.register().is_none() || origin(operand).is_some_and(makes_value)
    };
    let needless =
        operations().filter(|operation| operation.action == Action::Deref && is_value(operation.operands[0]));
    let values: FxHashMap<Register, Operand> =
        needless.filter_map(|operation| Some((operation.result?, operation.operands[0]))).collect();
    substitute(blocks, order, &values);

    let mut changed = false;
    for &block in order {
        let Exit::Branch(test, targets) = blocks[block].exit else { continue };
        let verdict = match (test, &blocks[block].operands[..]) {
            (Test::Same | Test::Identical, [left, right]) if left == right => true,
            (Test::Same | Test::Identical, [left, right])
                if left.register().is_none() && right.register().is_none() =>
            {
                false
            }
            (Test::Same, &[row, Operand::NO_ROW]) if matches!(origin(row), Some(Action::Insert(_))) => false,
            (Test::IsVar, &[term]) if is_value(term) => false,
            (Test::IsSmallInt | Test::IsInteger | Test::IsNumber, [Operand::Int(_)])
            | (Test::Older, [_, Operand::Unstored]) => true,
            _ => continue,
        };
        (blocks[block].exit, blocks[block].operands) =
            (Exit::Jump(targets[usize::from(!verdict)]), Vec::new());
        changed = true;
    }
    changed
}

/// Drops the operations and parameters whose values nothing needs.
fn remove_unused(blocks: &mut [Block], order: &[BlockId], entries: &[BlockId]) {
    let mut needs: FxHashMap<Register, Vec<Operand>> = FxHashMap::default();
    let mut pending: Vec<Operand> = Vec::new();
    for block in order.iter().map(|&block| &blocks[block]) {
        for operation in &block.operations {
            match operation.result {
                _ if !operation.action.is_pure() => pending.extend(&operation.operands),
                Some(result) => needs.entry(result).or_default().extend(&operation.operands),
                None => {}
            }
        }
        match block.exit {
            Exit::Jump(target) => {
                blocks[target]
                    .parameters
                    .iter()
                    .zip(&block.operands)
                    .for_each(|(&parameter, &value)| needs.entry(parameter).or_default().push(value));
            }
            _ => pending.extend(&block.operands),
        }
    }
    let mut used = FxHashSet::default();
    while let Some(operand) = pending.pop() {
        if let Some(register) = operand.register().filter(|&register| used.insert(register)) {
            pending.extend(needs.remove(&register).unwrap_or_default());
        }
    }

    for &block in order {
        if let Exit::Jump(target) = blocks[block].exit {
            let mut kept = blocks[target]
                .parameters
                .iter()
                .map(|parameter| used.contains(parameter))
                .collect::<Vec<_>>()
                .into_iter();
            blocks[block].operands.retain(|_| kept.next() == Some(true));
        }
    }
    for &block in order {
        blocks[block].parameters.retain(|parameter| used.contains(parameter) || entries.contains(&block));
        blocks[block].operations.retain_mut(|operation| {
            operation.result.take_if(|result| !used.contains(result));
            operation.result.is_some() || !operation.action.is_pure()
        });
    }
}

/// Skips empty blocks, and joins a block to the only one that leads to it.
fn shorten_paths(blocks: &mut [Block], order: &[BlockId], entries: &[BlockId]) {
    let is_empty =
        |block: &Block| block.operations.is_empty() && block.parameters.is_empty() && !block.stands_apart;
    for &block in order.iter().rev() {
        let mut exit = std::mem::take(&mut blocks[block].exit);
        for target in exit.targets_mut() {
            if let Exit::Jump(further) = blocks[*target].exit
                && is_empty(&blocks[*target])
                && blocks[*target].operands.is_empty()
            {
                *target = further;
            }
        }
        let ends = |target: BlockId| {
            is_empty(&blocks[target])
                && target != block
                && matches!(blocks[target].exit, Exit::Return | Exit::Fail)
        };
        let shorter = match exit {
            Exit::Jump(target) if ends(target) => Some(blocks[target].exit.clone()),
            Exit::Call(callee, Some(next)) if ends(next) && blocks[next].exit == Exit::Return => {
                Some(Exit::Call(callee, None))
            }
            _ => None,
        };
        blocks[block].exit = shorter.unwrap_or(exit);
    }

    let order = reverse_postorder(entries, |block| blocks[block].exit.targets().iter().copied());
    let mut arrivals: FxHashMap<BlockId, usize> = FxHashMap::default();
    order
        .iter()
        .flat_map(|&block| blocks[block].exit.targets())
        .for_each(|&target| *arrivals.entry(target).or_default() += 1);
    for &block in &order {
        while let Exit::Jump(target) = blocks[block].exit
            && arrivals[&target] == 1
            && blocks[target].parameters.is_empty()
            && !blocks[target].stands_apart
        {
            let Block { operations, exit, operands, site, .. } = std::mem::take(&mut blocks[target]);
            blocks[block].operations.extend(operations);
            (blocks[block].exit, blocks[block].operands, blocks[block].site) = (exit, operands, site);
        }
    }
}
