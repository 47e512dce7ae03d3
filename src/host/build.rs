//! Which build of the library this is.

use libc::{Elf64_Ehdr, Elf64_Phdr, PT_NOTE};

unsafe extern "C" {
    /// The linker puts it at the start of the library's own image.
    safe static __ehdr_start: Elf64_Ehdr;
}

/// The release, and then the hash that the linker made of the whole library.
pub fn identity() -> Vec<u8> {
    [concat!("strandgl ", env!("CARGO_PKG_VERSION")).as_bytes(), notes().find_map(build_id).unwrap_or_default()]
        .concat()
}

fn notes() -> impl Iterator<Item = &'static [u8]> {
    let start = std::ptr::with_exposed_provenance::<u8>((&raw const __ehdr_start).expose_provenance());
    // SAFETY: the loader maps the program headers with the ELF header, at the offset that this gives.
    let segments = unsafe {
        std::slice::from_raw_parts(
            start.add(__ehdr_start.e_phoff as usize).cast::<Elf64_Phdr>(),
            __ehdr_start.e_phnum.into(),
        )
    };
    segments.iter().filter(|segment| segment.p_type == PT_NOTE).map(move |segment| {
        // SAFETY: notes are mapped and never change, and the addresses of a shared object count from its start.
        unsafe { std::slice::from_raw_parts(start.add(segment.p_vaddr as usize), segment.p_memsz as usize) }
    })
}

/// Each note is the lengths of its name and its value, its type, and then the two, padded to whole words.
fn build_id(mut notes: &[u8]) -> Option<&[u8]> {
    const BUILD_ID: u32 = 3;
    loop {
        let [name_length, length, kind] = bytemuck::pod_read_unaligned::<[u32; 3]>(notes.split_off(..12)?);
        let [name, value] = [name_length, length].map(|length| notes.split_off(..length.next_multiple_of(4) as usize));
        if (name?, kind) == (b"GNU\0", BUILD_ID) {
            return value;
        }
    }
}
