//! Pixels as bytes: what formats mean, where a client's pixels lie, and the one converter between any two layouts.
//!
//! Nothing here knows a context. A [`Conversion`] copies when nothing changes; otherwise it runs a `Plan`, a short
//! list of vector kernels, over blocks that fit the first-level cache.
#![deny(unsafe_code)]

mod cache;
mod compression;
mod conversion;
mod convolution;
mod external;
mod form;
pub mod imaging;
mod internal;
mod kernel;
mod layout;
mod number;
mod palette;
mod plan;
mod planner;
mod ramp;
mod resolve;
#[allow(unsafe_code)]
pub mod simd;
mod span;
mod store;
mod transfer;

pub use compression::{Component, Compression, Patch};
pub use conversion::{Conversion, Options, Part, Side};
pub use external::LayoutError;
pub use imaging::Imaging;
pub use internal::InternalFormat;
pub use kernel::copy::copy_bytes;
pub use layout::{Channel, Class, Field, Kind, Layout, Number};
pub use number::{float_to_half, half_to_float, saturate};
pub use resolve::resolve;
pub use span::*;
pub use store::{Addressing, PixelStore};
pub use transfer::{PixelMap, PixelMaps, ScaleBias, Transfer};

/// Red, green, blue and alpha.
pub type Rgba = [f32; 4];
