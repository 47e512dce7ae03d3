//! Finds the system's GL libraries, although strandgl answers to the same names.

use crate::host::dynamic::{Library, c_path};
use std::ffi::{CStr, OsStr, c_int, c_void};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

/// Calls `visit` with each loaded object until it returns true.
fn each_loaded_object(mut visit: &mut dyn FnMut(&libc::dl_phdr_info) -> bool) {
    unsafe extern "C" fn step(object: *mut libc::dl_phdr_info, _: usize, visit: *mut c_void) -> c_int {
        // SAFETY: the loader describes an object, and passes on the closure below.
        unsafe { (*visit.cast::<&mut dyn FnMut(&libc::dl_phdr_info) -> bool>())(&*object).into() }
    }
    // SAFETY: `step` is only called while `visit` lives.
    unsafe { libc::dl_iterate_phdr(Some(step), (&raw mut visit).cast()) };
}

/// A number that grows whenever the process loads a library.
pub fn load_count() -> u64 {
    let mut count = 0;
    each_loaded_object(&mut |object| {
        count = object.dlpi_adds;
        true
    });
    count
}

pub fn loaded_paths() -> Vec<PathBuf> {
    let mut paths = Vec::new();
    each_loaded_object(&mut |object| {
        // SAFETY: every object has a name, if only an empty one.
        paths.push(PathBuf::from(OsStr::from_bytes(unsafe { CStr::from_ptr(object.dlpi_name) }.to_bytes())));
        false
    });
    paths
}

/// A library that is not strandgl, goes by one of `names`, and is already loaded.
pub fn loaded(names: &[&str]) -> Option<Library> {
    let paths = loaded_paths();
    let stems = names.iter().filter_map(|name| name.rsplit_once('.')).map(|(stem, _version)| stem.as_bytes());
    let named =
        stems.flat_map(|stem| paths.iter().filter(|p| p.file_name().is_some_and(|n| n.as_bytes().starts_with(stem))));
    named.filter_map(|path| Library::loaded(&c_path(path))).find(|library| !library.is_strandgl())
}

/// Whether any loaded object was linked against a library of one of these names.
pub fn is_linked(names: &[&str]) -> bool {
    const NEEDED: usize = 1;
    const STRING_TABLE: usize = 5;
    let mut linked = false;
    // SAFETY: the loader keeps each object's headers, its dynamic section (tags and values, up to a zero tag) and its
    // string table mapped.
    each_loaded_object(&mut |object| unsafe {
        let headers = std::slice::from_raw_parts(object.dlpi_phdr, object.dlpi_phnum.into());
        let Some(dynamic) = headers.iter().find(|header| header.p_type == libc::PT_DYNAMIC) else { return false };
        let base = object.dlpi_addr as usize;
        let first = base.wrapping_add(dynamic.p_vaddr as usize) as *const [usize; 2];
        let entries = (0..).map(|index| *first.add(index)).take_while(|entry| entry[0] != 0);
        let Some([_, table]) = entries.clone().find(|entry| entry[0] == STRING_TABLE) else { return false };
        // Some loaders relocate this address in place, and some do not.
        let table = if table < base { base + table } else { table };
        let mut needed =
            entries.filter(|entry| entry[0] == NEEDED).map(|entry| CStr::from_ptr((table + entry[1]) as _));
        linked = needed.any(|file| names.iter().any(|name| file.to_bytes() == name.as_bytes()));
        linked
    });
    linked
}

/// Loads the library that the program would get, by one of `names`, if strandgl were not there.
pub fn load(names: &[&str]) -> Option<Library> {
    let open = |path: PathBuf| Library::open(&c_path(&path)).ok().filter(|library| !library.is_strandgl());
    if let Some(directory) = std::env::var_os("STRANDGL_DRIVER_DIR").filter(|directory| !directory.is_empty()) {
        return names.iter().find_map(|name| open(Path::new(&directory).join(name)));
    }
    loaded(names).or_else(|| candidates(names).into_iter().find_map(open))
}

/// The files that the loader would try, in its order: run paths and `LD_LIBRARY_PATH`, its cache, its own directories.
fn candidates(names: &[&str]) -> Vec<PathBuf> {
    let is_standard = |path: &PathBuf| ["/lib", "/lib64", "/usr/lib", "/usr/lib64"].iter().any(|r| path.starts_with(r));
    let files = search_path().into_iter().flat_map(|directory| names.iter().map(move |name| directory.join(name)));
    let (standard, chosen): (Vec<_>, _) = files.partition(is_standard);
    let cache = std::fs::read("/etc/ld.so.cache").unwrap_or_default();
    [chosen, names.iter().flat_map(|name| cached_paths(&cache, name)).collect(), standard].concat()
}

/// The directories in which the loader looks for the program's libraries, in order.
fn search_path() -> Vec<PathBuf> {
    /// glibc's `Dl_serinfo`, with room for its list and the names that the list points to.
    #[derive(bytemuck::Zeroable)]
    #[repr(C)]
    struct Info {
        size: usize,
        count: u32,
        paths: [(*const libc::c_char, usize); 4096],
    }
    // SAFETY: the first request stores the size that the second fills, which is only made
    // if that fits. It leaves `count` pointers to C strings.
    unsafe {
        let mut info = bytemuck::zeroed_box::<Info>();
        let (program, place) = (libc::dlopen(std::ptr::null(), libc::RTLD_LAZY), (&raw mut *info).cast());
        let known = libc::dlinfo(program, libc::RTLD_DI_SERINFOSIZE, place) == 0
            && info.size <= size_of::<Info>()
            && libc::dlinfo(program, libc::RTLD_DI_SERINFO, place) == 0;
        let paths = &info.paths[..if known { info.count as usize } else { 0 }];
        paths.iter().map(|path| std::ffi::OsString::from_vec(CStr::from_ptr(path.0).to_bytes().into()).into()).collect()
    }
}

/// The paths that glibc's cache lists for `name`. After a header come entries that hold offsets of strings.
fn cached_paths(cache: &[u8], name: &str) -> Vec<PathBuf> {
    const MAGIC: &[u8] = b"glibc-ld.so.cache1.1";
    const HEADER: usize = 48;
    const ENTRY: usize = 24;
    let cache = cache.windows(MAGIC.len()).position(|bytes| bytes == MAGIC).map_or(&[][..], |start| &cache[start..]);
    let number = |at: usize| Some(u32::from_ne_bytes(*cache.get(at..)?.first_chunk()?) as usize);
    let text = |at: usize| Some(CStr::from_bytes_until_nul(cache.get(number(at)?..)?).ok()?.to_bytes());
    let entries = (0..number(MAGIC.len()).unwrap_or(0).min(cache.len())).map(|index| HEADER + index * ENTRY);
    let named = entries.filter(|entry| text(entry + 4) == Some(name.as_bytes()));
    named.filter_map(|entry| Some(OsStr::from_bytes(text(entry + 8)?).into())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cache_gives_the_paths_of_one_name() {
        let mut cache = b"glibc-ld.so.cache1.1".to_vec();
        cache.extend(2u32.to_ne_bytes());
        cache.resize(48, 0);
        for (name, path) in [(99u32, 96u32), (110, 107)] {
            cache.extend([0, name, path, 0, 0, 0].iter().flat_map(|word| word.to_ne_bytes()));
        }
        cache.extend(b"/a/libA.so\0/b/libB.so\0");
        assert_eq!(cached_paths(&cache, "libB.so"), [Path::new("/b/libB.so")]);
        assert!(cached_paths(&cache[..70], "libB.so").is_empty());
    }
}
