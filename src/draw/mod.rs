//! Vertices, clipping, rasterising, sampling and fragments.
