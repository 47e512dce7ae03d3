//! The alpha test (OpenGL 1.5, section 4.1.4).

use super::queue::Queue;
use crate::draw::lanes::*;
use crate::draw::scene::AlphaTest;
use crate::shader::Register;

vectorised!(
    pub fn test<S: Simd>(simd: S, test: &AlphaTest, alpha: &Register, queue: &mut Queue) {
        let reference = test.round(splat(simd, test.reference));
        for (index, block) in queue.blocks[..queue.len].iter_mut().enumerate() {
            block.live &= compare(test.function, test.round(alpha.get(simd, index)), reference).to_bitmask() as u8;
        }
    }
);

impl AlphaTest {
    #[inline(always)]
    fn round<S: Simd>(&self, alpha: Floats<S>) -> Floats<S> {
        match self.steps {
            Some(steps) => (saturate(alpha) * steps + 0.5).floor(),
            None if self.clamps => saturate(alpha),
            None => alpha,
        }
    }
}
