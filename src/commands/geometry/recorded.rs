//! Arrays that go through immediate mode: one element at a time, or a whole draw into a display list.

use super::immediate;
use crate::{
    commands::{list, non_negative},
    context::{Context, Elements, Result},
    draw::{IndexType, Indices, Mode, Stream, VERTEX_VALUES, rest_of},
    gl::Enum,
};
use bytemuck::pod_read_unaligned;
use std::ops::Range;

/// `glArrayElement`.
pub fn element(gl: &mut Context, index: i32) -> Result {
    if gl.arrays.restart.in_force(IndexType::U32) == Some(index as u32) {
        return list::perform(gl, immediate::restart);
    }
    give_vertex(gl, Some(non_negative(index, "index")?))
}

/// `None` is a vertex before the start of the arrays, which reads as one past their end does.
fn give_vertex(gl: &mut Context, vertex: Option<usize>) -> Result {
    let mut values = [None; VERTEX_VALUES];
    for (slot, source) in gl.arrays.bound().enabled() {
        let stream = |elements| source.stream(elements, &gl.objects.key);
        let stream = match if source.binding.divisor == 0 { vertex } else { Some(0) } {
            Some(index) => stream(index..index + 1),
            None => Stream { bytes: &[], ..stream(0..0) },
        };
        values[slot] = Some(stream.element(0));
        if let Some(rest) = stream.rest() {
            values[rest_of(slot)] = Some(rest.element(0));
        }
    }
    let [position, attributes @ ..] = values;
    for (slot, value) in (1..).zip(attributes) {
        value.map_or(Ok(()), |value| immediate::set(gl, slot, value))?;
    }
    position.map_or(Ok(()), |position| immediate::vertex(gl, position))
}

pub(super) fn arrays(gl: &mut Context, mode: Mode, mut vertices: Range<usize>) -> Result {
    keeping_current_values(gl, |gl| {
        immediate::primitive(gl, mode.to_gl(), |gl| vertices.try_for_each(|vertex| give_vertex(gl, Some(vertex))))
    })
}

pub(super) fn elements(gl: &mut Context, mode: Mode, elements: Elements) -> Result {
    let (set, key, mut numbers) = (gl.arrays.bound(), &gl.objects.key, Vec::new());
    if set.positions().is_some_and(|positions| positions.element_count(key) > 0) {
        let Indices { bytes, kind, .. } = elements.indices(&set.elements, key);
        numbers.try_reserve_exact(bytes.len() / kind.bytes())?;
        numbers.extend(bytes.chunks_exact(kind.bytes()).map(|bytes| match kind {
            IndexType::U8 => u32::from(bytes[0]),
            IndexType::U16 => pod_read_unaligned::<u16>(bytes).into(),
            IndexType::U32 => pod_read_unaligned(bytes),
        }));
    }
    let vertex = |index: u32| (index as usize).checked_add_signed(elements.base_vertex as isize);
    keeping_current_values(gl, |gl| {
        let outcomes = numbers.split(|&index| Some(index) == elements.restart).map(|primitive| {
            let vertices = |gl: &mut Context| primitive.iter().try_for_each(|&index| give_vertex(gl, vertex(index)));
            immediate::primitive(gl, mode.to_gl(), vertices)
        });
        // The list gets all of them, even if running one now fails.
        outcomes.fold(Ok(()), Result::and)
    })
}

/// A list keeps the values that the arrays hold now. As with any array draw, the current values come out unchanged
/// (OpenGL 4.6 compatibility, section 10.4).
fn keeping_current_values(gl: &mut Context, draw: impl FnOnce(&mut Context) -> Result) -> Result {
    let saved = list::perform(gl, |gl| {
        gl.immediate.batch.current[..].clone_into(&mut gl.lists.before_array_draw);
        Ok(())
    });
    let drawn = draw(gl);
    let restored = list::perform(gl, |gl| {
        gl.immediate.batch.current.iter_mut().zip(&gl.lists.before_array_draw).for_each(|(value, &old)| *value = old);
        gl.immediate.unsettled = true;
        Ok(())
    });
    saved.and(drawn).and(restored)
}
