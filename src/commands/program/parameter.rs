//! `glGetProgramiv`.

use super::{
    find_program,
    interface::{Interface, Resources},
    linked_code, terminated_length,
};
use crate::{
    commands::{c_types::Values, setting::unknown_name},
    context::{Context, Result, error},
    gl::{self, Features},
    objects::Program,
    shader::{Domain, Layout, Primitive, Spacing, Stage},
};

pub fn get(gl: &mut Context, name: u32, parameter: u32) -> Result<Values> {
    let handle = find_program(gl, name)?;
    let program = gl.objects.key.ro(&handle);
    let [uniforms, recorded, blocks] = [Interface::Uniform, Interface::FeedbackVarying, Interface::UniformBlock]
        .map(|interface| Resources::of(program, interface));
    let attributes = Resources::attributes(program);
    let (has_feedback, has_blocks) =
        (gl.has(Features::EXT_TRANSFORM_FEEDBACK), gl.has(Features::ARB_UNIFORM_BUFFER_OBJECT));
    Ok(match parameter {
        gl::DELETE_STATUS => program.common.is_deleted.into(),
        gl::LINK_STATUS => program.is_linked.into(),
        gl::VALIDATE_STATUS => program.is_validated.into(),
        gl::INFO_LOG_LENGTH => terminated_length(&program.common.info_log).into(),
        gl::ATTACHED_SHADERS => program.attached.len().into(),
        gl::ACTIVE_ATTRIBUTES => attributes.count().into(),
        gl::ACTIVE_UNIFORMS => uniforms.count().into(),
        gl::ACTIVE_ATTRIBUTE_MAX_LENGTH => {
            attributes.iter().map(|attribute| attribute.stem().0.len() + 1).max().unwrap_or(0).into()
        }
        gl::ACTIVE_UNIFORM_MAX_LENGTH => uniforms.longest_name().into(),
        gl::TRANSFORM_FEEDBACK_BUFFER_MODE if has_feedback => {
            if program.options.separate_feedback { gl::SEPARATE_ATTRIBS } else { gl::INTERLEAVED_ATTRIBS }.into()
        }
        gl::TRANSFORM_FEEDBACK_VARYINGS if has_feedback => recorded.count().into(),
        gl::TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH if has_feedback => recorded.longest_name().into(),
        gl::ACTIVE_UNIFORM_BLOCKS if has_blocks => blocks.count().into(),
        gl::ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH if has_blocks => blocks.longest_name().into(),
        gl::ACTIVE_ATOMIC_COUNTER_BUFFERS if gl.has(Features::ARB_SHADER_ATOMIC_COUNTERS) => {
            Resources::of(program, Interface::CounterBuffer).count().into()
        }
        gl::PROGRAM_SEPARABLE if gl.has(Features::ARB_SEPARATE_SHADER_OBJECTS) => {
            (program.is_linked && program.options.is_separable).into()
        }
        gl::PROGRAM_BINARY_RETRIEVABLE_HINT if gl.has(Features::ARB_GET_PROGRAM_BINARY) => {
            program.was_linked_for_binary.into()
        }
        gl::PROGRAM_BINARY_LENGTH if gl.has(Features::ARB_GET_PROGRAM_BINARY) => {
            program.linked_code().map_or(0, |code| code.recipe.to_binary().len()).into()
        }
        gl::GEOMETRY_VERTICES_OUT..=gl::GEOMETRY_OUTPUT_TYPE if gl.has(Features::V3_2) => geometry(program, parameter)?,
        gl::GEOMETRY_SHADER_INVOCATIONS if gl.has(Features::ARB_GPU_SHADER5) => geometry(program, parameter)?,
        gl::TESS_CONTROL_OUTPUT_VERTICES if gl.has(Features::ARB_TESSELLATION_SHADER) => {
            layout(program, Stage::Control, |layout| layout.control)?.vertices.into()
        }
        gl::TESS_GEN_MODE..=gl::TESS_GEN_POINT_MODE if gl.has(Features::ARB_TESSELLATION_SHADER) => {
            tessellation(program, parameter)?
        }
        gl::COMPUTE_WORK_GROUP_SIZE if gl.has(Features::ARB_COMPUTE_SHADER) => {
            Values::of(layout(program, Stage::Compute, |layout| layout.compute)?.size)
        }
        _ => return Err(unknown_name(parameter)),
    })
}

/// The `part` of its layout that a stage has.
fn layout<T>(program: &Program, stage: Stage, part: fn(&Layout) -> Option<T>) -> Result<T> {
    let layout = linked_code(program)?.linked.stages[stage].as_ref().and_then(|executable| part(&executable.layout));
    layout.ok_or_else(|| error!(INVALID_OPERATION, "program {} has no {} shader", program.name, stage.name()))
}

fn geometry(program: &Program, parameter: u32) -> Result<Values> {
    let layout = layout(program, Stage::Geometry, |layout| layout.geometry)?;
    Ok(match parameter {
        gl::GEOMETRY_VERTICES_OUT => layout.max_vertices.into(),
        gl::GEOMETRY_SHADER_INVOCATIONS => layout.invocations.into(),
        gl::GEOMETRY_INPUT_TYPE => match layout.input {
            Primitive::Points => gl::POINTS.into(),
            Primitive::Lines => gl::LINES.into(),
            Primitive::Triangles => gl::TRIANGLES.into(),
            Primitive::LinesAdjacency => gl::LINES_ADJACENCY.into(),
            Primitive::TrianglesAdjacency => gl::TRIANGLES_ADJACENCY.into(),
        },
        _ => match layout.output {
            Primitive::Points => gl::POINTS.into(),
            Primitive::Lines | Primitive::LinesAdjacency => gl::LINE_STRIP.into(),
            Primitive::Triangles | Primitive::TrianglesAdjacency => gl::TRIANGLE_STRIP.into(),
        },
    })
}

fn tessellation(program: &Program, parameter: u32) -> Result<Values> {
    let layout = layout(program, Stage::Evaluation, |layout| layout.tessellation)?;
    Ok(match parameter {
        gl::TESS_GEN_MODE => match layout.domain {
            Domain::Triangles => gl::TRIANGLES.into(),
            Domain::Quads => gl::QUADS.into(),
            Domain::Isolines => gl::ISOLINES.into(),
        },
        gl::TESS_GEN_SPACING => match layout.spacing {
            Spacing::Equal => gl::EQUAL.into(),
            Spacing::FractionalEven => gl::FRACTIONAL_EVEN.into(),
            Spacing::FractionalOdd => gl::FRACTIONAL_ODD.into(),
        },
        gl::TESS_GEN_VERTEX_ORDER => if layout.is_clockwise { gl::CW } else { gl::CCW }.into(),
        _ => layout.makes_points.into(),
    })
}
