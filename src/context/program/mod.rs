//! The programs in use, as drawing sees them.

mod pipeline;
mod running;

use super::{Context, Result, require};
use crate::{
    draw::{Shader, Shaders},
    objects::{Handle, Key, Names, Program, ProgramCode},
    shader::{Executable, FeedbackBuffer, PerStage, Stage},
};
use pipeline::ProgramPipeline;
pub use running::Work;
use std::sync::Arc;

/// What `glUniformSubroutinesuiv` has chosen for an executable, by location.
struct Chosen {
    executable: Arc<Executable>,
    indices: Vec<u32>,
}

#[derive(Default)]
pub struct ProgramInUse {
    /// What `glUseProgram` chose. It comes before any pipeline.
    current: Option<Handle<Program>>,
    pub pipelines: Names<Box<ProgramPipeline>>,
    pub pipeline_name: u32,
    subroutines: Option<Box<PerStage<Option<Chosen>>>>,
    /// Whether the shaders that were last prepared store, or have images. Their draws then have a scene to themselves.
    pub(super) keeps_order: bool,
}

impl ProgramInUse {
    pub fn name(&self, key: &Key) -> u32 {
        self.current.as_ref().map_or(0, |program| key.ro(program).name)
    }

    #[inline]
    pub fn set(&mut self, program: Option<Handle<Program>>) {
        (self.current, self.subroutines) = (program, None);
    }

    pub fn check_pipeline(&self, name: u32) -> Result {
        require!(self.pipelines.is_used(name), INVALID_OPERATION, "{name} is not the name of a program pipeline");
        Ok(())
    }

    /// A name that has been generated gets its object at its first use.
    pub fn find_pipeline(&mut self, name: u32) -> Result<&mut ProgramPipeline> {
        self.check_pipeline(name)?;
        if self.pipelines.get(name).is_none() {
            self.pipelines.insert(name, Box::default());
        }
        Ok(self.pipelines.get_mut(name).expect("it has one by now"))
    }

    pub fn bind_pipeline(&mut self, name: u32) {
        self.pipeline_name = name;
        Stage::ALL.into_iter().for_each(|stage| self.note_new_stage(name, stage));
    }

    /// Subroutine uniforms start anew whenever their stage comes into use.
    pub fn note_new_stage(&mut self, pipeline: u32, stage: Stage) {
        if let Some(chosen) = &mut self.subroutines
            && self.current.is_none()
            && pipeline == self.pipeline_name
        {
            chosen[stage] = None;
        }
    }

    /// The one that is in effect.
    #[inline]
    fn pipeline(&self) -> Option<&ProgramPipeline> {
        if self.current.is_some() || self.pipeline_name == 0 {
            None
        } else {
            self.pipelines.get(self.pipeline_name).map(|pipeline| &**pipeline)
        }
    }

    /// Whether any stage may have a shader.
    #[inline]
    pub fn is_any(&self) -> bool {
        self.current.is_some() || self.pipeline_name != 0
    }

    /// The one that `glUniform*` means.
    #[inline]
    pub fn for_uniforms(&self) -> Option<&Handle<Program>> {
        self.current.as_ref().or_else(|| self.pipeline()?.active.as_ref())
    }

    /// The one that has a shader for this stage.
    #[inline]
    pub fn of_stage<'a>(&'a self, stage: Stage, key: &'a Key) -> Option<(&'a Handle<Program>, &'a ProgramCode)> {
        let program = self.current.as_ref().or_else(|| self.pipeline()?.programs[stage].as_ref())?;
        Some((program, key.ro(program).code.as_ref().filter(|code| code.linked.stages[stage].is_some())?))
    }

    #[inline]
    pub fn codes<'a>(&'a self, key: &'a Key) -> PerStage<Option<&'a ProgramCode>> {
        PerStage::from_fn(|stage| Some(self.of_stage(stage, key)?.1))
    }

    /// Those of a draw.
    #[inline]
    pub fn shaders<'a>(&'a self, key: &'a Key) -> Shaders<'a> {
        if let Some(pipeline) = self.pipeline() {
            return shaders_of_pipeline(pipeline, key);
        }
        let Some(ProgramCode { linked, uniforms, .. }) =
            self.current.as_ref().and_then(|program| key.ro(program).code.as_ref())
        else {
            return Shaders::default();
        };
        Shaders {
            compute: None,
            ..Shaders::from_fn(|stage| linked.stages[stage].as_ref().map(|program| Shader { program, uniforms }))
        }
    }

    /// The program whose outputs transform feedback would record.
    pub fn for_feedback<'a>(&'a self, key: &'a Key) -> Option<&'a Handle<Program>> {
        self.current.as_ref().or_else(|| {
            PerStage::from_fn(|stage| self.of_stage(stage, key)).before_clipping().map(|&(program, _)| program)
        })
    }

    /// What it would record of them, by binding point.
    pub fn feedback_buffers<'a>(&'a self, key: &'a Key) -> &'a [FeedbackBuffer] {
        self.for_feedback(key)
            .and_then(|program| key.ro(program).code.as_ref())
            .map_or(&[], |code| &code.linked.feedback_buffers)
    }

    /// By location: the subroutine that each uniform of a stage names. `code` is the one in use there.
    pub fn subroutines<'a>(&'a self, stage: Stage, code: &'a ProgramCode) -> &'a [u32] {
        let is_current = |chosen: &&Chosen| {
            code.linked.stages[stage].as_ref().is_some_and(|own| Arc::ptr_eq(own, &chosen.executable))
        };
        let chosen = self.subroutines.as_ref().and_then(|all| all[stage].as_ref()).filter(is_current);
        chosen
            .map_or(&code.linked.uniform_words[code.linked.subroutines[stage].words.clone()], |chosen| &chosen.indices)
    }

    pub fn choose_subroutines(&mut self, stage: Stage, executable: Arc<Executable>, indices: Vec<u32>) {
        self.subroutines.get_or_insert_default()[stage] = Some(Chosen { executable, indices });
    }
}

#[inline(never)]
fn shaders_of_pipeline<'a>(pipeline: &'a ProgramPipeline, key: &'a Key) -> Shaders<'a> {
    Shaders::from_fn(|stage| {
        let ProgramCode { linked, uniforms, .. } = pipeline.code(stage, key).filter(|_| stage != Stage::Compute)?;
        Some(Shader { program: pipeline.executable(stage, linked.stages[stage].as_ref()?), uniforms })
    })
}

impl Context {
    #[inline]
    pub fn shader(&self, stage: Stage) -> Option<&Executable> {
        self.program.of_stage(stage, &self.objects.key)?.1.linked.stages[stage].as_deref()
    }

    #[inline]
    pub fn vertex_shader(&self) -> Option<&Executable> {
        self.shader(Stage::Vertex)
    }

    #[inline]
    pub fn fragment_shader(&self) -> Option<&Executable> {
        self.shader(Stage::Fragment)
    }
}
