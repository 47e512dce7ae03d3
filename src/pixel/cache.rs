//! The plans that a thread used last. They have no destructor, so they still work while the process exits.

use super::{Transfer, plan::Plan, simd};
use std::cell::RefCell;

const PLANS: usize = 6;

struct Cache {
    /// The newest first; 0 where there is no plan yet.
    keys: [u64; PLANS],
    plans: [Plan; PLANS],
}

thread_local! {
    static CACHE: RefCell<Cache> = const { RefCell::new(Cache { keys: [0; PLANS], plans: [Plan::new(0); PLANS] }) };
}

/// Runs the plan for `key`, and tells whether there was one.
#[inline]
pub fn run(src: &[u8], dst: &mut [u8], key: u64, transfer: &Transfer, count: usize) -> bool {
    CACHE.with(
        #[inline(always)]
        |cache| {
            let cache = cache.borrow();
            let slot = cache.keys.iter().position(|&known| known == key);
            slot.inspect(|&slot| cache.plans[slot].run(src, dst, transfer, count)).is_some()
        },
    )
}

/// Replaces the oldest plan.
pub fn insert(key: u64, plan: Plan) {
    // Kernels use the level found so far, and none runs before its plan has come through here.
    simd::level();
    CACHE.with_borrow_mut(|cache| {
        cache.keys.copy_within(..PLANS - 1, 1);
        cache.plans.copy_within(..PLANS - 1, 1);
        (cache.keys[0], cache.plans[0]) = (key, plan);
    });
}
