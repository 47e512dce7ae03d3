//! Program pipeline objects (OpenGL 4.5, section 7.4).

use crate::{
    glsl::{End, connect},
    objects::{Handle, Key, Program, ProgramCode},
    shader::{Executable, PerStage, Stage},
};
use std::sync::Arc;

/// A stage, made to give what the stage of another program wants.
struct Connection {
    from: Arc<Executable>,
    to: Arc<Executable>,
    made: Arc<Executable>,
}

#[derive(Default)]
pub struct ProgramPipeline {
    pub programs: PerStage<Option<Handle<Program>>>,
    /// The one that `glUniform*` means.
    pub active: Option<Handle<Program>>,
    pub is_validated: bool,
    pub info_log: Vec<u8>,
    pub label: Vec<u8>,
    connections: PerStage<Option<Connection>>,
}

impl ProgramPipeline {
    /// A program that has been linked again may have lost the stage.
    pub fn code<'a>(&'a self, stage: Stage, key: &'a Key) -> Option<&'a ProgramCode> {
        key.ro(self.programs[stage].as_ref()?).code.as_ref().filter(|code| code.linked.stages[stage].is_some())
    }

    /// What runs in place of `own`, the executable that the program of a stage has.
    pub fn executable<'a>(&'a self, stage: Stage, own: &'a Arc<Executable>) -> &'a Arc<Executable> {
        self.connections[stage].as_ref().filter(|known| Arc::ptr_eq(&known.from, own)).map_or(own, |known| &known.made)
    }

    /// Brings the connections up to date. Any context may have linked a program again.
    pub fn connect(&mut self, key: &Key) {
        let mut later: Option<(&Arc<Executable>, End)> = None;
        for stage in Stage::ALL.into_iter().filter(|&stage| stage != Stage::Compute).rev() {
            let Some(code) = self.programs[stage].as_ref().and_then(|program| key.ro(program).code.as_ref()) else {
                continue;
            };
            let (Some(from), Some(connections)) = (&code.linked.stages[stage], &code.linked.connections) else {
                continue;
            };
            let (end, known) = (End { connections, stage }, &mut self.connections[stage]);
            match later.replace((from, end)) {
                Some((to, _))
                    if known
                        .as_ref()
                        .is_some_and(|known| Arc::ptr_eq(&known.from, from) && Arc::ptr_eq(&known.to, to)) => {}
                later => {
                    *known = later.map(|(to, later)| Connection {
                        from: from.clone(),
                        to: to.clone(),
                        made: Arc::new(connect(from, end, later)),
                    })
                }
            }
        }
    }

    /// Why it cannot run, if it cannot (OpenGL 4.5, section 11.1.3.11).
    pub fn fault(&self, key: &Key) -> Option<String> {
        let present =
            || self.programs.present().filter_map(|(stage, program)| Some((stage, program, self.code(stage, key)?)));
        let is_at =
            |stage: Stage, program| self.programs[stage].as_ref().is_some_and(|other| Handle::ptr_eq(other, program));
        if present().next().is_none() {
            return Some("the program pipeline has no stage".into());
        }
        for (stage, program, ProgramCode { linked, .. }) in present() {
            let name = key.ro(program).name;
            if linked.connections.is_none() {
                return Some(format!("program {name} has been linked again, and is no longer separable"));
            }
            if let Some((unused, _)) = linked.stages.present().find(|&(own, _)| !is_at(own, program)) {
                return Some(format!("program {name} is used without its {} stage", unused.name()));
            }
            let mut later =
                present().filter(|&(other, ..)| other > stage).skip_while(|&(other, ..)| is_at(other, program));
            if later.any(|(other, ..)| is_at(other, program)) {
                return Some(format!("another program stands between two stages of program {name}"));
            }
            if matches!(stage, Stage::Control | Stage::Evaluation | Stage::Geometry)
                && self.code(Stage::Vertex, key).is_none()
            {
                return Some(format!("the program pipeline has a {} stage, but no vertex stage", stage.name()));
            }
        }
        None
    }
}
