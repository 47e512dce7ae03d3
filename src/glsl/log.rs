//! What a compile or a link has to say.

#[derive(Clone, Debug, Default)]
pub struct Log {
    pub messages: Vec<Message>,
}

#[derive(Clone, Debug)]
pub struct Message {
    pub is_error: bool,
    /// One line with no line break, such as `0:12(7): error: ...`.
    pub text: String,
    /// The line of source that it is about and a line with a caret, or nothing.
    pub excerpt: Vec<String>,
}
