//! Vertices given one call at a time, collected into streams so that they can be drawn in batches.

use crate::{
    draw::{
        Attributes, INITIAL_ATTRIBUTES, MaterialChange, Mode, Run, Stream, VERTEX_VALUES, Vertices, attribute,
        state::Material,
    },
    objects::OutOfMemory,
};
use glam::Vec4;

/// Some of the values of a vertex.
#[derive(Clone, Copy, Default)]
pub struct ValueSet(u64);

impl ValueSet {
    #[inline]
    pub fn has(self, slot: usize) -> bool {
        self.0 >> slot & 1 != 0
    }

    #[inline]
    pub fn with(self, slot: usize) -> Self {
        Self(self.0 | 1 << slot)
    }

    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let lowest = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(lowest)
        })
    }
}

/// Any number of `glBegin`/`glEnd` pairs. Only the attributes that differ between vertices have streams.
#[derive(Clone)]
pub struct Batch {
    pub streams: [Vec<Vec4>; VERTEX_VALUES],
    /// The attributes, besides the position, that have a stream.
    pub varying: ValueSet,
    pub current: Attributes,
    pub runs: Vec<Run>,
    pub material_changes: Vec<MaterialChange>,
}

impl Default for Batch {
    fn default() -> Self {
        let (varying, runs, material_changes) = Default::default();
        Self { streams: [const { Vec::new() }; _], varying, current: INITIAL_ATTRIBUTES, runs, material_changes }
    }
}

impl Batch {
    /// The most vertices between one `glBegin` and its `glEnd`.
    pub const MAX_VERTICES: usize = 1 << 26;

    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.streams[attribute::POSITION].len()
    }

    #[inline]
    pub fn set(&mut self, slot: usize, value: Vec4) -> Result<(), OutOfMemory> {
        if !self.varying.has(slot) && self.vertex_count() > 0 && !same_bits(value, self.current[slot]) {
            self.start_stream(slot)?;
        }
        self.current[slot] = value;
        Ok(())
    }

    /// Gives an attribute a stream, in which all vertices so far have its current value.
    pub fn start_stream(&mut self, slot: usize) -> Result<(), OutOfMemory> {
        let (count, capacity) = (self.vertex_count(), self.streams[attribute::POSITION].capacity());
        self.streams[slot].try_reserve_exact(capacity)?;
        self.streams[slot].resize(count, self.current[slot]);
        self.varying = self.varying.with(slot);
        Ok(())
    }

    #[inline]
    pub fn push(&mut self, position: Vec4) -> Result<(), OutOfMemory> {
        if self.vertex_count() == self.streams[attribute::POSITION].capacity() {
            self.grow()?;
        }
        self.streams[attribute::POSITION].push(position);
        self.varying.iter().for_each(|slot| self.streams[slot].push(self.current[slot]));
        Ok(())
    }

    /// Grows the positions last, so that every stream has room whenever they do.
    #[cold]
    fn grow(&mut self) -> Result<(), OutOfMemory> {
        let count = self.vertex_count();
        if count >= Self::MAX_VERTICES {
            return Err(OutOfMemory);
        }
        let mut slots = self.varying.iter().chain([attribute::POSITION]);
        Ok(slots.try_for_each(|slot| self.streams[slot].try_reserve_exact(count.max(16)))?)
    }

    /// Sets the materials of the vertices to come.
    pub fn change_materials(&mut self, materials: [Material; 2]) -> Result<(), OutOfMemory> {
        let vertex = self.vertex_count();
        self.material_changes.try_reserve(1)?;
        self.material_changes.pop_if(|last| last.vertex == vertex);
        self.material_changes.push(MaterialChange { vertex, materials });
        Ok(())
    }

    /// Ends a primitive that began at vertex `first`.
    pub fn close(&mut self, mode: Mode, first: usize) -> Result<(), OutOfMemory> {
        let count = self.vertex_count() - first;
        if count > 0 {
            self.runs.try_reserve(1)?;
            self.runs.push(Run { mode, first, count });
        }
        Ok(())
    }

    /// Gives `vertices` the batch's streams and materials. They are too large to be returned at each draw.
    #[inline]
    pub fn describe<'a>(&'a self, vertices: &mut Vertices<'a>) {
        for slot in self.varying.with(attribute::POSITION).iter() {
            vertices.streams[slot] = Some(Stream::of_vectors(&self.streams[slot]));
        }
        // One that comes after the last vertex would only make them all slower to light.
        let within = self.material_changes.partition_point(|change| change.vertex < self.vertex_count());
        vertices.material_changes = &self.material_changes[..within];
    }

    /// Forgets the vertices and keeps the current values.
    pub fn clear(&mut self) {
        self.varying.with(attribute::POSITION).iter().for_each(|slot| self.streams[slot].clear());
        self.varying = ValueSet::default();
        self.runs.clear();
        self.material_changes.clear();
    }
}

/// Compares without floating-point instructions, which could trap in the host's floating-point mode.
#[inline]
fn same_bits(a: Vec4, b: Vec4) -> bool {
    bytemuck::cast::<Vec4, u128>(a) == bytemuck::cast(b)
}

/// Immediate mode. Vertices wait here until a command needs their effect, so that many small primitives become one
/// draw.
#[derive(Default)]
pub struct Immediate {
    pub batch: Batch,
    /// The mode and first vertex of the primitive between `glBegin` and `glEnd`.
    pub open: Option<(Mode, usize)>,
    /// Whether that primitive goes to a vertex shader.
    pub has_vertex_shader: bool,
    /// What `glMaterial` has set within it if so, which holds from `glEnd` on (OpenGL 2.1, section 2.14.2).
    pub materials_after_end: Option<[Material; 2]>,
    /// Whether anything happened since `Context::settle_vertices`.
    pub unsettled: bool,
}
