//! The members of an interface block, and what they inherit from it (GLSL 4.50, sections 4.3.9 and 4.4).

use super::{
    checker::{BlockDefaults, Checker},
    placements::{feedback_alignment, take_component},
    settings::{Settings, take},
};
use crate::{
    glsl::{
        block_layout::{WORD_BYTES, lay_out},
        dialect::rule,
        interface::InterfaceBlock,
        limits::{MAX_DEFINED_WORDS, MAX_TYPE_WORDS},
        messages::{Result, Short, ensure, mistake},
        placement::Capture,
        qualifiers::{Packing, Passage},
        role::Role,
        source::Position,
        syntax::{BlockDefinition, Declaration, Declarator, Identifier},
        types::{Counting, Type},
        unit::Variable,
    },
    shader::limits::MAX_FEEDBACK_BUFFERS,
};
use std::collections::HashSet;

/// What the layout of a block gives its next member, unless that says otherwise.
#[derive(Default)]
pub struct Inheritance {
    is_row_major: bool,
    alignment: Option<usize>,
    location: Option<usize>,
    stream: usize,
    feedback_buffer: usize,
    feedback_offset: Option<usize>,
}

impl Inheritance {
    pub fn of_buffer(defaults: BlockDefaults, settings: &mut Settings, position: Position) -> Result<Self> {
        Ok(Self {
            is_row_major: defaults.is_row_major,
            alignment: alignment(defaults.packing, settings, position)?,
            ..Self::default()
        })
    }
}

fn is_standard(packing: Packing) -> bool {
    matches!(packing, Packing::Std140 | Packing::Std430)
}

fn alignment(packing: Packing, settings: &mut Settings, position: Position) -> Result<Option<usize>> {
    let alignment = if is_standard(packing) { take!(settings, Align) } else { None };
    ensure!(alignment.is_none_or(usize::is_power_of_two), position, "`align` must be a power of two");
    Ok(alignment)
}

