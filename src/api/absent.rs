//! Exports with no body of their own: aliases, and the thousands of commands that strandgl does not provide.
//!
//! Each is a few instructions of assembly. That keeps the library small, and passes any signature on unchanged.

use super::enter;
use crate::{
    context::{Rule, refuse},
    gl::Command,
    report,
};
use std::{
    arch::naked_asm,
    ffi::c_void,
    ptr::{NonNull, null_mut},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

macro_rules! alias {
    ($name:ident = $target:ident) => {
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name() {
            #[cfg(target_arch = "x86_64")]
            std::arch::naked_asm!("jmp {}", sym $target);
            #[cfg(target_arch = "aarch64")]
            std::arch::naked_asm!("b {}", sym $target);
        }
    };
}

macro_rules! absent {
    ($name:ident = $number:literal) => {
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name() {
            #[cfg(target_arch = "x86_64")]
            std::arch::naked_asm!("mov r11d, {}", "jmp {}", const $number, sym super::absent::trampoline);
            #[cfg(target_arch = "aarch64")]
            std::arch::naked_asm!("mov w9, {}", "b {}", const $number, sym super::absent::trampoline);
        }
    };
}

pub(super) use {absent, alias};

/// Calls `resolve` with the argument registers saved, then jumps to the function it names or returns zero.
#[cfg(target_arch = "x86_64")]
#[unsafe(naked)]
pub(super) unsafe extern "C" fn trampoline() {
    naked_asm!(
        ".irp register, rdi, rsi, rdx, rcx, r8, r9", "push \\register", ".endr",
        "sub rsp, 72",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7", "movq [rsp + 8 * \\n], xmm\\n", ".endr",
        "mov edi, r11d",
        "call {resolve}",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7", "movq xmm\\n, [rsp + 8 * \\n]", ".endr",
        "add rsp, 72",
        ".irp register, r9, r8, rcx, rdx, rsi, rdi", "pop \\register", ".endr",
        "test rax, rax",
        "jz 2f",
        "jmp rax",
        "2: xorps xmm0, xmm0",
        "ret",
        resolve = sym resolve,
    )
}

#[cfg(target_arch = "aarch64")]
#[unsafe(naked)]
pub(super) unsafe extern "C" fn trampoline() {
    naked_asm!(
        "stp x29, x30, [sp, -144]!",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7", "str x\\n, [sp, 16 + 8 * \\n]", "str d\\n, [sp, 80 + 8 * \\n]", ".endr",
        "mov w0, w9",
        "bl {resolve}",
        "mov x16, x0",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7", "ldr x\\n, [sp, 16 + 8 * \\n]", "ldr d\\n, [sp, 80 + 8 * \\n]", ".endr",
        "ldp x29, x30, [sp], 144",
        "cbz x16, 2f",
        "br x16",
        "2: mov x0, 0",
        "movi d0, 0",
        "ret",
        resolve = sym resolve,
    )
}

/// Refuses an absent command, or returns another library's function that must get the call instead.
extern "C" fn resolve(command: Command) -> *mut c_void {
    static REPORTED: [AtomicBool; Command::COUNT] = [const { AtomicBool::new(false) }; _];
    let forward = enter::run(&Rule::always(command), &mut |_| {
        if !REPORTED[command.index()].swap(true, Relaxed) {
            report!("{command} is not provided: it raises GL_INVALID_OPERATION and does nothing");
        }
        refuse!(INVALID_OPERATION, "strandgl does not provide this command")
    });
    forward.map_or(null_mut(), NonNull::as_ptr)
}
