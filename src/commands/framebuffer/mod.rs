//! Framebuffers and renderbuffers, and the commands that fill or copy whole buffers.

pub mod accum;
pub mod attachment;
pub mod blit;
pub mod clear;
pub mod object;
pub mod renderbuffer;
pub mod select;
mod stretch;

use crate::{
    commands::{Which, c_types::Values, unaccepted},
    context::{Context, Result, feedback::RenderMode, require},
    gl::{self, Features},
    objects::{Framebuffer, SAMPLE_POSITIONS},
};

/// Whether clears and accumulation have their effect.
fn is_rendering(gl: &Context) -> bool {
    gl.feedback.mode == RenderMode::Render && !gl.condition_fails && !gl.state.rasteriser_discard
}

/// `glGetMultisamplefv`.
pub fn sample_position(gl: &mut Context, name: u32, index: u32) -> Result<Values> {
    if name != gl::SAMPLE_POSITION {
        return Err(unaccepted(name, "pname"));
    }
    let samples = gl.framebuffers.draw().samples(&gl.objects.key);
    require!((index as usize) < samples, INVALID_VALUE, "index {index} is not below GL_SAMPLES ({samples})");
    Ok(Values::of(SAMPLE_POSITIONS[index as usize]))
}

/// A framebuffer that exists. `read` picks the half of framebuffer 0.
#[derive(Clone, Copy)]
pub struct Chosen {
    pub name: u32,
    read: bool,
}

impl Chosen {
    pub fn new(gl: &Context, which: Which) -> Result<Self> {
        let (framebuffers, separate) =
            (&gl.framebuffers, gl.has(Features::EXT_FRAMEBUFFER_BLIT) || gl.has(Features::ARB_FRAMEBUFFER_OBJECT));
        match which {
            Which::Bound(gl::FRAMEBUFFER) => Ok(Self { name: framebuffers.draw_name, read: false }),
            Which::Bound(gl::DRAW_FRAMEBUFFER) if separate => Self::new(gl, Which::Bound(gl::FRAMEBUFFER)),
            Which::Bound(gl::READ_FRAMEBUFFER) if separate => Ok(Self { name: framebuffers.read_name, read: true }),
            Which::Bound(target) => Err(unaccepted(target, "target")),
            Which::Named(name) => {
                let exists = name == 0 || framebuffers.named.get(name).is_some();
                require!(exists, INVALID_OPERATION, "{name} is not the name of an existing framebuffer");
                Ok(Self { name, read: false })
            }
        }
    }

    /// By name or, with `None`, the one bound for drawing or reading.
    pub fn for_use(gl: &Context, name: Option<u32>, read: bool) -> Result<Self> {
        let bound = if read { gl.framebuffers.read_name } else { gl.framebuffers.draw_name };
        Ok(Self { read, ..Self::new(gl, Which::Named(name.unwrap_or(bound)))? })
    }

    pub fn get(self, framebuffers: &crate::context::bindings::Framebuffers) -> &Framebuffer {
        let window = if self.read { &framebuffers.window_read } else { &framebuffers.window_draw };
        framebuffers.named.get(self.name).map_or(window, |named| named)
    }

    /// Finishes drawing first, since a change may take away what the scene is meant for.
    pub fn change(self, gl: &mut Context) -> &mut Framebuffer {
        gl.finish_drawing();
        let framebuffers = &mut gl.framebuffers;
        let window = if self.read { &mut framebuffers.window_read } else { &mut framebuffers.window_draw };
        framebuffers.named.get_mut(self.name).map_or(window, |named| named)
    }
}
