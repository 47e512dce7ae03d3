//! The GL exports, which `codegen/exports.rs` writes from the rows of `table/*.txt`.
#![allow(non_snake_case, unused_variables, unused_unsafe, clippy::all, clippy::undocumented_unsafe_blocks)]

use super::{
    absent::{absent, alias},
    arguments::*,
    enter,
    results::*,
    types::*,
};
use crate::{
    commands::{
        self, Keep, Setting,
        Which::*,
        c_types::*,
        framebuffer::{attachment::Slice, clear::Value},
        geometry::{generic::Reading, instanced, packed},
        pixels::imaging::Colours,
    },
    context::{
        Call, Context, Kind, Rule, arrays,
        debug::{MAX_LABEL_LENGTH, MAX_MESSAGE_LENGTH},
    },
    draw::attribute,
    gl::{self, Command, Features},
    pixel::imaging::{MAX_FILTER_SIZE, MAX_TABLE_WIDTH},
};
use std::ffi::c_void;

/// The body of an export: runs `$body` on the current context, or passes the call to another library.
macro_rules! export {
    ($run:ident, $rule:ident, $refused:expr, $signature:ty, ($($parameter:ident),*), |$gl:ident| $body:block) => {{
        let mut result = $refused;
        let forward = enter::$run(&$rule, &mut |$gl: &mut Context| {
            // SAFETY: the rows turn pointers into values, trusting them as far as the specification says they reach.
            let body = (|| -> crate::context::Result<_> { unsafe { $body } })();
            Ok(result = body?)
        });
        match forward {
            // SAFETY: it is another library's function of the same name, and so of the same signature.
            Some(function) => unsafe { std::mem::transmute::<_, $signature>(function)($($parameter),*) },
            None => result,
        }
    }};
}

/// The body of an export with a short cut. Each longer way is kept out of line, so that its needs cost nothing.
macro_rules! quick {
    ($rule:ident, $signature:tt, $parameters:tt, $($module:ident)::+($($argument:expr),*), $full:expr) => {{
        use $($module)::+::{prepare, run};
        #[inline(never)]
        unsafe extern "C" fn in_full $signature { $full }
        #[inline(never)]
        unsafe extern "C" fn afresh $signature {
            // SAFETY: all three read the export's own arguments as the row says, as in `export!`.
            unsafe {
                if !enter::try_quick(
                    &$rule,
                    #[inline(always)] |gl, objects| prepare(gl, objects, $($argument),*),
                    #[inline(always)] |prepared| run(prepared, $($argument),*),
                ) {
                    in_full $parameters
                }
            }
        }
        // SAFETY: as above.
        unsafe {
            if !enter::try_again($rule.call, #[inline(always)] |prepared| run(prepared, $($argument),*)) {
                afresh $parameters
            }
        }
    }};
}

/// The address of each export, by `Command`.
pub(super) struct Addresses(pub [*const c_void; Command::COUNT]);

// SAFETY: these are the addresses of functions, which never change.
unsafe impl Sync for Addresses {}

include!(concat!(env!("OUT_DIR"), "/exports.rs"));
