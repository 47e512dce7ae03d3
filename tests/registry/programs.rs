//! The programs that probes ask about.

use std::ffi::CStr;
use std::ptr::null;
use strandgl::api::exports::*;
use strandgl::gl::*;

type Sources = &'static [(u32, &'static CStr)];

/// With an output, and a uniform that is in a block if the context has those.
pub const GEOMETRIC: Sources = &[
    (
        VERTEX_SHADER,
        c"#extension GL_ARB_uniform_buffer_object : enable
        #ifdef GL_ARB_uniform_buffer_object
        uniform Block { vec4 position; };
        #else
        uniform vec4 position;
        #endif
        void main() { gl_Position = position; }",
    ),
    (GEOMETRY_SHADER, c"layout(points) in; layout(points, max_vertices = 1) out; void main() { EmitVertex(); }"),
    (FRAGMENT_SHADER, c"void main() { gl_FragDepth = 0.5; }"),
];

pub const TESSELLATED: Sources = &[
    (VERTEX_SHADER, c"void main() { gl_Position = vec4(0); }"),
    (
        TESS_CONTROL_SHADER,
        c"#extension GL_ARB_tessellation_shader : require
        layout(vertices = 1) out; void main() {}",
    ),
    (
        TESS_EVALUATION_SHADER,
        c"#extension GL_ARB_tessellation_shader : require
        layout(quads) in; void main() {}",
    ),
];

pub const COMPUTE: Sources = &[(
    COMPUTE_SHADER,
    c"#extension GL_ARB_compute_shader : require
    layout(local_size_x = 1) in; void main() {}",
)];

pub const SUBROUTINES: Sources = &[(
    VERTEX_SHADER,
    c"#extension GL_ARB_shader_subroutine : require
    subroutine vec4 Place(); subroutine uniform Place place; subroutine(Place) vec4 origin() { return vec4(0); }
    void main() { gl_Position = place(); }",
)];

/// An atomic counter, a storage block and a captured output, or those of them that the context has.
pub const RESOURCES: Sources = &[(
    VERTEX_SHADER,
    c"#extension GL_ARB_shader_atomic_counters : enable
    #extension GL_ARB_shader_storage_buffer_object : enable
    #extension GL_ARB_enhanced_layouts : enable
    #ifdef GL_ARB_shader_atomic_counters
    layout(binding = 0) uniform atomic_uint counter;
    #endif
    #ifdef GL_ARB_shader_storage_buffer_object
    buffer Block { vec4 position; };
    #endif
    #ifdef GL_ARB_enhanced_layouts
    layout(xfb_offset = 0) out vec4 captured;
    #endif
    void main() {
        gl_Position = vec4(0);
    #ifdef GL_ARB_shader_atomic_counters
        gl_Position.x += float(atomicCounter(counter));
    #endif
    #ifdef GL_ARB_shader_storage_buffer_object
        gl_Position += position;
    #endif
    #ifdef GL_ARB_enhanced_layouts
        captured = gl_Position;
    #endif
    }",
)];

/// Links those stages that the context has into a program named 1, unless an earlier try of the same probe did.
pub unsafe fn link(sources: Sources) {
    // SAFETY: the strings are terminated, and the context's version is one.
    unsafe {
        if glCreateProgram() != 1 {
            return;
        }
        let has_geometry = CStr::from_ptr(glGetString(VERSION).cast()) >= c"3.2";
        let version = if has_geometry { c"#version 150\n" } else { c"" };
        for (stage, source) in sources.iter().filter(|(stage, _)| has_geometry || *stage != GEOMETRY_SHADER) {
            let shader = glCreateShader(*stage);
            glShaderSource(shader, 2, [version.as_ptr(), source.as_ptr()].as_ptr(), null());
            glCompileShader(shader);
            glAttachShader(1, shader);
        }
        glLinkProgram(1);
    }
}
