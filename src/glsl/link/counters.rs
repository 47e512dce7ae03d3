//! The atomic counters of a program, and their buffers (OpenGL 4.5, section 7.7).

use super::{
    globals::{Global, Globals},
    joined::Joined,
    leaves::Leaves,
    site::{Result, require},
};
use crate::{
    glsl::{
        block_layout::WORD_BYTES,
        code::Constant,
        messages::Short,
        reflection::{ActiveBlock, ActiveUniform, Home, Stages},
        types::Component,
        unit::Variable,
    },
    shader::{Builder, Op, Region, Value, WordAddress, limits::MAX_COUNTERS},
};

/// A counter reads as its word in its buffer, and above that its binding plus 1. Zero is no counter.
const WORD_BITS: u32 = 16;

pub fn is_counter(variable: &Variable) -> bool {
    variable.kind.component() == Some(Component::Counter)
}

/// The binding and the offset in bytes.
fn start(variable: &Variable) -> (usize, usize) {
    variable.placement.binding.zip(variable.placement.offset).expect("the checker has placed each counter")
}

pub fn values(variable: &Variable) -> Constant {
    let (binding, offset) = start(variable);
    (0..variable.kind.size())
        .map(|element| (((binding + 1) << WORD_BITS) + offset / WORD_BYTES + element) as u32)
        .collect()
}

pub fn address(b: &Builder, counter: Value) -> WordAddress<Value> {
    let index = b.int_subtract(b.apply(Op::ShiftRight, &[counter, b.constant(WORD_BITS)]), b.int(1));
    WordAddress { region: Region::Counters, index, word: b.and(counter, b.constant((1 << WORD_BITS) - 1)), offset: 0 }
}

/// Adds those of the program's `uniforms` that are counters and are mentioned to `list`, and returns their buffers.
pub fn list(
    uniforms: &Globals,
    stages: &[Joined],
    list: &mut Vec<ActiveUniform>,
    leaves: &mut Leaves,
) -> Result<Vec<ActiveBlock>> {
    let mut counters: Vec<&Global> = uniforms.all.iter().filter(|global| is_counter(&global.variable)).collect();
    counters.sort_by_key(|global| start(&global.variable));
    let (mut buffers, mut free, mut counts) = (Vec::<ActiveBlock>::new(), (0, 0), vec![0; stages.len()]);
    for Global { variable, site } in counters {
        let (name, (binding, offset)) = (Short(&variable.name), start(variable));
        require!((binding, offset) >= free, site, "`{name}` overlaps another atomic counter");
        free = (binding, offset + variable.kind.size() * WORD_BYTES);
        let mut users = Stages::default();
        for (joined, count) in stages.iter().zip(&mut counts) {
            if joined
                .globals
                .find(&variable.name)
                .is_some_and(|own| own.variable.usage.is_mentioned && is_counter(&own.variable))
            {
                (users, *count) = (users.with(joined.stage), *count + variable.kind.size());
                require!(
                    *count <= MAX_COUNTERS,
                    site,
                    "with `{name}`, the atomic counters pass the limit of {MAX_COUNTERS}"
                );
            }
        }
        if users.is_empty() {
            continue;
        }
        if buffers.last().is_none_or(|last| last.binding != binding) {
            buffers.push(ActiveBlock { name: String::new(), binding, bytes: 0, members: Vec::new(), stages: users });
        }
        let (buffer, first) = (buffers.len() - 1, list.len());
        leaves.visit(variable.name.to_string(), &variable.kind, *site, &mut |leaf, word| {
            list.push(ActiveUniform {
                leaf,
                home: Home::Counter { buffer, offset: offset + word * WORD_BYTES },
                stages: users,
            });
        })?;
        let buffer = &mut buffers[buffer];
        (buffer.bytes, buffer.stages) = (free.1, buffer.stages.union(users));
        buffer.members.extend(first..list.len());
    }
    Ok(buffers)
}
