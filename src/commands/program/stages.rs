//! The enums for the stages of shaders.

use crate::{
    commands::unaccepted,
    context::{Context, Result},
    gl::{self, Features},
    shader::Stage,
};

pub struct StageNames {
    pub stage: Stage,
    pub needs: Features,
    pub shader: u32,
    /// In the masks of program pipelines.
    pub bit: u32,
    /// The names of two interfaces.
    pub subroutine: u32,
    pub subroutine_uniform: u32,
    /// The property of a resource, and the parameters of a uniform block and of a buffer of atomic counters.
    pub references: u32,
    pub references_block: u32,
    pub references_counters: u32,
}

/// In the order of `Stage`.
pub const STAGES: [StageNames; 6] = [
    StageNames {
        stage: Stage::Vertex,
        needs: Features::ARB_VERTEX_SHADER,
        shader: gl::VERTEX_SHADER,
        bit: gl::VERTEX_SHADER_BIT,
        subroutine: gl::VERTEX_SUBROUTINE,
        subroutine_uniform: gl::VERTEX_SUBROUTINE_UNIFORM,
        references: gl::REFERENCED_BY_VERTEX_SHADER,
        references_block: gl::UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER,
        references_counters: gl::ATOMIC_COUNTER_BUFFER_REFERENCED_BY_VERTEX_SHADER,
    },
    StageNames {
        stage: Stage::Control,
        needs: Features::ARB_TESSELLATION_SHADER,
        shader: gl::TESS_CONTROL_SHADER,
        bit: gl::TESS_CONTROL_SHADER_BIT,
        subroutine: gl::TESS_CONTROL_SUBROUTINE,
        subroutine_uniform: gl::TESS_CONTROL_SUBROUTINE_UNIFORM,
        references: gl::REFERENCED_BY_TESS_CONTROL_SHADER,
        references_block: gl::UNIFORM_BLOCK_REFERENCED_BY_TESS_CONTROL_SHADER,
        references_counters: gl::ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_CONTROL_SHADER,
    },
    StageNames {
        stage: Stage::Evaluation,
        needs: Features::ARB_TESSELLATION_SHADER,
        shader: gl::TESS_EVALUATION_SHADER,
        bit: gl::TESS_EVALUATION_SHADER_BIT,
        subroutine: gl::TESS_EVALUATION_SUBROUTINE,
        subroutine_uniform: gl::TESS_EVALUATION_SUBROUTINE_UNIFORM,
        references: gl::REFERENCED_BY_TESS_EVALUATION_SHADER,
        references_block: gl::UNIFORM_BLOCK_REFERENCED_BY_TESS_EVALUATION_SHADER,
        references_counters: gl::ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_EVALUATION_SHADER,
    },
    StageNames {
        stage: Stage::Geometry,
        needs: Features::V3_2,
        shader: gl::GEOMETRY_SHADER,
        bit: gl::GEOMETRY_SHADER_BIT,
        subroutine: gl::GEOMETRY_SUBROUTINE,
        subroutine_uniform: gl::GEOMETRY_SUBROUTINE_UNIFORM,
        references: gl::REFERENCED_BY_GEOMETRY_SHADER,
        references_block: gl::UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER,
        references_counters: gl::ATOMIC_COUNTER_BUFFER_REFERENCED_BY_GEOMETRY_SHADER,
    },
    StageNames {
        stage: Stage::Fragment,
        needs: Features::ARB_FRAGMENT_SHADER,
        shader: gl::FRAGMENT_SHADER,
        bit: gl::FRAGMENT_SHADER_BIT,
        subroutine: gl::FRAGMENT_SUBROUTINE,
        subroutine_uniform: gl::FRAGMENT_SUBROUTINE_UNIFORM,
        references: gl::REFERENCED_BY_FRAGMENT_SHADER,
        references_block: gl::UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER,
        references_counters: gl::ATOMIC_COUNTER_BUFFER_REFERENCED_BY_FRAGMENT_SHADER,
    },
    StageNames {
        stage: Stage::Compute,
        needs: Features::ARB_COMPUTE_SHADER,
        shader: gl::COMPUTE_SHADER,
        bit: gl::COMPUTE_SHADER_BIT,
        subroutine: gl::COMPUTE_SUBROUTINE,
        subroutine_uniform: gl::COMPUTE_SUBROUTINE_UNIFORM,
        references: gl::REFERENCED_BY_COMPUTE_SHADER,
        references_block: gl::UNIFORM_BLOCK_REFERENCED_BY_COMPUTE_SHADER,
        references_counters: gl::ATOMIC_COUNTER_BUFFER_REFERENCED_BY_COMPUTE_SHADER,
    },
];

/// Those that the context has.
pub fn all(gl: &Context) -> impl Iterator<Item = &'static StageNames> {
    STAGES.iter().filter(|row| gl.has(row.needs))
}

pub fn of_shader(gl: &Context, kind: u32) -> Result<Stage> {
    all(gl).find(|row| row.shader == kind).map(|row| row.stage).ok_or_else(|| unaccepted(kind, "type"))
}