impl Checker<'_> {
    pub fn of_varyings(&mut self, interface: &InterfaceBlock, settings: &mut Settings) -> Result<Inheritance> {
        let (position, location) = (interface.position, take!(settings, Location));
        if location.is_some() {
            self.compilation.require(rule::VARYING_LOCATIONS, position, "a location")?;
        }
        if interface.role == Role::Input {
            return Ok(Inheritance { location, ..Inheritance::default() });
        }
        let stream = self.stream(self.default_stream, settings, position)?;
        let feedback_buffer = self.feedback_buffer(self.default_feedback_buffer, settings, position)?;
        Ok(Inheritance {
            location,
            stream,
            feedback_buffer,
            feedback_offset: take!(settings, FeedbackOffset),
            ..Inheritance::default()
        })
    }

    pub fn members(
        &mut self,
        definition: &BlockDefinition,
        interface: &InterfaceBlock,
        mut inheritance: Inheritance,
    ) -> Result<Vec<Variable>> {
        let (role, has_location, mut members) = (interface.role, inheritance.location.is_some(), Vec::new());
        let limit = if role == Role::Buffer { MAX_DEFINED_WORDS } else { MAX_TYPE_WORDS };
        let (first_offset, mut located) = (inheritance.feedback_offset, 0);
        for Declaration { qualifiers, specifier, declarators, position } in &definition.members {
            if let Some(storage) = qualifiers.storage.filter(|&storage| Some(storage) != definition.qualifiers.storage)
            {
                return Err(mistake!(*position, "a member of this interface block cannot be `{}`", storage.keyword()));
            }
            ensure!(interface.is_patch || !qualifiers.passage.is_patch, *position, "only a whole block can be `patch`");
            self.check_passage(role, qualifiers.passage, *position)?;
            let passage = Passage { is_patch: interface.is_patch, ..qualifiers.passage };
            let promises = qualifiers.promises.with(definition.qualifiers.promises);
            let (settings, base) = (self.settings(&qualifiers.layouts)?, self.specifier_within(limit, specifier));
            for &Declarator { identifier: Identifier { name, position }, ref arrays, .. } in declarators {
                let kind = self.with_suffixes_within(limit, base.clone(), arrays);
                ensure!(!kind.has_opaque(), position, "a member of an interface block cannot be {kind}");
                let mut member = Variable {
                    passage,
                    promises,
                    ..Variable::new(self.compilation.names.shared(name), kind, role, position)
                };
                if member.kind != Type::Invalid {
                    self.check_type(&member)?;
                    let settings = &mut settings.clone();
                    located += usize::from(take!(settings.clone(), Location).is_some());
                    match role {
                        Role::Uniform | Role::Buffer => {
                            self.place_in_buffer(&mut member, interface.packing, &inheritance, settings)?
                        }
                        _ => self.place_varying(&mut member, interface, &mut inheritance, settings)?,
                    }
                    settings.refuse_rest()?;
                }
                members.push(member);
            }
        }
        let position = interface.position;
        ensure!(
            has_location || located == 0 || located == members.len(),
            position,
            "either all members need a location, or the block"
        );
        let alignment = members.iter().map(|member| feedback_alignment(&member.kind)).max().unwrap_or(1);
        ensure!(
            first_offset.is_none_or(|offset| offset % alignment == 0),
            position,
            "`xfb_offset` must be a multiple of {alignment}"
        );
        if let Some(last) = members.last_mut().filter(|_| role == Role::Buffer) {
            last.is_open_ended = last.kind.lacks_length();
        }
        members.iter().try_for_each(|member| self.check_implied_length(member))?;
        check_members(interface, &members, limit).map(|()| members)
    }

    fn place_in_buffer(
        &mut self,
        member: &mut Variable,
        packing: Packing,
        inheritance: &Inheritance,
        settings: &mut Settings,
    ) -> Result {
        let placement = &mut member.placement;
        placement.is_row_major = take!(settings, RowMajor).unwrap_or(inheritance.is_row_major);
        placement.alignment = alignment(packing, settings, member.position)?.or(inheritance.alignment);
        if is_standard(packing)
            && let Some(offset) = take!(settings, Offset)
        {
            self.compilation.require(rule::ENHANCED_LAYOUTS, member.position, "the offset of a member")?;
            placement.offset = Some(offset);
        }
        Ok(())
    }

    fn place_varying(
        &mut self,
        member: &mut Variable,
        interface: &InterfaceBlock,
        next: &mut Inheritance,
        settings: &mut Settings,
    ) -> Result {
        let position = member.position;
        let arrays = interface.instances.lengths.len()
            - usize::from(interface.role.is_per_vertex(self.stage(), interface.is_patch));
        if let Some(location) = take!(settings, Location) {
            self.compilation.require(rule::ENHANCED_LAYOUTS, position, "the location of a member")?;
            ensure!(arrays == 0, position, "in an array of blocks, only the block can have a location");
            next.location = Some(location);
        }
        member.placement.location = next.location;
        next.location = next.location.map(|location| location + member.kind.locations(Counting::Varyings));
        take_component(member, settings)?;
        if interface.role == Role::Input {
            return Ok(());
        }

        let (stream, buffer) = (next.stream, next.feedback_buffer);
        ensure!(
            self.stream(stream, settings, position)? == stream,
            position,
            "a member must have the stream of its block"
        );
        ensure!(
            self.feedback_buffer(buffer, settings, position)? == buffer,
            position,
            "a member must have the `xfb_buffer` of its block"
        );
        member.placement.stream = stream;
        let following = next.feedback_offset.map(|offset| offset.next_multiple_of(feedback_alignment(&member.kind)));
        let Some(offset) = take!(settings, FeedbackOffset).or(following) else { return Ok(()) };
        let fits = arrays == 0 || buffer + interface.instances.count() <= MAX_FEEDBACK_BUFFERS;
        ensure!(fits, position, "the array of blocks passes the limit of {MAX_FEEDBACK_BUFFERS} buffers");
        next.feedback_offset = following.map(|_| offset + member.kind.size() * WORD_BYTES);
        self.capture(member, Capture { buffer, offset })
    }
}

fn check_members(interface: &InterfaceBlock, members: &[Variable], limit: usize) -> Result {
    let mut names = HashSet::new();
    for Variable { name, position, .. } in members {
        ensure!(names.insert(name), *position, "there is already a member `{}`", Short(name));
    }
    let size: usize = members.iter().map(|member| member.kind.size()).sum();
    let (name, position) = (Short(&interface.name), interface.position);
    ensure!(size <= limit, position, "`{name}` is too large: the limit is {limit} scalars");
    if members.iter().any(|member| member.placement.offset.is_some())
        && members.iter().all(|member| member.kind != Type::Invalid)
    {
        lay_out(members.iter(), interface.packing, usize::MAX)
            .map_err(|misfit| mistake!(members[misfit.member].position, "{}", misfit.text))?;
    }
    Ok(())
}
