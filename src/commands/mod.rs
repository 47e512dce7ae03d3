//! The validation and effect of each GL command, by topic. `api/table/` says which function serves which command.
//!
//! A function checks everything before it changes anything, so a refused command leaves no trace.
#![forbid(unsafe_code)]

pub mod buffer;
pub mod c_types;
pub mod debug;
pub mod fixed;
pub mod framebuffer;
pub mod geometry;
pub mod list;
pub mod pixels;
pub mod program;
pub mod query;
mod setting;
pub mod sync;
pub mod texture;

pub use list::Keep;
pub use pixels::Pixels;
pub use setting::Setting;
pub use texture::target::is_proxy;

use crate::{
    client::Address,
    context::{Context, Error, Result, error, require},
    gl::{Enum, Features, Name},
    objects::Names,
};
use std::{fmt::Display, ops::Range};

/// How a command names its object. One function serves both ways.
#[derive(Clone, Copy)]
pub enum Which {
    /// By the target that it is bound to.
    Bound(u32),
    Named(u32),
}

/// Turns a raw enum into a typed one.
#[inline]
pub fn typed<E: Enum>(value: u32, what: impl Display) -> Result<E> {
    E::from_gl(value).ok_or_else(|| unaccepted(value, what))
}

#[cold]
pub fn unaccepted(value: u32, what: impl Display) -> Error {
    error!(INVALID_ENUM, "{what} {} is not an accepted value", Name(value))
}

#[inline]
pub fn non_negative<T: TryInto<usize> + Display + Copy>(value: T, what: impl Display) -> Result<usize> {
    value.try_into().map_err(|_| error!(INVALID_VALUE, "{what} {value} is negative"))
}

/// The place of `value` among `count` enums that follow each other from `first`, like `GL_LIGHT0`.
#[inline]
pub fn numbered(value: u32, first: u32, count: usize) -> Option<usize> {
    Some(value.wrapping_sub(first) as usize).filter(|&index| index < count)
}

/// One of some units or binding points that are kept only as far as they have been set.
fn grown_to<T: Default>(points: &mut Vec<T>, index: usize) -> &mut T {
    points.resize_with(points.len().max(index + 1), T::default);
    &mut points[index]
}

/// The binding points, out of `limit`, that a command of `ARB_multi_bind` names.
fn consecutive(first: u32, count: i32, limit: usize) -> Result<Range<usize>> {
    let points = first as usize..first as usize + non_negative(count, "count")?;
    require!(points.end <= limit, INVALID_OPERATION, "first {first} + count {count} is above {limit}");
    Ok(points)
}

/// Such a command goes on after a binding that it refuses, and gives the first error.
fn change_each<T>(items: impl Iterator<Item = T>, change: impl FnMut(T) -> Result) -> Result {
    items.map(change).fold(Ok(()), Result::and)
}

/// Reads an array whose length has been checked against a small limit.
fn items_at<T: bytemuck::Pod>(address: Address, count: usize) -> Result<Vec<T>> {
    let bytes = address.bytes(0..count * size_of::<T>()).unwrap_or_default();
    require!(count == 0 || !bytes.is_empty(), INVALID_VALUE, "the pointer to its {count} values is NULL");
    Ok(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect())
}

/// The work of every `glGen*`.
fn generate<T>(names: &mut Names<T>, count: i32) -> Result<Vec<u32>> {
    Ok(names.generate(non_negative(count, "n")?)?)
}

/// Checks that binding `name` may create its object: the core profile wants it generated first.
fn check_bindable<T>(gl: &Context, names: &Names<T>, name: u32) -> Result {
    let allowed = names.is_used(name) || gl.has(Features::LEGACY);
    require!(allowed, INVALID_OPERATION, "the name {name} was never generated, which the core profile demands");
    Ok(())
}
