//! Tests of `strandgl::pixel`. Most compare every vector level with a slow model that shares no code with it.

mod addressing;
mod bptc_and_etc;
mod compression;
mod conversions;
mod formats;
mod image_units;
mod imaging;
mod model;
mod numbers;
mod samples;
