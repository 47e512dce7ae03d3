//! The GL commands that the checker calls. The same code drives the system's driver and strandgl's own model.

use crate::client::Address;
use crate::context::Config;
use crate::gl::{self, Features, Version};
use crate::host::dynamic::{Symbol, functions};
use std::cell::Cell;
use std::ffi::{CStr, c_char};

functions! {
    /// Those that take a reference are only asked for single values.
    pub struct Caller {
        safe fn glGetError() -> u32;
        safe fn glGetIntegerv(u32, &mut i32);
        safe fn glGetFloatv(u32, &mut [f32; 16]);
        safe fn glGetString(u32) -> *const c_char;
        safe fn glGetStringi(u32, i32) -> *const c_char;
        safe fn glIsEnabled(u32) -> u8;
        safe fn glEnable(u32);
        safe fn glDisable(u32);
        safe fn glBegin(u32);
        safe fn glEnd();
        safe fn glNewList(u32, u32);
        safe fn glEndList();
        safe fn glClampColor(u32, u32);
        safe fn glPixelStorei(u32, i32);
        safe fn glPixelTransferf(u32, f32);
        unsafe fn glGetPixelMapfv(u32, *mut f32);
        unsafe fn glPixelMapfv(u32, i32, *const f32);
        unsafe fn glReadPixels(i32, i32, i32, i32, u32, u32, *mut u8);

        safe fn glBindBuffer(u32, u32);
        safe fn glBufferData(u32, isize, Option<&()>, u32);
        safe fn glMapBuffer(u32, u32) -> usize;
        safe fn glGetBufferParameteriv(u32, u32, &mut i32);
        unsafe fn glGetBufferSubData(u32, usize, usize, *mut u8);

        safe fn glBindFramebuffer(u32, u32);
        safe fn glCreateFramebuffers(i32, &mut u32);
        safe fn glCheckFramebufferStatus(u32) -> u32;
        safe fn glFramebufferTexture2D(u32, u32, u32, u32, i32);
        safe fn glGetFramebufferAttachmentParameteriv(u32, u32, u32, &mut i32);
        safe fn glReadBuffer(u32);

        safe fn glIsTexture(u32) -> u8;
        safe fn glBindTexture(u32, u32);
        safe fn glTexStorage1D(u32, i32, u32, i32);
        safe fn glGetTexParameteriv(u32, u32, &mut i32);
        safe fn glGetTextureParameteriv(u32, u32, &mut i32);
        safe fn glGetTexLevelParameteriv(u32, i32, u32, &mut i32);
        safe fn glGetTextureLevelParameteriv(u32, i32, u32, &mut i32);
        unsafe fn glGetTexImage(u32, i32, u32, u32, *mut u8);
        unsafe fn glGetTextureImage(u32, i32, u32, u32, i32, *mut u8);
        unsafe fn glTexImage2D(u32, i32, u32, i32, i32, i32, u32, u32, *const u8);

        // An `Address` already carries the promise that these need.
        safe fn glTexImage1D(u32, i32, u32, i32, i32, u32, u32, Address);
        safe fn glTexSubImage1D(u32, i32, i32, i32, u32, u32, Address);
        safe fn glTextureSubImage1D(u32, i32, i32, i32, u32, u32, Address);
        safe fn glCopyTexImage1D(u32, i32, u32, i32, i32, i32, i32);
        safe fn glCopyTexSubImage1D(u32, i32, i32, i32, i32, i32);
        safe fn glCopyTextureSubImage1D(u32, i32, i32, i32, i32, i32);
    }
}

/// A value of a query with one result. It is zero if the query fails.
pub fn queried(query: impl FnOnce(&mut i32)) -> i32 {
    let mut value = 0;
    query(&mut value);
    value
}

impl Caller {
    /// A command that `find` lacks does nothing. The checker calls only what a context's version has.
    pub fn new(find: impl Fn(&CStr) -> Option<Symbol>) -> Self {
        extern "C" fn nothing() -> usize {
            0
        }
        Self::load(|name| find(name).or(Symbol::new(nothing as *mut _))).expect("every name was found")
    }

    pub fn integer(&self, name: u32) -> i32 {
        queried(|value| (self.glGetIntegerv)(name, value))
    }

    pub fn floats(&self, name: u32) -> [f32; 16] {
        let mut values = [0.0; 16];
        (self.glGetFloatv)(name, &mut values);
        values
    }

