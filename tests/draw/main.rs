//! The drawing pipeline by itself, with no context above it.

mod fragments;
mod geometry;
mod lookups;
mod rasterising;
mod robustness;
mod shaders;
mod studio;
mod textures;
