//! Seeded choices, for the build script and the tests alike.

/// A linear congruential generator.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    /// One of the alternatives, which ` ¦ ` separates.
    pub fn choose<'a>(&mut self, alternatives: &'a str) -> &'a str {
        let all: Vec<_> = alternatives.split('¦').map(str::trim).collect();
        all[self.below(all.len())]
    }
}
