//! Shader and program objects, and the name space that they share.

use super::{Handle, Key, Names, OutOfMemory, ProgramCode};
use crate::{glsl, shader::Stage};

/// What shaders and programs have alike.
#[derive(Default)]
pub struct Common {
    pub info_log: Vec<u8>,
    pub label: Vec<u8>,
    /// Whether it goes as soon as nothing uses it.
    pub is_deleted: bool,
}

pub struct Shader {
    pub common: Common,
    pub stage: Stage,
    /// `None` until the first `glShaderSource`.
    pub source: Option<glsl::Strings>,
    /// The result of the last compile and its text, if that succeeded.
    pub compiled: Option<(glsl::Shader, glsl::Strings)>,
    /// How many programs have it attached.
    pub attachments: usize,
}

impl Shader {
    pub fn new(stage: Stage) -> Self {
        Self { common: Common::default(), stage, source: None, compiled: None, attachments: 0 }
    }
}

#[derive(Default)]
pub struct Program {
    pub common: Common,
    pub name: u32,
    /// The names of its shaders.
    pub attached: Vec<u32>,
    /// For the next link.
    pub options: glsl::LinkOptions,
    /// From the last link that succeeded. A context that has the program in use goes on with it after one that failed.
    pub code: Option<ProgramCode>,
    /// Whether the last link succeeded.
    pub is_linked: bool,
    pub is_validated: bool,
    /// Only a hint: every program has a binary.
    pub wants_binary: bool,
    /// The same, as it was at the last link.
    pub was_linked_for_binary: bool,
}

impl Program {
    /// The result of the last link, if that succeeded.
    pub fn linked_code(&self) -> Option<&ProgramCode> {
        self.code.as_ref().filter(|_| self.is_linked)
    }
}

pub enum ShaderOrProgram {
    Shader(Box<Shader>),
    /// Every other copy of the handle belongs to a context that has the program in use, or in a pipeline.
    Program(Handle<Program>),
}

impl ShaderOrProgram {
    pub fn common<'a>(&'a mut self, key: &'a mut Key) -> &'a mut Common {
        match self {
            Self::Shader(shader) => &mut shader.common,
            Self::Program(program) => &mut key.rw(program).common,
        }
    }
}

/// The shaders and programs of a share group. Unlike other objects, a deleted one keeps its name while it is used.
#[derive(Default)]
pub struct Programs {
    names: Names<ShaderOrProgram>,
    /// The programs that are deleted but may be in use. A context that ends lets go of its program without the group's
    /// lock, so these are looked at again before each use of the names.
    deleted: Vec<Handle<Program>>,
}

impl Programs {
    pub fn create(&mut self, key: &Key, new: impl FnMut(u32) -> ShaderOrProgram) -> Result<u32, OutOfMemory> {
        self.remove_unused_programs(key);
        Ok(self.names.create(1, new)?[0])
    }

    #[inline]
    pub fn find(&mut self, name: u32, key: &Key) -> Option<&mut ShaderOrProgram> {
        if !self.deleted.is_empty() {
            self.remove_unused_programs(key);
        }
        self.names.get_mut(name)
    }

    /// The shaders that `program` has attached, each with its name.
    pub fn attached<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = (u32, &'a Shader)> {
        program.attached.iter().filter_map(|&name| match self.names.get(name)? {
            ShaderOrProgram::Shader(shader) => Some((name, &**shader)),
            ShaderOrProgram::Program(_) => None,
        })
    }

    pub fn delete(&mut self, name: u32, key: &mut Key) {
        let Some(object) = self.names.get_mut(name) else { return };
        let was_deleted = std::mem::replace(&mut object.common(key).is_deleted, true);
        match object {
            ShaderOrProgram::Shader(shader) if shader.attachments == 0 => drop(self.names.remove(name)),
            ShaderOrProgram::Program(program) if !was_deleted => self.deleted.push(program.clone()),
            _ => {}
        }
        self.remove_unused_programs(key);
    }

    /// Notes that a program no longer has this shader attached.
    pub fn release_shader(&mut self, name: u32) {
        if let Some(ShaderOrProgram::Shader(shader)) = self.names.get_mut(name) {
            shader.attachments -= 1;
            if shader.attachments == 0 && shader.common.is_deleted {
                self.names.remove(name);
            }
        }
    }

    #[cold]
    fn remove_unused_programs(&mut self, key: &Key) {
        /// One in `names` and one in `deleted`.
        const OWN_HANDLES: usize = 2;
        while let Some(index) = self.deleted.iter().position(|handle| Handle::strong_count(handle) == OWN_HANDLES) {
            let handle = self.deleted.swap_remove(index);
            let program = key.ro(&handle);
            program.attached.iter().for_each(|&shader| self.release_shader(shader));
            self.names.remove(program.name);
        }
    }
}