    pub fn is_enabled(&self, name: u32) -> bool {
        (self.glIsEnabled)(name) != 0
    }

    /// Fetches every waiting error, and gives the first. A lost context never runs out of them.
    pub fn take_error(&self) -> u32 {
        let errors = (0..8).map(|_| (self.glGetError)()).take_while(|&error| error != gl::NO_ERROR);
        errors.reduce(|first, _| first).unwrap_or(gl::NO_ERROR)
    }

    /// The version, profile and extensions of the current context, if it is one of desktop OpenGL.
    pub fn config(&self) -> Option<Config> {
        let version = Version::parse(self.string(gl::VERSION, None)?.get(..3)?)?;
        let profile = if version >= Version(3, 2) { self.integer(gl::CONTEXT_PROFILE_MASK) as u32 } else { 0 };
        let core = profile & gl::CONTEXT_CORE_PROFILE_BIT != 0
            || version == Version(3, 1) && !self.extension_names(version).contains(&"GL_ARB_compatibility");
        let forward_compatible = self.context_flags(version) & gl::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT != 0;
        Some(Config { version, core, forward_compatible, extensions: self.extensions(version), ..Config::default() })
    }

    /// Listing them takes longer than all the rest of a check, so the answer stands while version and count do.
    fn extensions(&self, version: Version) -> Features {
        thread_local!(static LAST: Cell<Option<((Version, usize), Features)>> = const { Cell::new(None) });
        let count = match version.0 {
            ..3 => self.string(gl::EXTENSIONS, None).map_or(0, str::len),
            _ => self.integer(gl::NUM_EXTENSIONS) as usize,
        };
        let known = LAST.get().filter(|last| last.0 == (version, count)).map(|last| last.1);
        let names = || self.extension_names(version).into_iter();
        let features =
            known.unwrap_or_else(|| names().filter_map(Features::of_extension).fold(Features::NONE, Features::with));
        LAST.set(Some(((version, count), features)));
        features
    }

    fn extension_names(&self, version: Version) -> Vec<&str> {
        match version.0 {
            ..3 => self.string(gl::EXTENSIONS, None).unwrap_or_default().split(' ').collect(),
            _ => (0..self.integer(gl::NUM_EXTENSIONS)).filter_map(|i| self.string(gl::EXTENSIONS, Some(i))).collect(),
        }
    }

    fn string(&self, name: u32, index: Option<i32>) -> Option<&str> {
        let text = index.map_or_else(|| (self.glGetString)(name), |index| (self.glGetStringi)(name, index));
        // SAFETY: a string of the driver's is null or terminated, and outlasts the check that asks for it.
        (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_str().ok())?
    }

    pub fn context_flags(&self, version: Version) -> u32 {
        if version.0 >= 3 { self.integer(gl::CONTEXT_FLAGS) as u32 } else { 0 }
    }

    /// Runs `body` with a capability off.
    pub fn without<R>(&self, capability: Option<u32>, body: impl FnOnce() -> R) -> R {
        let enabled = capability.filter(|&capability| self.is_enabled(capability));
        enabled.inspect(|&capability| (self.glDisable)(capability));
        let result = body();
        enabled.inspect(|&capability| (self.glEnable)(capability));
        result
    }

    /// No pack buffer may be bound.
    pub fn pixel_map(&self, map: u32) -> Vec<f32> {
        let size = self.integer(map - gl::PIXEL_MAP_I_TO_I + gl::PIXEL_MAP_I_TO_I_SIZE);
        let mut entries = vec![0.0; size.max(0) as usize];
        // SAFETY: the vector has the map's size.
        unsafe { (self.glGetPixelMapfv)(map, entries.as_mut_ptr()) };
        entries
    }

    /// No unpack buffer may be bound.
    pub fn set_pixel_map(&self, map: u32, entries: &[f32]) {
        // SAFETY: the size is that of the slice.
        unsafe { (self.glPixelMapfv)(map, entries.len() as i32, entries.as_ptr()) };
    }

    pub fn read_unpack_buffer(&self, offset: usize, bytes: &mut [u8]) {
        // SAFETY: the size is that of the slice.
        unsafe { (self.glGetBufferSubData)(gl::PIXEL_UNPACK_BUFFER, offset, bytes.len(), bytes.as_mut_ptr()) };
    }
}
