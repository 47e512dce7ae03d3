//! The uniform blocks or the storage blocks of a program, which its stages share: their indices, and where their members lie.
//!
//! Any but a `packed` one is active with all its members, used or not (OpenGL 4.6, section 7.6).

use super::{
    globals::{Global, TypeMatcher, require_same_types},
    interfaces::StageInterface,
    joined::Joined,
    leaves::Leaves,
    site::{Result, require},
    storage::{InBlock, Storage},
};
use crate::{
    glsl::{
        block_layout::{BlockLayout, Placed, WORD_BYTES, lay_out},
        code::InterfaceId,
        messages::Short,
        qualifiers::Packing,
        reflection::{ActiveBlock, ActiveUniform, BlockMember, Home, Leaf, Stages},
        role::Role,
        types::Type,
        unit::Variable,
    },
    shader::{Stage, limits::*},
};
use std::collections::HashMap;

/// What tells the two kinds apart.
#[derive(Clone, Copy)]
pub struct Kind {
    role: Role,
    name: &'static str,
    most_in_stage: usize,
    most_in_program: usize,
    most_bytes: usize,
}

pub const UNIFORM: Kind = Kind {
    role: Role::Uniform,
    name: "uniform",
    most_in_stage: MAX_UNIFORM_BLOCKS,
    most_in_program: MAX_COMBINED_UNIFORM_BLOCKS,
    most_bytes: MAX_UNIFORM_BLOCK_BYTES,
};
pub const STORAGE: Kind = Kind {
    role: Role::Buffer,
    name: "storage",
    most_in_stage: MAX_STORAGE_BLOCKS,
    most_in_program: MAX_STORAGE_BINDINGS,
    most_bytes: MAX_STORAGE_BLOCK_BYTES,
};

/// A block, or an array of them, as the first stage that has it declares it.
struct Block<'a> {
    interface: &'a StageInterface<'a>,
    binding: Option<usize>,
    members: Vec<&'a Global<'a>>,
    /// By member: those that mention it.
    stages: Vec<Stages>,
    /// Set if it is active, with the index of its first element.
    placed: Option<(usize, BlockLayout)>,
}

pub struct Blocks<'a> {
    kind: Kind,
    all: Vec<Block<'a>>,
    by_name: HashMap<&'a str, usize>,
    /// So that no member pays for the length of the name.
    by_interface: HashMap<(Stage, InterfaceId), usize>,
}

