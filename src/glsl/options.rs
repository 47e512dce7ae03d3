//! What the GL tells the linker.

/// What the GL has been told about a program before it is linked. Of two bindings of one name the later counts.
#[derive(Clone, Debug, Default)]
pub struct LinkOptions {
    /// Each gives an attribute's name and its location.
    pub attribute_bindings: Vec<(String, usize)>,
    pub output_bindings: Vec<OutputBinding>,
    /// What transform feedback is to record.
    pub feedback_varyings: Vec<String>,
    /// Whether each of those has a buffer of its own.
    pub separate_feedback: bool,
    /// Whether its stages may be used without each other, or beside those of other programs.
    pub is_separable: bool,
}

#[derive(Clone, Debug)]
pub struct OutputBinding {
    pub name: String,
    pub location: usize,
    pub index: usize,
}
