//! Textures. `update` holds the sub-image calls, and is the place to start reading.

pub mod compressed;
pub mod copy_image;
pub mod define;
pub mod mipmap;
pub mod object;
pub mod parameter;
pub mod quick;
pub mod readback;
mod site;
pub mod target;
pub mod update;
