//! The uniform blocks of a program, which its stages share: their indices, and where their members lie.
//!
//! Any but a `packed` one is active with all its members, used or not (OpenGL 4.6, section 7.6).

use super::{
    globals::{Global, TypeMatcher, require_same_types},
    interfaces::StageInterface,
    joined::Joined,
    site::{Result, require},
    std140::{self, Std140},
    storage::{Buffered, Storage},
    uniform_list::UniformList,
};
use crate::{
    glsl::{
        code::InterfaceId,
        interface::Instances,
        messages::Short,
        qualifiers::Packing,
        reflection::{ActiveBlock, ActiveUniform, BlockMember},
        role::Role,
    },
    shader::{
        Stage,
        limits::{MAX_COMBINED_UNIFORM_BLOCKS, MAX_UNIFORM_BLOCK_BYTES, MAX_UNIFORM_BLOCKS},
    },
};
use std::collections::HashMap;

const WORD_BYTES: usize = size_of::<u32>();

/// A uniform block, or an array of them, as the first stage that has it declares it.
struct UniformBlock<'a> {
    interface: &'a StageInterface<'a>,
    members: Vec<&'a Global<'a>>,
    /// Those that mention a member.
    stages: Vec<Stage>,
    /// Set if it is active.
    placed: Option<Placed>,
}

struct Placed {
    /// The index of its first element.
    first: usize,
    bytes: usize,
    /// By member: where each of its words lies.
    offsets: Vec<Vec<u32>>,
}

#[derive(Default)]
pub struct UniformBlocks<'a> {
    all: Vec<UniformBlock<'a>>,
    by_name: HashMap<&'a str, usize>,
    /// So that no member pays for the length of the name.
    by_interface: HashMap<(Stage, InterfaceId), usize>,
}

impl<'a> UniformBlocks<'a> {
    pub fn new(stages: &'a [Joined<'a>], types: &mut TypeMatcher) -> Result<Self> {
        let mut blocks = Self::default();
        stages.iter().try_for_each(|joined| blocks.add_stage(joined, types))?;
        blocks.check_names(stages)?;
        let mut count = 0;
        for block in &mut blocks.all {
            let StageInterface { declared, site, .. } = block.interface;
            if declared.packing != Packing::Packed || !block.stages.is_empty() {
                let (name, first, limit) = (Short(&declared.name), count, MAX_COMBINED_UNIFORM_BLOCKS);
                count += declared.instances.count();
                require!(count <= limit, site, "with `{name}`, the uniform blocks pass the limit of {limit}");
                block.placed = Some(block.place(first)?);
            }
        }
        Ok(blocks)
    }

    fn add_stage(&mut self, joined: &'a Joined<'a>, types: &mut TypeMatcher) -> Result {
        let mut used = 0;
        for (id, interface) in
            joined.interfaces.all.iter().enumerate().filter(|(_, each)| each.declared.role == Role::Uniform)
        {
            let StageInterface { declared, site, .. } = interface;
            let members: Vec<_> = declared.members.iter().map(|&index| &joined.globals.all[index]).collect();
            let is_used = members.iter().any(|member| member.variable.usage.is_mentioned);
            let index = *self.by_name.entry(&declared.name).or_insert(self.all.len());
            self.by_interface.insert((joined.stage, id), index);
            match self.all.get(index) {
                Some(earlier) => earlier.require_same(interface, &members, types)?,
                None => self.all.push(UniformBlock { interface, members, stages: Vec::new(), placed: None }),
            }
            if is_used {
                self.all[index].stages.push(joined.stage);
                used += declared.instances.count();
                let (name, stage, limit) = (Short(&declared.name), joined.stage.name(), MAX_UNIFORM_BLOCKS);
                require!(used <= limit, site, "with `{name}`, the {stage} uniform blocks pass the limit of {limit}");
            }
        }
        Ok(())
    }

    /// The members of a uniform block with no instance name share their names with all of the program's uniforms.
    fn check_names(&self, stages: &[Joined]) -> Result {
        let mut homes = HashMap::new();
        for joined in stages {
            for Global { variable, site } in
                joined.globals.all.iter().filter(|each| each.variable.role == Role::Uniform)
            {
                let home = variable.interface.map(|interface| self.by_interface[&(joined.stage, interface)]);
                if home.is_none_or(|home| self.all[home].interface.declared.instances == Instances::Unnamed) {
                    let agrees = *homes.entry(&variable.name).or_insert(home) == home;
                    require!(
                        agrees,
                        site,
                        "`{}` is in another interface block in another shader",
                        Short(&variable.name)
                    );
                }
            }
        }
        Ok(())
    }

    /// That of a global which is a member of one of the stage's uniform blocks.
    pub fn storage(&self, joined: &Joined, interface: InterfaceId, global: usize) -> Storage {
        let declared = &joined.interfaces.all[interface].declared;
        let placed = self.all[self.by_interface[&(joined.stage, interface)]]
            .placed
            .as_ref()
            .expect("what is mentioned is active");
        let member = declared.members.binary_search(&global).expect("members become globals in their order");
        Storage::Buffered(Buffered {
            first_block: placed.first,
            instances: declared.instances.count(),
            components: joined.globals.all[global].variable.kind.components(),
            offsets: placed.offsets[member].clone(),
        })
    }

    /// Adds their members to the list.
    pub fn list(&self, list: &mut UniformList) -> Result<Vec<ActiveBlock>> {
        let mut active = Vec::new();
        for UniformBlock { interface, members, stages, placed } in &self.all {
            let Some(Placed { first, bytes, offsets }) = placed else { continue };
            let (name, instances, start) =
                (&interface.declared.name, interface.declared.instances, list.uniforms.len());
            for (Global { variable, site }, offsets) in members.iter().zip(offsets) {
                let path = match instances {
                    Instances::Unnamed => variable.name.to_string(),
                    _ => format!("{name}.{}", variable.name),
                };
                list.add(path, &variable.kind, *site, &|uniform, word| {
                    uniform.in_block = Some(describe(uniform, *first, offsets[word], variable.is_row_major));
                })?;
            }
            active.extend((0..instances.count()).map(|element| ActiveBlock {
                name: if let Instances::Array(_) = instances { format!("{name}[{element}]") } else { name.to_string() },
                bytes: *bytes,
                uniforms: (start..list.uniforms.len()).collect(),
                stages: stages.clone(),
            }));
        }
        Ok(active)
    }
}

