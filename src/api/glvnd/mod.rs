//! libglvnd, the system's `libGL`, `libGLX` and `libEGL`, which hand each call to one of several vendors.
//!
//! `glx` and `egl` make strandgl such a vendor, as libglvnd's `libglxabi.h` and `libeglabi.h` specify.
//! `packaging/glvnd/vendor.c` leads libglvnd to them.

mod egl;
mod glx;
mod private;
mod vendor;
