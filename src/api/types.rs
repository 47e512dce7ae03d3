//! OpenGL's C types.
#![allow(non_camel_case_types, clippy::upper_case_acronyms)]

use std::ffi::{c_char, c_int, c_schar, c_short, c_uchar, c_uint, c_ushort, c_void};

pub type GLvoid = c_void;
pub type GLenum = c_uint;
pub type GLboolean = c_uchar;
pub type GLbitfield = c_uint;
pub type GLchar = c_char;
pub type GLcharARB = c_char;
pub type GLbyte = c_schar;
pub type GLubyte = c_uchar;
pub type GLshort = c_short;
pub type GLushort = c_ushort;
pub type GLhalf = c_ushort;
pub type GLint = c_int;
pub type GLuint = c_uint;
pub type GLhandleARB = c_uint;
pub type GLsizei = c_int;
pub type GLint64 = i64;
pub type GLuint64 = u64;
pub type GLintptr = isize;
pub type GLsizeiptr = isize;
pub type GLintptrARB = isize;
pub type GLsizeiptrARB = isize;
pub type GLfloat = f32;
pub type GLclampf = f32;
pub type GLdouble = f64;
pub type GLclampd = f64;

pub struct __GLsync;
pub type GLsync = *mut __GLsync;

pub type GLDEBUGPROC =
    Option<unsafe extern "C" fn(GLenum, GLenum, GLuint, GLenum, GLsizei, *const GLchar, *const c_void)>;
pub type GLDEBUGPROCARB = GLDEBUGPROC;
