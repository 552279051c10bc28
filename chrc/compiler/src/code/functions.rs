//! Groups the blocks of a procedure into functions, and finds the registers that each needs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Dominators, reverse_postorder};
use super::{Block, BlockId, Callee, Code, Exit, Function, Operand, Procedure, Register};

/// At most this many functions call one another between two that count a step.
const LONGEST_UNCOUNTED_CHAIN: usize = 6;

pub(crate) fn split_into_functions(code: &mut Code, procedure: &Procedure) {
    let entries = procedure.entry_blocks();
    let order = reverse_postorder(&entries, |block| code.blocks[block].exit.targets().iter().copied());
    let (mut starts, mut resumed): (FxHashSet<BlockId>, FxHashSet<BlockId>) =
        (entries.iter().copied().collect(), entries.iter().copied().collect());
    for exit in order
        .iter()
        .map(|&block| &code.blocks[block].exit)
        .filter(|exit| matches!(exit, Exit::Call(..) | Exit::Try(_)))
    {
        starts.extend(exit.targets());
        resumed.extend(exit.targets().last());
    }

    starts.extend(order.iter().filter(|&&block| code.blocks[block].stands_apart));

    // A block that several functions reach becomes a function too.
    let roots: Vec<BlockId> = order.iter().copied().filter(|block| starts.contains(block)).collect();
    let tree = Dominators::new(&roots, |block| {
        code.blocks[block].exit.targets().iter().copied().filter(|next| !starts.contains(next))
    });
    let first_function = code.functions.len();
    let mut owners: FxHashMap<BlockId, usize> = FxHashMap::default();
    for &block in &order {
        let owner = match tree.parent[tree.position[&block]] {
            Some(parent) => owners[&tree.order[parent]],
            None => {
                let purpose =
                    procedure.entries.iter().find(|entry| entry.0 == block).map(|entry| entry.1.clone());
                code.blocks[block].starts = Some(code.functions.len());
                code.functions.push(Function {
                    owner: procedure.name.clone(),
                    purpose: purpose.unwrap_or_default(),
                    inputs: code.blocks[block].parameters.clone(),
                    blocks: Vec::new(),
                    ticks: false,
                    is_resumed: resumed.contains(&block),
                });
                code.functions.len() - 1
            }
        };
        owners.insert(block, owner);
        code.functions[owner].blocks.push(block);
    }
    add_live_inputs(code, first_function);
    place_ticks(code, first_function, &entries);
}

/// Adds to each function's inputs the registers from before it that it or a later function uses.
fn add_live_inputs(code: &mut Code, first: usize) {
    let functions = &code.functions[first..];
    let mut owners: FxHashMap<Register, usize> = FxHashMap::default();
    for (id, function) in functions.iter().enumerate() {
        let defined = function.blocks.iter().flat_map(|&block| code.blocks[block].definitions());
        owners.extend(defined.map(|register| (register, id)));
    }
    let mut live: Vec<Option<Vec<Register>>> = vec![None; functions.len()];
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        for (id, function) in functions.iter().enumerate().rev() {
            let blocks = || function.blocks.iter().map(|&block| &code.blocks[block]);
            let mut needed: Vec<Register> =
                blocks().flat_map(Block::all_operands).filter_map(Operand::register).collect();
            let targets = blocks().flat_map(|block| block.exit.targets());
            let callees: FxHashSet<usize> =
                targets.filter_map(|&target| Some(code.blocks[target].starts? - first)).collect();
            for callee in callees.into_iter().filter(|&callee| callee != id) {
                // Only the top of a loop has not been seen yet.
                is_settled &=
                    live[callee].as_ref().inspect(|later| needed.extend_from_slice(later)).is_some();
            }
            // A definition comes before all its uses, so a function never needs its own from outside.
            needed.retain(|register| owners.get(register) != Some(&id));
            // This sort merges the runs that are in order already.
            needed.sort();
            needed.dedup();
            let count = needed.len();
            is_settled &= live[id].replace(needed).is_none_or(|before| before.len() == count);
        }
    }
    code.functions[first..]
        .iter_mut()
        .zip(live)
        .for_each(|(function, live)| function.inputs.extend(live.unwrap_or_default()));
}

/// Every cycle of functions, and every long chain, gets a step, which bounds the Rust stack.
/// Functions are in an order in which only an edge that closes a cycle leads back.
fn place_ticks(code: &mut Code, first: usize, entries: &[BlockId]) {
    let functions = first..code.functions.len();
    let calls = code.functions[first..]
        .iter()
        .flat_map(|function| &function.blocks)
        .any(|&block| matches!(code.blocks[block].exit, Exit::Call(..)));
    let mut depths = vec![0; functions.len()];
    for id in functions {
        let function = &code.functions[id];
        let start = function.blocks[0];
        let hands_over = matches!(code.blocks[start].exit, Exit::Call(Callee::Block(next), None) if Some(&next) == entries.last() && next != start);
        let ticks =
            depths[id - first] >= LONGEST_UNCOUNTED_CHAIN || calls && entries.contains(&start) && !hands_over;
        let depth = if ticks { 0 } else { depths[id - first] + 1 };
        let mut ticking = Vec::from_iter(ticks.then_some(id));
        for exit in function.blocks.iter().map(|&block| &code.blocks[block].exit) {
            let is_loop = |next: usize| next == id && !matches!(exit, Exit::Call(..) | Exit::Try(_));
            for next in exit
                .targets()
                .iter()
                .filter_map(|&target| code.blocks[target].starts)
                .filter(|&next| !is_loop(next))
            {
                depths[next - first] = depths[next - first].max(depth);
                ticking.extend((next <= id).then_some(next));
            }
        }
        for id in ticking {
            (code.functions[id].ticks, code.functions[id].is_resumed) = (true, true);
        }
    }
}
