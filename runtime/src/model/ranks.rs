//! A set of small numbers that tells each member's position, in two bits for each possible member.

#[derive(Clone, Default)]
pub(super) struct Ranks {
    blocks: Vec<Block>,
    count: u32,
}

/// Thirty-two consecutive numbers.
#[derive(Clone, Copy)]
struct Block {
    members: u32,
    before: u32,
}

impl Ranks {
    /// Adds a number above all the members.
    #[inline]
    pub fn push(&mut self, number: u64) {
        let block = (number / 32) as usize;
        if block >= self.blocks.len() {
            self.blocks.resize(block + 1, Block { members: 0, before: self.count });
        }
        self.blocks[block].members |= 1 << (number % 32);
        self.count += 1;
    }

    /// How many members are below `number`, if it is one.
    #[inline]
    pub fn rank(&self, number: u64) -> Option<u32> {
        let (block, bit) = (self.blocks.get(usize::try_from(number / 32).ok()?)?, 1 << (number % 32));
        (block.members & bit != 0).then(|| block.before + (block.members & (bit - 1)).count_ones())
    }
}
