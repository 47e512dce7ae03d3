//! Every place where a command takes an enum. A probe is a call that is valid if its one open argument is.

use super::programs::{COMPUTE, GEOMETRIC, RESOURCES, SUBROUTINES, TESSELLATED, link};
use std::ffi::c_void;
use std::ptr::{null, null_mut};
use strandgl::api::exports::*;
use strandgl::gl::*;

pub type Probe = unsafe fn(u32);

/// Each row is a call with `$value` in it, and any calls that prepare for it. Errors of those do not count.
macro_rules! probes {
    (|$value:ident| $($call:expr $(=> after $($before:expr),+)?;)+) => {
        // SAFETY: every pointer is null or `memory()`.
        &[$(|$value| unsafe { $($($before;)+ glGetError();)? $call; }),+]
    };
}

/// Zeros that are enough for any query's answer and any probe's pixels.
fn memory<T>() -> *mut T {
    thread_local!(static MEMORY: std::cell::Cell<[u64; 256]> = const { std::cell::Cell::new([0; 256]) });
    MEMORY.set([0; 256]);
    MEMORY.with(|memory| memory.as_ptr().cast())
}

fn pixels() -> *mut c_void {
    memory()
}

unsafe fn buffer() {
    // SAFETY: there is no data to read.
    unsafe {
        glBindBuffer(ARRAY_BUFFER, 1);
        glBufferData(ARRAY_BUFFER, 16, null(), STATIC_DRAW);
    }
}

/// A framebuffer object with a texture for its colour, and a bound renderbuffer.
unsafe fn framebuffer() {
    // SAFETY: there are no pixels to read.
    unsafe {
        glBindTexture(TEXTURE_2D, 1);
        glTexImage2D(TEXTURE_2D, 0, RGBA as i32, 1, 1, 0, RGBA, UNSIGNED_BYTE, null());
        glBindRenderbuffer(RENDERBUFFER, 1);
        glBindFramebuffer(FRAMEBUFFER, 1);
        glBindRenderbufferEXT(RENDERBUFFER, 1);
        glBindFramebufferEXT(FRAMEBUFFER, 1);
        glFramebufferTexture2D(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, 1, 0);
    }
}

/// A shader named 1 and a program named 2.
unsafe fn shader_and_program() {
    // SAFETY: neither takes a pointer.
    unsafe {
        glCreateShader(VERTEX_SHADER);
        glCreateProgram();
    }
}

unsafe fn multisampled_framebuffer() {
    // SAFETY: none of these takes a pointer.
    unsafe {
        framebuffer();
        glRenderbufferStorageMultisample(RENDERBUFFER, 4, RGBA8, 1, 1);
        glFramebufferRenderbuffer(FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, 1);
    }
}

/// One object of each kind that can have a label, named 1, and a program named 2.
unsafe fn objects() {
    // SAFETY: each call writes one name.
    unsafe {
        buffer();
        framebuffer();
        shader_and_program();
        glNewList(1, COMPILE);
        glEndList();
        glBeginQuery(SAMPLES_PASSED, 1);
        glEndQuery(SAMPLES_PASSED);
        glGenVertexArrays(1, memory());
        glBindVertexArray(1);
        glGenSamplers(1, memory());
        glGenProgramPipelines(1, memory());
        glBindProgramPipeline(1);
        glGenTransformFeedbacks(1, memory());
        glBindTransformFeedback(TRANSFORM_FEEDBACK, 1);
    }
}

unsafe fn image(internal_format: u32, format: u32, ty: u32) {
    // SAFETY: there are no pixels to read.
    unsafe { glTexImage2D(TEXTURE_2D, 0, internal_format as i32, 1, 1, 0, format, ty, null()) }
}

/// Asks about the first resource of an interface of program 1.
unsafe fn property(interface: u32, property: u32) {
    // SAFETY: it reads one property and writes one value.
    unsafe { glGetProgramResourceiv(1, interface, 0, 1, &property, 1, null_mut(), memory()) }
}

pub const BIT_PROBES: &[Probe] = probes! { |bit|
    glClear(bit);
    glMemoryBarrier(bit);
    glUseProgramStages(1, bit, 0) => after objects();
    glClientWaitSync(glFenceSync(SYNC_GPU_COMMANDS_COMPLETE, 0), bit, 0);
    glMapBufferRange(ARRAY_BUFFER, 0, 4, bit | MAP_WRITE_BIT) => after buffer();
    glBufferStorage(ARRAY_BUFFER, 4, null(), bit | MAP_WRITE_BIT | MAP_PERSISTENT_BIT) => after buffer();
};

