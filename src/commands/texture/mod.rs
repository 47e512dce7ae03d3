//! Textures. `update` holds the sub-image calls, and is the place to start reading.

pub mod buffer;
pub mod compressed;
pub mod copy_image;
pub mod define;
pub mod format_query;
pub mod image_unit;
pub mod level;
pub mod mipmap;
pub mod multisample;
pub mod object;
pub mod parameter;
pub mod quick;
pub mod readback;
pub mod sampler;
pub mod sampler_types;
mod site;
pub mod target;
pub mod update;
pub mod view;
