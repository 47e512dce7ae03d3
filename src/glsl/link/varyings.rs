//! Matches a program's own varyings between its stages, and packs the components that make a difference.

use super::{
    globals::{Global, TypeMatcher, merge_types},
    joined::Joined,
    site::{Result, require},
};
use crate::{
    glsl::{messages::Short, unit::Role},
    shader::{Builder, Program, Slot, Value, limits::MAX_VARYING_COMPONENTS},
};

/// As many as `Slot::Varying` can name. Only those that survive optimising count against the real limit.
const MAX_MENTIONED: usize = 1024;

/// One word of one of a stage's globals.
#[derive(Clone, Copy)]
pub struct GlobalWord {
    pub global: usize,
    pub word: usize,
}

/// Where the component with this index goes.
pub fn port(index: usize) -> (Slot, u8) {
    (Slot::Varying((index / 4) as u8), (index % 4) as u8)
}

fn index_at(slot: Slot, component: u8) -> Option<usize> {
    if let Slot::Varying(slot) = slot { Some(usize::from(slot) * 4 + usize::from(component)) } else { None }
}

fn too_many(Global { variable, site }: &Global) -> Result {
    let name = Short(&variable.name);
    Err(site.error(format!("with `{name}`, the varyings pass the limit of {MAX_VARYING_COMPONENTS} components")))
}

/// Checks that both stages agree, and gives arrays the same length in both.
pub fn match_stages(vertex: &mut Joined, fragment: &mut Joined, types: &mut TypeMatcher) -> Result {
    let is_all_invariant = vertex.members.iter().any(|member| member.unit.pragmas.is_all_invariant);
    for Global { variable: input, site } in
        fragment.globals.all.iter_mut().filter(|each| each.variable.role == Role::Varying)
    {
        let output = vertex.globals.index_of(&input.name).map(|index| &mut vertex.globals.all[index].variable);
        if let Some(output) = output.filter(|output| output.role == Role::Varying) {
            merge_types(output, input, *site, types)?;
            (input.kind, input.usage.length) = (output.kind.clone(), output.usage.length);
            let name = Short(&input.name);
            require!(output.is_centroid == input.is_centroid, site, "`{name}` is `centroid` in one stage only");
            require!(
                output.is_invariant == input.is_invariant || is_all_invariant,
                site,
                "`{name}` is `invariant` in one stage only"
            );
        }
    }
    Ok(())
}

/// What the fragment stage has mentioned, by component.
#[derive(Default)]
pub struct Varyings(Vec<GlobalWord>);

impl Varyings {
    /// The words of a varying that has not been mentioned before.
    pub fn add(&mut self, b: &Builder, index: usize, global: &Global) -> Result<Vec<Value>> {
        let (first, size) = (self.0.len(), global.variable.kind.size());
        if first + size > MAX_MENTIONED {
            too_many(global)?;
        }
        self.0.extend((0..size).map(|word| GlobalWord { global: index, word }));
        Ok((first..first + size).map(port).map(|(slot, component)| b.input(slot, component)).collect())
    }

    /// Closes the gaps between the fragment program's inputs. Returns the vertex stage's word for each.
    pub fn pack(&self, program: &mut Program, fragment: &Joined, vertex: Option<&Joined>) -> Result<Vec<GlobalWord>> {
        let mut live: Vec<usize> = program.inputs().filter_map(|(slot, component)| index_at(slot, component)).collect();
        live.sort_unstable();
        if let Some(&extra) = live.get(MAX_VARYING_COMPONENTS) {
            too_many(&fragment.globals.all[self.0[extra].global])?;
        }
        program.move_inputs(|slot, component| match index_at(slot, component) {
            Some(index) => port(live.partition_point(|&other| other < index)),
            None => (slot, component),
        });
        let Some(vertex) = vertex else { return Ok(Vec::new()) };
        let source = |GlobalWord { global, word }| {
            let Global { variable, site } = &fragment.globals.all[global];
            let is_output = |&index: &usize| {
                let output = &vertex.globals.all[index].variable;
                output.role == Role::Varying && output.usage.is_written
            };
            let global = vertex.globals.index_of(&variable.name).filter(is_output).ok_or_else(|| {
                site.error(format!("the varying `{}` is read, but no vertex shader writes it", Short(&variable.name)))
            })?;
            Ok(GlobalWord { global, word })
        };
        live.iter().map(|&index| source(self.0[index])).collect()
    }
}
