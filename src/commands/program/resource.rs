//! The queries of `ARB_program_interface_query`, which serve every kind of resource.

use super::{
    find_program,
    interface::{Interface, Resource, Resources},
    linked_code,
    property::{compatible, members, or_minus_one},
};
use crate::{
    commands::{c_types::Values, setting::unknown_name, unaccepted},
    context::{Context, Result, require},
    gl::{self, Features, Name},
};

/// Hands the resources of one interface of a program to `ask`.
pub(super) fn with<T>(
    gl: &mut Context,
    program: u32,
    interface: Interface,
    ask: impl FnOnce(Resources) -> Result<T>,
) -> Result<T> {
    let program = find_program(gl, program)?;
    ask(Resources::of(gl.objects.key.ro(&program), interface))
}

/// Likewise, for a program that has to be linked.
pub(super) fn with_linked<T>(
    gl: &mut Context,
    program: u32,
    interface: Interface,
    ask: impl FnOnce(Resources) -> T,
) -> Result<T> {
    let program = find_program(gl, program)?;
    Ok(ask(Resources { code: Some(linked_code(gl.objects.key.ro(&program))?), interface }))
}

/// An interface for which `is_fit` holds.
fn checked(gl: &mut Context, program: u32, name: u32, is_fit: fn(Interface) -> bool) -> Result<Interface> {
    find_program(gl, program)?;
    Some(Interface::new(gl, name)?)
        .filter(|&interface| is_fit(interface))
        .ok_or_else(|| unaccepted(name, "programInterface"))
}

pub fn interface_parameter(gl: &mut Context, program: u32, interface_name: u32, name: u32) -> Result<Values> {
    use Interface::*;
    let interface = checked(gl, program, interface_name, |_| true)?;
    let applies = match name {
        gl::ACTIVE_RESOURCES => true,
        gl::MAX_NAME_LENGTH => interface.has_names(),
        gl::MAX_NUM_ACTIVE_VARIABLES => {
            matches!(interface, UniformBlock | StorageBlock | CounterBuffer | FeedbackBuffer)
        }
        gl::MAX_NUM_COMPATIBLE_SUBROUTINES => matches!(interface, SubroutineUniform(_)),
        _ => return Err(unknown_name(name)),
    };
    require!(applies, INVALID_OPERATION, "{} has no {}", Name(interface_name), Name(name));
    with(gl, program, interface, |resources| {
        let list = |resource| compatible(resource).or_else(|| members(resource, &resources.code?.linked));
        Ok(Values::from(match name {
            gl::ACTIVE_RESOURCES => resources.count(),
            gl::MAX_NAME_LENGTH => resources.longest_name(),
            _ => resources.iter().filter_map(list).map(|list| list.len()).max().unwrap_or(0),
        }))
    })
}

pub fn index(gl: &mut Context, program: u32, interface: u32, name: String) -> Result<u32> {
    let interface = checked(gl, program, interface, Interface::has_names)?;
    with(gl, program, interface, |resources| {
        let index = resources.index_of(&name);
        // Gaps and `gl_NextBuffer` are listed, but cannot be looked up.
        let is_marker =
            matches!(resources.get(index), Ok(Resource::FeedbackVarying(varying)) if varying.kind.is_none());
        Ok(if is_marker { gl::INVALID_INDEX } else { index })
    })
}

pub fn name(gl: &mut Context, program: u32, interface: u32, index: u32) -> Result<Vec<u8>> {
    let interface = checked(gl, program, interface, Interface::has_names)?;
    name_at(gl, program, interface, index)
}

pub(super) fn name_at(gl: &mut Context, program: u32, interface: Interface, index: u32) -> Result<Vec<u8>> {
    with(gl, program, interface, |resources| Ok(resources.get(index)?.name().into_bytes()))
}

pub fn properties(gl: &mut Context, program: u32, interface: u32, index: u32, names: Vec<u32>) -> Result<Values> {
    let interface = checked(gl, program, interface, |_| true)?;
    require!(!names.is_empty(), INVALID_VALUE, "propCount is 0");
    if names.contains(&gl::LOCATION_COMPONENT) {
        gl.need(Features::ARB_ENHANCED_LAYOUTS, gl::INVALID_ENUM, "GL_LOCATION_COMPONENT")?;
    }
    with(gl, program, interface, |resources| {
        let mut values = Vec::new();
        for name in names {
            let more = resources.property(index, name)?;
            values.try_reserve(more.len())?;
            values.extend(more);
        }
        Ok(Values::of(values))
    })
}

pub fn location(gl: &mut Context, program: u32, interface: u32, name: String) -> Result<i32> {
    use Interface::*;
    let interface = checked(gl, program, interface, |interface| {
        matches!(interface, Uniform | Input | Output | SubroutineUniform(_))
    })?;
    location_in(gl, program, interface, &name)
}

pub(super) fn location_in(gl: &mut Context, program: u32, interface: Interface, name: &str) -> Result<i32> {
    with_linked(gl, program, interface, |resources| or_minus_one(resources.location_of(name)))
}

pub fn location_index(gl: &mut Context, program: u32, interface: u32, name: String) -> Result<i32> {
    let interface = checked(gl, program, interface, |interface| interface == Interface::Output)?;
    with_linked(gl, program, interface, |resources| match resources.find(&name) {
        Some((Resource::Variable(output, _), _)) => or_minus_one(output.index),
        _ => -1,
    })
}