impl UniformBlock<'_> {
    fn require_same(&self, other: &StageInterface, members: &[&Global], types: &mut TypeMatcher) -> Result {
        self.interface.require_same_members(other)?;
        self.interface.require_same_form(other)?;
        for (Global { variable: there, .. }, Global { variable: here, site }) in self.members.iter().zip(members) {
            require_same_types(&here.name, &here.kind, &there.kind, *site, types)?;
            let agrees = here.has_row_major_matrices() == there.has_row_major_matrices();
            require!(agrees, site, "`{}` has another layout in another shader", Short(&here.name));
        }
        Ok(())
    }

    fn place(&self, first: usize) -> Result<Placed> {
        let (mut layout, mut offsets) = (Std140::default(), vec![Vec::new(); self.members.len()]);
        for (Global { variable, site }, offsets) in self.members.iter().zip(&mut offsets) {
            layout.add(&variable.kind, variable.is_row_major, offsets);
            let (name, limit) = (Short(&variable.name), MAX_UNIFORM_BLOCK_BYTES);
            let fits = layout.size() * WORD_BYTES <= limit;
            require!(fits, site, "with `{name}`, the uniform block passes the limit of {limit} bytes");
        }
        Ok(Placed { first, bytes: layout.size() * WORD_BYTES, offsets })
    }
}

fn describe(uniform: &ActiveUniform, block: usize, first_word: u32, is_row_major: bool) -> BlockMember {
    let is_matrix = uniform.kind.has_columns();
    BlockMember {
        block,
        offset: first_word as usize * WORD_BYTES,
        array_stride: uniform.array_length.map_or(0, |_| std140::array_stride(uniform.kind, is_row_major) * WORD_BYTES),
        matrix_stride: if is_matrix { std140::VECTOR * WORD_BYTES } else { 0 },
        is_row_major: is_row_major && is_matrix,
    }
}
