//! The drawing pipeline by itself, with no context above it.

mod fragments;
mod geometry;
mod rasterising;
mod robustness;
mod studio;
mod textures;
