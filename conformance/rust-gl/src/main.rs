//! Loads the library named by the argument through the `gl` crate, and makes a round trip through the three calls.

use std::{
    env,
    ffi::{CStr, c_void},
    ptr,
};

fn main() {
    let path = env::args_os().nth(1).expect("the path of a libGL");
    // SAFETY: the library is a libGL, and each pointer given to it covers the texels that its call names.
    unsafe {
        let library = libloading::Library::new(path).expect("a library that loads");
        gl::load_with(|name| library.get::<*const c_void>(name.as_bytes()).map_or(ptr::null(), |symbol| *symbol));
        println!("{}", CStr::from_ptr(gl::GetString(gl::RENDERER).cast()).to_string_lossy());

        let mut texture = 0;
        gl::GenTextures(1, &mut texture);
        gl::BindTexture(gl::TEXTURE_1D, texture);
        gl::TexStorage1D(gl::TEXTURE_1D, 1, gl::R8, 5);
        gl::TexSubImage1D(gl::TEXTURE_1D, 0, 1, 2, gl::RED, gl::UNSIGNED_BYTE, [7u8, 8].as_ptr().cast());
        gl::TextureSubImage1D(texture, 0, 3, 1, gl::RED, gl::FLOAT, [0.2f32].as_ptr().cast());
        gl::ClearColor(0.4, 0.0, 0.0, 0.0);
        gl::Clear(gl::COLOR_BUFFER_BIT);
        gl::CopyTexSubImage1D(gl::TEXTURE_1D, 0, 4, 0, 0, 1);

        let mut texels = [0xffu8; 5];
        gl::GetTexImage(gl::TEXTURE_1D, 0, gl::RED, gl::UNSIGNED_BYTE, texels.as_mut_ptr().cast());
        assert_eq!((gl::GetError(), texels), (gl::NO_ERROR, [0, 7, 8, 51, 102]));
        gl::CopyTexSubImage1D(gl::TEXTURE_1D, 0, 5, 0, 0, 1);
        assert_eq!(gl::GetError(), gl::INVALID_VALUE);
    }
}
