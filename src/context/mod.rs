//! A context's state, its version rules, errors and debug output, and share groups.
#![deny(unsafe_code)]

pub mod arrays;
pub mod attributes;
pub mod bindings;
pub mod buffers;
mod config;
mod current;
pub mod debug;
mod drawing;
mod error;
pub mod evaluators;
pub mod feedback;
pub mod fixed;
mod group;
mod inputs;
pub mod lists;
mod pending;
pub mod prepared;
mod program;
pub mod queries;
mod rule;
mod sampling;
mod session;
mod surfaces;
mod target;
mod thread_exit;
mod thread_slot;
pub mod transform_feedback;
pub mod vertices;

pub use config::Config;
pub use current::*;
pub use drawing::{Elements, Geometry, Instances};
pub use error::{Error, Result};
pub(crate) use error::{error, refuse, require};
pub(crate) use inputs::inputs;
pub use program::Work;
pub use rule::{Call, Kind, Rule};
pub use target::spare_scene;

use crate::{
    draw::{self, Renderer, state::Clamp},
    gl::{self, Command, Features},
    objects::{Buffer, BufferRange, Handle, Key, Names, Programs, Renderbuffer, Sampler, Texture},
    pixel::{Layout, PixelStore, Transfer},
};
use std::sync::Arc;

/// What the contexts of a share group have in common.
#[derive(Default)]
pub struct Objects {
    pub key: Key,
    pub textures: Names<Handle<Texture>>,
    pub buffers: Names<Handle<Buffer>>,
    pub renderbuffers: Names<Handle<Renderbuffer>>,
    pub samplers: Names<Handle<Sampler>>,
    pub programs: Programs,
    pub lists: Names<Arc<lists::List>>,
    /// A fence is signalled from the start, so its label is all that it holds.
    pub syncs: Names<Vec<u8>>,
}

pub struct Context {
    pub config: Config,
    pub features: Features,
    pub call: Call,
    pub debug: debug::Debug,
    /// The share group's objects while its lock is held, which is during all commands but those for vertices.
    pub objects: Box<Objects>,

    pub textures: bindings::Textures,
    pub buffers: buffers::Buffers,
    /// By binding point, as far as they have been set.
    pub uniform_buffers: Vec<BufferRange>,
    pub transform_feedback: transform_feedback::TransformFeedback,
    pub framebuffers: bindings::Framebuffers,
    pub program: program::ProgramInUse,
    pub pack: PixelStore,
    pub unpack: PixelStore,
    pub transfer: Transfer,
    /// A format and a type that this context accepts for texels, and their layout: those of the last quick upload.
    pub last_upload: (u32, u32, &'static Layout),

    pub state: draw::State,
    pub fixed: fixed::Fixed,
    pub immediate: vertices::Immediate,
    pub arrays: arrays::Arrays,
    pub evaluators: evaluators::Evaluators,
    pub feedback: feedback::Feedback,
    pub queries: queries::Queries,
    /// Whether conditional rendering is on, and holds drawing back.
    pub condition_fails: bool,
    pub lists: lists::Lists,
    pub stacks: attributes::Stacks,
    pub imaging_proxies: fixed::ImagingProxies,

    pub renderer: Renderer,
    pending: pending::Pending,
}

impl Context {
    fn new(config: Config, key: &Key) -> Self {
        let features = config.features();
        Self {
            config,
            features,
            call: Rule::always(Command::at(0)).call,
            debug: debug::Debug::new(config.debug),
            objects: Box::default(),
            textures: bindings::Textures::new(features, key),
            buffers: Default::default(),
            uniform_buffers: Vec::new(),
            transform_feedback: Default::default(),
            framebuffers: Default::default(),
            program: Default::default(),
            pack: Default::default(),
            unpack: Default::default(),
            transfer: Default::default(),
            last_upload: (gl::RGBA, gl::UNSIGNED_BYTE, Layout::RGBA_U8),
            state: initial_state(features),
            fixed: Default::default(),
            immediate: Default::default(),
            arrays: Default::default(),
            evaluators: Default::default(),
            feedback: Default::default(),
            queries: Default::default(),
            condition_fails: false,
            lists: Default::default(),
            stacks: Default::default(),
            imaging_proxies: Default::default(),
            renderer: Default::default(),
            pending: Default::default(),
        }
    }
}

fn initial_state(features: Features) -> draw::State {
    let mut state = draw::State::default();
    // The core profile has no switches for these, and acts as if they were set so.
    if !features.has(Features::LEGACY) {
        (state.lighting.clamp, state.colour.clamp, state.point.sprite) = (Clamp::Never, Clamp::Never, true);
    }
    state
}