impl<'a> Blocks<'a> {
    pub fn new(kind: Kind, stages: &'a [Joined<'a>], types: &mut TypeMatcher) -> Result<Self> {
        let mut blocks = Self { kind, all: Vec::new(), by_name: HashMap::new(), by_interface: HashMap::new() };
        stages.iter().try_for_each(|joined| blocks.add_stage(joined, types))?;
        blocks.check_names(stages)?;
        let mut count = 0;
        for block in &mut blocks.all {
            let StageInterface { declared, site, .. } = block.interface;
            if declared.packing != Packing::Packed || !block.users().is_empty() {
                let (name, first, limit) = (Short(&declared.name), count, kind.most_in_program);
                count += declared.instances.count();
                require!(count <= limit, site, "with `{name}`, the {} blocks pass the limit of {limit}", kind.name);
                let layout =
                    lay_out(block.members.iter().map(|member| &member.variable), declared.packing, kind.most_bytes);
                block.placed =
                    Some((first, layout.map_err(|misfit| block.members[misfit.member].site.error(misfit.text))?));
            }
        }
        Ok(blocks)
    }

    fn add_stage(&mut self, joined: &'a Joined<'a>, types: &mut TypeMatcher) -> Result {
        let (Kind { role, name: kind, most_in_stage: limit, .. }, mut used) = (self.kind, 0);
        for (id, interface) in joined.interfaces.all.iter().enumerate().filter(|(_, each)| each.declared.role == role) {
            let StageInterface { declared, site, .. } = interface;
            let members: Vec<_> = declared.members.iter().map(|&index| &joined.globals.all[index]).collect();
            let index = *self.by_name.entry(&declared.name).or_insert(self.all.len());
            self.by_interface.insert((joined.stage, id), index);
            match self.all.get(index) {
                Some(earlier) => earlier.require_same(interface, &members, types)?,
                None => self.all.push(Block {
                    interface,
                    binding: None,
                    members: members.clone(),
                    stages: vec![Stages::default(); members.len()],
                    placed: None,
                }),
            }
            let block = &mut self.all[index];
            block.binding = block.binding.or(declared.binding);
            for (stages, _) in
                block.stages.iter_mut().zip(members).filter(|(_, member)| member.variable.usage.is_mentioned)
            {
                *stages = stages.with(joined.stage);
            }
            if block.users().contains(joined.stage) {
                used += declared.instances.count();
                let (name, stage) = (Short(&declared.name), joined.stage.name());
                require!(used <= limit, site, "with `{name}`, the {stage} {kind} blocks pass the limit of {limit}");
            }
        }
        Ok(())
    }

    /// The members of a block with no instance name share their names with all of the program's others in that role.
    fn check_names(&self, stages: &[Joined]) -> Result {
        let mut homes = HashMap::new();
        for joined in stages {
            for Global { variable, site } in
                joined.globals.all.iter().filter(|each| each.variable.role == self.kind.role)
            {
                let home = variable.interface.map(|interface| self.by_interface[&(joined.stage, interface)]);
                if home.is_none_or(|home| !self.all[home].interface.declared.instances.is_named) {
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

    /// That of a global which is a member of one of the stage's blocks.
    pub fn storage(&self, joined: &Joined, interface: InterfaceId, global: usize) -> Storage {
        let declared = &joined.interfaces.all[interface].declared;
        let block = &self.all[self.by_interface[&(joined.stage, interface)]];
        let (first_block, layout) = block.placed.as_ref().expect("what is mentioned is active");
        let member = declared.members.binary_search(&global).expect("members become globals in their order");
        Storage::InBlock(InBlock {
            is_storage: self.kind.role == Role::Buffer,
            first_block: *first_block,
            instances: declared.instances.count(),
            placed: layout.members[member].clone(),
            size: joined.variable(global).kind.size(),
        })
    }

    /// Adds their members to `list`.
    pub fn list(&self, list: &mut Vec<ActiveUniform>, leaves: &mut Leaves) -> Result<Vec<ActiveBlock>> {
        let mut active = Vec::new();
        for block @ Block { interface, binding, members, stages, placed } in &self.all {
            let Some((first, layout)) = placed else { continue };
            let (name, instances, start) = (&interface.declared.name, &interface.declared.instances, list.len());
            for ((Global { variable, site }, placed), &stages) in members.iter().zip(&layout.members).zip(stages) {
                let mut path =
                    if instances.is_named { format!("{name}.{}", variable.name) } else { variable.name.to_string() };
                let mut kind = &variable.kind;
                if self.kind.role == Role::Buffer && is_top_level_array(kind) {
                    (path, kind) = (path + "[0]", kind.without_array());
                }
                leaves.visit(path, kind, *site, &mut |leaf, word| {
                    list.push(ActiveUniform {
                        home: Home::Block(describe(&leaf, *first, variable, placed, word)),
                        leaf,
                        stages,
                    });
                })?;
            }
            active.extend((0..instances.count()).map(|element| ActiveBlock {
                name: format!("{name}{}", instances.subscripts(element)),
                binding: binding.map_or(0, |first| first + element),
                bytes: layout.bytes,
                members: (start..list.len()).collect(),
                stages: block.users(),
            }));
        }
        Ok(active)
    }
}

impl Block<'_> {
    fn users(&self) -> Stages {
        self.stages.iter().copied().fold(Stages::default(), Stages::union)
    }

    fn require_same(&self, other: &StageInterface, members: &[&Global], types: &mut TypeMatcher) -> Result {
        self.interface.require_same_members(other)?;
        self.interface.require_same_form(other)?;
        for (Global { variable: there, .. }, Global { variable: here, site }) in self.members.iter().zip(members) {
            require_same_types(&here.name, &here.kind, &there.kind, *site, types)?;
            let layout =
                |each: &Variable| (each.has_row_major_matrices(), each.placement.offset, each.placement.alignment);
            require!(
                layout(here) == layout(there),
                site,
                "`{}` has another layout in another shader",
                Short(&here.name)
            );
        }
        Ok(())
    }
}

/// In a storage block, only the first element of such an array is listed.
fn is_top_level_array(kind: &Type) -> bool {
    kind.as_array().is_some_and(|array| array.element.basic().is_none())
}

/// For the leaf that starts at `word` of a member.
fn describe(leaf: &Leaf, block: usize, member: &Variable, placed: &Placed, word: usize) -> BlockMember {
    let (found, is_top_level) = (placed.find(word), is_top_level_array(&member.kind));
    BlockMember {
        block,
        offset: found.offset * WORD_BYTES,
        array_stride: found.array_stride * WORD_BYTES,
        matrix_stride: found.matrix_stride * WORD_BYTES,
        is_row_major: member.placement.is_row_major && leaf.kind.has_columns(),
        top_length: if is_top_level { member.kind.array_length().unwrap_or(0) } else { 1 },
        top_stride: if is_top_level { placed.shape.stride() * WORD_BYTES } else { 0 },
    }
}
