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
    /// The set of these numbers, which are below `limit` and in any order.
    pub fn of(numbers: impl Iterator<Item = u32>, limit: usize) -> Self {
        let (mut blocks, mut count) = (vec![Block { members: 0, before: 0 }; limit.div_ceil(32)], 0);
        numbers.for_each(|number| blocks[number as usize / 32].members |= 1 << (number % 32));
        for block in &mut blocks {
            block.before = count;
            count += block.members.count_ones();
        }
        Self { blocks, count }
    }

    pub fn len(&self) -> usize {
        self.count as usize
    }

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
