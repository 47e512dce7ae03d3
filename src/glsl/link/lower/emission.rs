//! `EmitVertex` and `EndPrimitive`.

use super::lowering::{Emission, Lowering};
use crate::{
    glsl::{
        builtin::Binding,
        link::{globals::GlobalWord, ports::Tie, site::Result},
        role::Role,
    },
    shader::{Emitter, Value},
};

impl Lowering<'_, '_> {
    /// A vertex may be emitted before the text has come to all its outputs, so it has all that the text writes.
    pub fn begin_emission(&mut self, own: &[Tie], max_vertices: usize) -> Result {
        let mut exports = Vec::new();
        for (global, variable) in self.joined.globals.all.iter().map(|global| &global.variable).enumerate() {
            if let Role::BuiltIn(Binding::Output(first)) = variable.role
                && variable.usage.is_written
            {
                exports.extend((0..variable.used_size()).map(|word| Tie::built_in(GlobalWord { global, word }, first)));
            }
        }
        exports.extend(own);
        for export in &exports {
            self.global(export.word.global)?;
        }
        let components = exports.iter().map(Tie::port).collect();
        self.emission = Some(Emission { emitter: Emitter::new(self.b, components, max_vertices), exports });
        Ok(())
    }

    fn emission(&self) -> &Emission {
        self.emission.as_ref().expect("only geometry shaders emit")
    }

    pub fn emit_vertex(&mut self, stream: u8) -> Result {
        self.charge(self.emission().exports.len())?;
        let Emission { emitter, exports } = self.emission();
        let values: Vec<Value> = exports.iter().map(|&export| self.variables.output(self.b, export).value).collect();
        emitter.emit_vertex(self.b, stream, &values);
        Ok(())
    }

    pub fn end_primitive(&self) {
        self.emission().emitter.end_primitive(self.b);
    }
}
