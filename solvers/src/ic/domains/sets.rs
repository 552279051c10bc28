//! Variables that are sets of integers, each between a set of sure members and one of possible members.
//!
//! The bounds of such a variable count those two, so it has a value when they meet. The next variable is
//! its cardinality. Its members are bits in blocks of 64, and it has only the blocks that it needs.

use super::propagator::Events;
use super::{Cell, Domains, INTEGER, Outcome, VarId, require};

/// Three cells: which 64 integers these are, the sure ones and the possible ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block(u32);

/// The first cells. They stand for every block that a set lacks.
pub(super) const EMPTY_BLOCK: [i64; 3] = [0; 3];

/// The number of an integer's block, and its bit there.
#[inline]
pub(crate) fn place(member: i64) -> (i64, u64) {
    (member >> 6, 1 << (member & 63))
}

/// The integers that are the bits of a block, in order.
pub(crate) fn members((number, bits): (i64, u64)) -> impl Iterator<Item = i64> {
    let rests = std::iter::successors(Some(bits), |&rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(move |rest| number * 64 + i64::from(rest.trailing_zeros()))
}

impl VarId {
    #[inline(always)]
    pub(crate) fn cardinality(self) -> VarId {
        VarId(self.0 + 1)
    }
}

impl Domains {
    /// A new set, from the number, the sure members and the possible members of each block, in order.
    pub(crate) fn set_variable(&mut self, blocks: impl IntoIterator<Item = (i64, u64, u64)>) -> VarId {
        let (header, mut least, mut most) = (self.cell(0).0 as usize, 0, 0);
        for (number, sure, possible) in blocks.into_iter().filter(|block| block.2 != 0) {
            self.cells.extend([number, sure as i64, possible as i64]);
            self.cells[header] += 1;
            (least, most) = (least + i64::from(sure.count_ones()), most + i64::from(possible.count_ones()));
        }
        let (set, cardinality) = (self.add(least, most, INTEGER), self.add(least, most, INTEGER));
        self.states[set.index()].origin = header as i64;
        self.track_cardinality(cardinality, set);
        set
    }

    /// Gives a new set the bounds of a cardinality that was in balance with the same members. It leaves nothing to propagate.
    pub(crate) fn start_cardinality(&mut self, set: VarId, least: i64, most: i64) {
        let state = &mut self.states[set.cardinality().index()];
        (state.min, state.max) = (least, most);
    }

    #[inline]
    pub(crate) fn blocks(&self, set: VarId) -> impl DoubleEndedIterator<Item = Block> + use<> {
        let header = self.states[set.index()].origin as u32;
        (0..self.get(Cell(header)) as u32).map(move |position| Block(header + 1 + 3 * position))
    }

    pub(crate) fn block(&self, set: VarId, number: i64) -> Block {
        let first = self.states[set.index()].origin as usize + 1;
        let blocks = self.cells[first..first + 3 * self.cells[first - 1] as usize].as_chunks::<3>().0;
        Block(
            blocks
                .binary_search_by_key(&number, |block| block[0])
                .map_or(0, |position| (first + 3 * position) as u32),
        )
    }

    #[inline]
    pub(crate) fn number(&self, block: Block) -> i64 {
        self.get(Cell(block.0))
    }

    /// The sure and the possible members.
    #[inline(always)]
    pub(crate) fn bits(&self, block: Block) -> (u64, u64) {
        let cells = &self.cells[block.0 as usize..][..3];
        (cells[1] as u64, cells[2] as u64)
    }

    /// Each block's number, with the bits that `pick` takes from its sure and possible members.
    pub(crate) fn picked(
        &self,
        set: VarId,
        pick: fn(u64, u64) -> u64,
    ) -> impl DoubleEndedIterator<Item = (i64, u64)> {
        self.blocks(set).map(move |block| (self.number(block), pick(self.bits(block).0, self.bits(block).1)))
    }

    /// Whether an integer is a member, if that is known.
    pub(crate) fn has_member(&self, set: VarId, member: i64) -> Option<bool> {
        let (number, bit) = place(member);
        let (sure, possible) = self.bits(self.block(set, number));
        ((sure ^ possible) & bit == 0).then_some(sure & bit != 0)
    }

    pub(crate) fn decide_member(&mut self, set: VarId, member: i64, is_in: bool) -> Outcome {
        let (number, bit) = place(member);
        let (required, allowed) = if is_in { (bit, u64::MAX) } else { (0, !bit) };
        self.narrow_block(set, self.block(set, number), required, allowed).map(drop)
    }

    /// Says whether that changes anything.
    #[inline(always)]
    pub(crate) fn narrow_block(
        &mut self,
        set: VarId,
        block: Block,
        required: u64,
        allowed: u64,
    ) -> Outcome<bool> {
        let (sure, possible) = self.bits(block);
        if required & !sure | possible & !allowed == 0 {
            return Ok(false);
        }
        self.replace_bits(set, block, sure | required, possible & allowed)?;
        self.balance(set).map(|()| true)
    }

    fn replace_bits(&mut self, set: VarId, block: Block, sure: u64, possible: u64) -> Outcome {
        require(sure & !possible == 0)?;
        let (old, mut events) = (self.bits(block), Events(0));
        if sure != old.0 {
            self.set(Cell(block.0 + 1), sure as i64);
            self.changing(set).min += i64::from((sure ^ old.0).count_ones());
            events = Events::MIN;
        }
        if possible != old.1 {
            self.set(Cell(block.0 + 2), possible as i64);
            self.changing(set).max -= i64::from((possible ^ old.1).count_ones());
            events = events | Events::MAX;
        }
        if events != Events(0) {
            self.announce(set, if self.value(set).is_some() { events | Events::FIXED } else { events }, 1, 0);
        }
        Ok(())
    }

    /// Brings a set and its cardinality into agreement.
    pub(super) fn balance(&mut self, set: VarId) -> Outcome {
        let ((least, most), cardinality) = (self.bounds(set), set.cardinality());
        self.raise_min(cardinality, least)?;
        self.lower_max(cardinality, most)?;
        let is_full = self.max(cardinality) == least;
        if least < most && (is_full || self.min(cardinality) == most) {
            for block in self.blocks(set) {
                let members = if is_full { self.bits(block).0 } else { self.bits(block).1 };
                self.replace_bits(set, block, members, members)?;
            }
        }
        Ok(())
    }
}
