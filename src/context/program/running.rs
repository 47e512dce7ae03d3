//! What comes before shaders run, and the dispatch that runs a compute shader.

use super::ProgramInUse;
use crate::{
    context::{Context, Result, inputs, refuse},
    draw::{Shader, TargetFormat},
    objects::{Key, ProgramCode},
    shader::{PerStage, Stage},
};

/// What shaders are run for.
#[derive(Clone, Copy)]
pub enum Work {
    Draw,
    Dispatch,
}

impl ProgramInUse {
    /// False for most programs, which nothing can keep from running.
    #[inline]
    fn needs_preparing(&self, key: &Key) -> bool {
        let Some(program) = &self.current else { return self.pipeline_name != 0 };
        key.ro(program).code.as_ref().is_some_and(|code| {
            code.mixes_samplers || code.has_subroutines || code.needs_order || code.linked.stages.fragment.is_none()
        })
    }
}

impl Context {
    /// Must precede whatever runs shaders. It refuses those that cannot run, and readies the others.
    #[inline]
    pub fn prepare_shaders(&mut self, work: Work) -> Result {
        self.program.keeps_order = false;
        if self.program.needs_preparing(&self.objects.key) { self.prepare_programs(work) } else { Ok(()) }
    }

    #[inline(never)]
    fn prepare_programs(&mut self, work: Work) -> Result {
        if self.program.current.is_none() {
            self.prepare_pipeline()?;
        }
        let all = self.program.codes(&self.objects.key);
        let codes = match work {
            Work::Draw => PerStage { compute: None, ..all },
            Work::Dispatch => PerStage { compute: all.compute, ..PerStage::default() },
        };
        if let Some(conflict) = self.sampler_conflict(&codes) {
            refuse!(INVALID_OPERATION, "{conflict}");
        }
        let has_subroutines = codes.present().any(|(_, code)| code.has_subroutines);
        let needs_order = codes.present().any(|(_, code)| code.needs_order);
        self.program.keeps_order = needs_order;
        if has_subroutines {
            self.apply_subroutines();
        }
        if self.program.keeps_order {
            self.render_scene();
        }
        Ok(())
    }

    /// Runs so many work groups along each axis, of the compute shader that has been prepared.
    pub fn dispatch(&mut self, groups: [u32; 3]) {
        let Some((_, code)) = self.program.of_stage(Stage::Compute, &self.objects.key) else { return };
        if let Some(program) = &code.linked.stages.compute
            && !self.condition_fails
        {
            let inputs = inputs!(self, &TargetFormat::NONE);
            self.renderer.dispatch(&inputs, Shader { program, uniforms: &code.uniforms }, groups);
        }
    }

    #[inline(never)]
    fn prepare_pipeline(&mut self) -> Result {
        let Some(pipeline) = self.program.pipelines.get_mut(self.program.pipeline_name) else { return Ok(()) };
        if let Some(fault) = pipeline.fault(&self.objects.key) {
            refuse!(INVALID_OPERATION, "{fault}");
        }
        pipeline.connect(&self.objects.key);
        Ok(())
    }

    /// The choices are the context's, but shaders read them among the uniforms of their program.
    #[inline(never)]
    fn apply_subroutines(&mut self) {
        for stage in Stage::ALL {
            let Some((program, code)) = self.program.of_stage(stage, &self.objects.key) else { continue };
            let (program, indices) = (program.clone(), self.program.subroutines(stage, code).to_vec());
            if let Some(ProgramCode { linked, uniforms, .. }) = &mut self.objects.key.rw(&program).code {
                uniforms.words[linked.subroutines[stage].words.clone()].copy_from_slice(&indices);
            }
        }
    }
}
