//! The viewports, each with its depth range and its scissor, and the conventions of clip coordinates.

use crate::{
    client::Address,
    commands::{c_types::clamped_depth, items_at, list, non_negative, typed},
    context::{Context, Result, require},
    draw::state::{MAX_VIEWPORT_SIZE, MAX_VIEWPORTS, Rectangle, VIEWPORT_BOUNDS},
};
use glam::Vec2;
use std::{fmt::Display, ops::Range};

pub fn checked_index(index: u32) -> Result<usize> {
    const LAST: usize = MAX_VIEWPORTS - 1;
    require!(index as usize <= LAST, INVALID_VALUE, "index {index} is past the last viewport ({LAST})");
    Ok(index as usize)
}

/// A command without an index sets them all.
fn chosen(index: Option<u32>) -> Result<Range<usize>> {
    index.map_or(Ok(0..MAX_VIEWPORTS), |index| checked_index(index).map(|index| index..index + 1))
}

fn check_size<T: Copy + Default + Display + PartialOrd>([.., width, height]: [T; 4]) -> Result {
    let is_negative = width < T::default() || height < T::default();
    require!(!is_negative, INVALID_VALUE, "the size {width} by {height} is negative");
    Ok(())
}

pub fn set(gl: &mut Context, index: Option<u32>, rectangle: [f32; 4]) -> Result {
    let chosen = check_size(rectangle).and(chosen(index))?;
    let [x, y, width, height] = rectangle.map(|value| if value.is_nan() { 0.0 } else { value });
    let [least, greatest] = VIEWPORT_BOUNDS.map(Vec2::splat);
    let corner = Vec2::new(x, y).clamp(least, greatest);
    let size = Vec2::new(width, height).min(Vec2::splat(MAX_VIEWPORT_SIZE as f32));
    // A program that has seen its window change says so with a new viewport.
    let old = gl.state.viewports[chosen.start];
    if (corner, size) != (old.corner, old.size) && gl.framebuffers.draw_name == 0 {
        gl.follow_window();
    }
    gl.state.viewports[chosen].iter_mut().for_each(|viewport| (viewport.corner, viewport.size) = (corner, size));
    Ok(())
}

pub fn set_depth_range(gl: &mut Context, index: Option<u32>, range: [f64; 2]) -> Result {
    let range = range.map(clamped_depth);
    gl.state.viewports[chosen(index)?].iter_mut().for_each(|viewport| viewport.depth_range = range);
    Ok(())
}

pub fn set_scissor(gl: &mut Context, index: Option<u32>, rectangle: [i32; 4]) -> Result {
    let (chosen, [x, y, width, height]) = (check_size(rectangle).and(chosen(index))?, rectangle);
    gl.state.scissors[chosen].iter_mut().for_each(|scissor| scissor.rectangle = Rectangle { x, y, width, height });
    Ok(())
}

pub fn set_many(gl: &mut Context, first: u32, count: i32, values: Address) -> Result {
    set_each(gl, first, read(first, count, values, check_size), set)
}

pub fn set_depth_ranges(gl: &mut Context, first: u32, count: i32, values: Address) -> Result {
    set_each(gl, first, read(first, count, values, |_| Ok(())), set_depth_range)
}

pub fn set_scissors(gl: &mut Context, first: u32, count: i32, values: Address) -> Result {
    set_each(gl, first, read(first, count, values, check_size), set_scissor)
}

/// One value for each of some consecutive viewports, if all pass `check`.
fn read<T: bytemuck::Pod>(first: u32, count: i32, values: Address, check: fn(T) -> Result) -> Result<Vec<T>> {
    let count = non_negative(count, "count")?;
    let fits = first as usize + count <= MAX_VIEWPORTS;
    require!(fits, INVALID_VALUE, "first {first} + count {count} is above {MAX_VIEWPORTS}");
    let values = items_at(values, count)?;
    values.iter().copied().try_for_each(check).and(Ok(values))
}

fn set_each<T: Copy + Send + Sync + 'static>(
    gl: &mut Context,
    first: u32,
    values: Result<Vec<T>>,
    set: fn(&mut Context, Option<u32>, T) -> Result,
) -> Result {
    list::perform(gl, move |gl| {
        values.clone()?.into_iter().zip(first..).try_for_each(|(value, index)| set(gl, Some(index), value))
    })
}

pub fn clip_control(gl: &mut Context, origin: u32, depth: u32) -> Result {
    let transform = &mut gl.state.transform;
    (transform.clip_origin, transform.clip_depth) = (typed(origin, "origin")?, typed(depth, "depth")?);
    Ok(())
}
