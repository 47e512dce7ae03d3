//! Selection and feedback: where primitives go when they are not drawn.

use crate::{
    client::Address,
    draw::{Primitive, WindowVertex},
    gl, gl_enum,
};
use std::mem;

pub const MAX_NAME_STACK_DEPTH: usize = 128;

gl_enum! {
    #[derive(Default)]
    pub enum RenderMode { #[default] Render = RENDER, Select = SELECT, Feedback = FEEDBACK }
}

gl_enum! {
    #[derive(Default)]
    pub enum Detail {
        #[default]
        Xy = _2D,
        Xyz = _3D,
        Colour = _3D_COLOR,
        Texture = _3D_COLOR_TEXTURE,
        Homogeneous = _4D_COLOR_TEXTURE,
    }
}

/// A buffer of 32-bit words in the program's memory.
#[derive(Default)]
pub struct Output {
    pub address: Address,
    pub capacity: usize,
    pub given: bool,
    /// Goes on counting past the capacity.
    used: usize,
}

impl Output {
    pub fn new(address: Address, capacity: usize) -> Self {
        Self { address, capacity, given: true, used: 0 }
    }

    fn put(&mut self, word: u32) {
        if self.used < self.capacity
            && let Some(bytes) = self.address.bytes_mut(4 * self.used..4 * self.used + 4)
        {
            bytes.copy_from_slice(&word.to_ne_bytes());
        }
        self.used += 1;
    }

    /// Starts again from the beginning. Returns the number of words written, or `None` if they overflowed.
    fn rewind(&mut self) -> Option<usize> {
        Some(mem::take(&mut self.used)).filter(|&used| used <= self.capacity)
    }
}

#[derive(Default)]
pub struct Feedback {
    pub mode: RenderMode,
    pub values: Output,
    pub detail: Detail,
    pub selection: Output,
    pub names: Vec<u32>,
    /// The least and greatest depth of the hits since the name stack last changed.
    hit: Option<[f32; 2]>,
    hit_records: usize,
}

impl Feedback {
    pub fn primitive(&mut self, primitive: Primitive) {
        let (token, vertices) = match primitive {
            Primitive::Point(vertex) => (gl::POINT_TOKEN, std::slice::from_ref(vertex)),
            Primitive::Line { ends, reset } => (if reset { gl::LINE_RESET_TOKEN } else { gl::LINE_TOKEN }, &ends[..]),
            Primitive::Polygon(vertices) => (gl::POLYGON_TOKEN, vertices),
        };
        match self.mode {
            RenderMode::Select => vertices.iter().for_each(|vertex| self.hit(vertex.position.z)),
            _ => self.record(token, vertices),
        }
    }

    pub fn hit(&mut self, depth: f32) {
        self.hit = Some(self.hit.map_or([depth; 2], |[least, greatest]| [least.min(depth), greatest.max(depth)]));
    }

    /// Writes a token and its vertices, in feedback mode.
    pub fn record(&mut self, token: u32, vertices: &[WindowVertex]) {
        self.put(&[token as f32]);
        if token == gl::POLYGON_TOKEN {
            self.put(&[vertices.len() as f32]);
        }
        let (position, colour, texture) = match self.detail {
            Detail::Xy => (2, 0, 0),
            Detail::Xyz => (3, 0, 0),
            Detail::Colour => (3, 4, 0),
            Detail::Texture => (3, 4, 4),
            Detail::Homogeneous => (4, 4, 4),
        };
        for vertex in vertices {
            self.put(&vertex.position.as_ref()[..position]);
            self.put(&vertex.colour.as_ref()[..colour]);
            self.put(&vertex.texture[0].as_ref()[..texture]);
        }
    }

    pub fn put(&mut self, values: &[f32]) {
        if self.mode == RenderMode::Feedback {
            values.iter().for_each(|value| self.values.put(value.to_bits()));
        }
    }

    /// Writes a hit record if anything was hit under the present names.
    pub fn close_hit(&mut self) {
        if let Some(depths) = self.hit.take() {
            let depths = depths.map(|depth| (f64::from(depth) * f64::from(u32::MAX)).round() as u32);
            let words = [self.names.len() as u32].into_iter().chain(depths).chain(self.names.iter().copied());
            words.for_each(|word| self.selection.put(word));
            self.hit_records += 1;
        }
    }

    /// Changes the mode, and returns what `glRenderMode` does.
    pub fn switch(&mut self, mode: RenderMode) -> i32 {
        let count = match mem::replace(&mut self.mode, mode) {
            RenderMode::Render => Some(0),
            RenderMode::Feedback => self.values.rewind(),
            RenderMode::Select => {
                self.close_hit();
                self.names.clear();
                self.selection.rewind().and(Some(mem::take(&mut self.hit_records)))
            }
        };
        count.map_or(-1, |count| count as i32)
    }
}