pub const PROBES: &[Probe] = probes! { |e|
    // Queries
    glGetDoublev(e, memory());
    glIsEnabled(e);
    glGetIntegeri_v(e, 0, memory());
    glGetString(e);
    glGetPointerv(e, memory());
    glGetTexParameterfv(TEXTURE_2D, e, memory());
    glGetTexLevelParameterfv(TEXTURE_2D, 0, e, memory());
    glGetTexLevelParameterfv(e, 0, TEXTURE_WIDTH, memory());
    glGetTexEnvfv(TEXTURE_ENV, e, memory());
    glGetTexEnvfv(e, TEXTURE_ENV_MODE, memory());
    glGetTexEnvfv(e, TEXTURE_LOD_BIAS, memory());
    glGetTexEnvfv(TEXTURE_FILTER_CONTROL, e, memory());
    glGetTexEnvfv(POINT_SPRITE, e, memory());
    glGetTexGenfv(e, TEXTURE_GEN_MODE, memory());
    glGetTexGenfv(S, e, memory());
    glGetLightfv(LIGHT0, e, memory());
    glMaterialfv(FRONT, e, memory());
    glGetMapfv(MAP1_VERTEX_3, e, memory());
    glGetPixelMapfv(e, memory());

    // Vertices and lists
    (glBegin(e), glEnd());
    (glNewList(1, e), glEndList());
    glDrawArrays(e, 0, 0) => after link(TESSELLATED), glUseProgram(1);
    glCallLists(1, e, pixels());
    glColorPointer(4, e, 0, null());
    glColorPointer(e as i32, UNSIGNED_BYTE, 0, null());
    glInterleavedArrays(e, 0, null());
    glClientActiveTexture(e);
    glMatrixMode(e);
    glShadeModel(e);
    glVertexAttribPointer(1, 3, e, 0, 0, null());
    glVertexAttribPointer(1, 4, e, 0, 0, null());
    glClipControl(e, ZERO_TO_ONE);
    glClipControl(LOWER_LEFT, e);
    glPatchParameteri(e, 3);
    glPatchParameterfv(e, memory());
    glBindTransformFeedback(e, 0);
    glProvokingVertex(e);
    glLightModeli(LIGHT_MODEL_COLOR_CONTROL, e as i32);
    glTexGeni(S, TEXTURE_GEN_MODE, e as i32);
    glFeedbackBuffer(1, e, memory());
    glRenderMode(e) => after glFeedbackBuffer(1, _2D, memory()), glSelectBuffer(1, memory());

    // Rasterising and fragments
    glFrontFace(e);
    glCullFace(e);
    glPolygonMode(FRONT_AND_BACK, e);
    glHint(FOG_HINT, e);
    glFogi(FOG_MODE, e as i32);
    glFogi(FOG_COORD_SRC, e as i32);
    glPointParameteri(POINT_SPRITE_COORD_ORIGIN, e as i32);
    glTexEnvi(TEXTURE_ENV, TEXTURE_ENV_MODE, e as i32);
    glTexEnvi(TEXTURE_ENV, COMBINE_RGB, e as i32);
    glTexEnvi(TEXTURE_ENV, SRC0_RGB, e as i32);
    glDepthFunc(e);
    glStencilOp(e, KEEP, KEEP);
    glBlendFunc(e, ONE);
    glBlendFunc(ONE, e);
    glBlendEquation(e);
    glLogicOp(e);
    glAccum(e, 0.0);
    glDrawBuffer(e);
    glCopyPixels(0, 0, 1, 1, e);
    glClampColor(CLAMP_READ_COLOR, e);
    glGetMultisamplefv(e, 0, memory()) => after multisampled_framebuffer();

    // Textures and pixels
    glTexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, e as i32);
    glTexParameteri(TEXTURE_2D, TEXTURE_WRAP_S, e as i32);
    glTexParameteri(TEXTURE_2D, TEXTURE_COMPARE_MODE, e as i32);
    glTexParameteri(TEXTURE_2D, DEPTH_TEXTURE_MODE, e as i32);
    glTexParameteri(TEXTURE_2D, TEXTURE_SRGB_DECODE_EXT, e as i32);
    image(e, RGBA, UNSIGNED_BYTE);
    image(e, RGBA_INTEGER, UNSIGNED_BYTE);
    image(e, DEPTH_COMPONENT, FLOAT);
    image(e, DEPTH_STENCIL, UNSIGNED_INT_24_8);
    image(e, STENCIL_INDEX, UNSIGNED_BYTE);
    image(RGBA8UI, e, UNSIGNED_BYTE);
    glCompressedTexImage2D(TEXTURE_2D, 0, e, 1, 1, 0, 16, pixels());
    glCompressedTexImage2D(TEXTURE_2D, 0, e, 1, 1, 0, 8, pixels());
    glTexBuffer(TEXTURE_BUFFER, e, 0);
    glGetInternalformativ(TEXTURE_2D, RGBA8, e, 1, memory());
    glGetInternalformativ(RENDERBUFFER, RGBA8, e, 1, memory());
    glDrawPixels(1, 1, e, UNSIGNED_BYTE, pixels());
    glDrawPixels(1, 1, RGB, e, pixels());
    glDrawPixels(1, 1, RGBA, e, pixels());
    glDrawPixels(1, 1, COLOR_INDEX, e, pixels());
    glDrawPixels(1, 1, DEPTH_STENCIL, e, pixels());

    // The imaging subset
    glGetColorTableParameterfv(e, COLOR_TABLE_WIDTH, memory());
    glGetColorTableParameterfv(COLOR_TABLE, e, memory());
    glGetConvolutionParameterfv(CONVOLUTION_1D, e, memory());
    glConvolutionParameteri(CONVOLUTION_1D, CONVOLUTION_BORDER_MODE, e as i32);
    glGetHistogramParameterfv(e, HISTOGRAM_WIDTH, memory());
    glGetHistogramParameterfv(HISTOGRAM, e, memory());
    glGetMinmaxParameterfv(MINMAX, e, memory());

    // Buffers, queries and fences
    glBindBuffer(e, 0);
    glBufferData(ARRAY_BUFFER, 4, null(), e) => after buffer();
    glMapBuffer(ARRAY_BUFFER, e) => after buffer();
    glGetBufferParameteriv(ARRAY_BUFFER, e, memory()) => after buffer();
    glGetBufferPointerv(ARRAY_BUFFER, e, memory()) => after buffer();
    glGetQueryiv(e, CURRENT_QUERY, memory());
    glGetQueryiv(SAMPLES_PASSED, e, memory());
    glGetQueryObjectiv(1, e, memory()) => after glBeginQuery(SAMPLES_PASSED, 1), glEndQuery(SAMPLES_PASSED);
    (glBeginConditionalRender(1, e), glEndConditionalRender()) => after objects();
    glFenceSync(e, 0);
    glGetSynciv(glFenceSync(SYNC_GPU_COMMANDS_COMPLETE, 0), e, 1, null_mut(), memory());

    // Framebuffers
    glBindFramebuffer(e, 0);
    glBindRenderbuffer(e, 0);
    glBindFramebufferEXT(e, 0);
    glBindRenderbufferEXT(e, 0);
    glRenderbufferStorage(RENDERBUFFER, e, 1, 1) => after framebuffer();
    glGetRenderbufferParameteriv(RENDERBUFFER, e, memory()) => after framebuffer();
    glFramebufferRenderbuffer(FRAMEBUFFER, e, RENDERBUFFER, 1) => after framebuffer();
    glGetFramebufferAttachmentParameteriv(FRAMEBUFFER, COLOR_ATTACHMENT0, e, memory()) => after framebuffer();
    glGetFramebufferParameteriv(FRAMEBUFFER, e, memory()) => after framebuffer();

    // Shaders
    glCreateShader(e);
    glGetHandleARB(e);
    glGetShaderiv(1, e, memory()) => after shader_and_program();
    glGetProgramiv(2, e, memory()) => after shader_and_program();
    glGetObjectParameterivARB(1, e, memory()) => after shader_and_program();
    glGetObjectParameterivARB(2, e, memory()) => after shader_and_program();
    glTransformFeedbackVaryings(2, 0, null(), e) => after shader_and_program();
    glGetProgramiv(1, e, memory()) => after link(GEOMETRIC);
    glGetActiveUniformsiv(1, 1, memory(), e, memory()) => after link(GEOMETRIC);
    glGetActiveUniformBlockiv(1, 0, e, memory()) => after link(GEOMETRIC);
    glGetProgramiv(1, e, memory()) => after link(TESSELLATED);
    glGetProgramiv(1, e, memory()) => after link(COMPUTE);
    glGetProgramStageiv(1, VERTEX_SHADER, e, memory()) => after link(SUBROUTINES);
    glGetActiveSubroutineUniformiv(1, VERTEX_SHADER, 0, e, memory()) => after link(SUBROUTINES);
    glGetActiveAtomicCounterBufferiv(1, 0, e, memory()) => after link(RESOURCES);
    glGetProgramInterfaceiv(1, e, ACTIVE_RESOURCES, memory()) => after link(GEOMETRIC);
    glGetProgramInterfaceiv(1, UNIFORM_BLOCK, e, memory()) => after link(GEOMETRIC);
    glGetProgramInterfaceiv(1, VERTEX_SUBROUTINE_UNIFORM, e, memory()) => after link(SUBROUTINES);
    property(UNIFORM, e) => after link(GEOMETRIC);
    property(UNIFORM_BLOCK, e) => after link(GEOMETRIC);
    property(PROGRAM_OUTPUT, e) => after link(GEOMETRIC);
    property(VERTEX_SUBROUTINE_UNIFORM, e) => after link(SUBROUTINES);
    property(BUFFER_VARIABLE, e) => after link(RESOURCES);
    property(TRANSFORM_FEEDBACK_VARYING, e) => after link(RESOURCES);
    property(TRANSFORM_FEEDBACK_BUFFER, e) => after link(RESOURCES);
    glGetShaderPrecisionFormat(VERTEX_SHADER, e, memory(), memory());
    glGetProgramPipelineiv(1, e, memory()) => after objects();
    glGetVertexAttribfv(1, e, memory());
    glGetVertexAttribPointerv(1, e, memory());

    // Debug output
    glDebugMessageControl(e, DONT_CARE, DONT_CARE, 0, null(), 1);
    glDebugMessageControl(DONT_CARE, e, DONT_CARE, 0, null(), 1);
    glDebugMessageControl(DONT_CARE, DONT_CARE, e, 0, null(), 1);
    glObjectLabel(e, 1, 0, null()) => after objects();
    glObjectLabel(e, 2, 0, null()) => after objects();
};
