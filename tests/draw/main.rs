//! The drawing pipeline by itself, with no context above it.

mod assembly;
mod filtering;
mod formats;
mod fragments;
mod geometry;
mod large;
mod lookups;
mod rasterising;
mod robustness;
mod samples;
mod shaders;
mod studio;
mod tessellation;
mod textures;
