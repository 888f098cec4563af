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

    /// The set of these numbers, if they ascend and none is above `most`.
    pub fn of_ascending(numbers: impl Iterator<Item = u64>, most: u64) -> Option<Self> {
        let (mut blocks, mut last, mut count, mut least) = (Vec::new(), Block { members: 0, before: 0 }, 0, 0);
        for number in numbers {
            if !(least..=most).contains(&number) {
                return None;
            }
            while blocks.len() < (number / 32) as usize {
                blocks.push(std::mem::replace(&mut last, Block { members: 0, before: count }));
            }
            last.members |= 1 << (number % 32);
            (count, least) = (count + 1, number + 1);
        }
        blocks.push(last);
        Some(Self { blocks, count })
    }

    /// How many members are below `number`, if it is one.
    #[inline]
    pub fn rank(&self, number: u64) -> Option<u32> {
        let (block, bit) = (self.blocks.get(usize::try_from(number / 32).ok()?)?, 1 << (number % 32));
        (block.members & bit != 0).then(|| block.before + (block.members & (bit - 1)).count_ones())
    }
}
