//! What transform feedback is to record: what the GL has named, or what the shaders lay out (OpenGL 4.5, section 11.1.2.1).

use super::{
    globals::{Global, GlobalWord},
    joined::Joined,
    leaves::Leaves,
    paths::{Part, Whole, find},
    ports::Exports,
    site::{Result, error_of_program, require},
};
use crate::{
    gl::Features,
    glsl::{
        block_layout::WORD_BYTES,
        builtin,
        messages::Short,
        options::LinkOptions,
        placement::Capture,
        reflection::{Leaf, RecordedVarying},
        role::Role,
        types::Component,
    },
    shader::{
        FeedbackBuffer, Slot,
        limits::{MAX_FEEDBACK_BUFFERS, MAX_FEEDBACK_COMPONENTS},
    },
};
use std::collections::HashSet;

#[derive(Default)]
pub struct Feedback {
    pub varyings: Vec<RecordedVarying>,
    pub buffers: Vec<FeedbackBuffer>,
}

struct Recorder<'a> {
    joined: &'a Joined<'a>,
    exports: &'a mut Exports,
    feedback: Feedback,
    recorded: HashSet<(Slot, u8)>,
}

/// Why something cannot be recorded, as the end of a sentence.
type Refusal<T = ()> = std::result::Result<T, String>;

/// Adds to `exports` the words that no later stage reads.
pub fn record<'a>(
    joined: &'a Joined<'a>,
    options: &LinkOptions,
    exports: &'a mut Exports,
    leaves: &mut Leaves,
) -> Result<Feedback> {
    let mut recorder = Recorder { joined, exports, feedback: Feedback::default(), recorded: HashSet::new() };
    if joined.declared.sets_feedback {
        recorder.add_declared(leaves)?;
    } else {
        recorder.add_named(options)?;
    }
    Ok(recorder.feedback)
}

fn refusal(name: &str, why: &str) -> String {
    format!("transform feedback cannot record `{}`: {why}", Short(name))
}

impl Recorder<'_> {
    fn add_named(&mut self, options: &LinkOptions) -> Result {
        let has_markers = self.joined.main.site.unit.dialect.features.has(Features::ARB_TRANSFORM_FEEDBACK3);
        let mut buffer = 0;
        for name in &options.feedback_varyings {
            let start = self.feedback.buffers.get(buffer).map_or(0, |known| known.words.len());
            let gap = name
                .strip_prefix("gl_SkipComponents")
                .and_then(|count| ["1", "2", "3", "4"].iter().position(|&each| each == count));
            let marker =
                |length| RecordedVarying { name: name.clone(), kind: None, length, buffer, offset: start * WORD_BYTES };
            let added = match (name.as_str(), gap) {
                ("gl_NextBuffer", _) if has_markers => {
                    self.feedback.varyings.push(marker(0));
                    buffer += 1;
                    continue;
                }
                (_, Some(index)) if has_markers => {
                    self.feedback.varyings.push(marker(index + 1));
                    self.grow(buffer, start + index + 1).map(drop)
                }
                _ => self.add_by_name(name, buffer, start),
            };
            added.map_err(|why| error_of_program(&refusal(name, &why)))?;
            buffer += usize::from(options.separate_feedback);
        }
        Ok(())
    }

    fn add_by_name(&mut self, name: &str, buffer: usize, start: usize) -> Refusal {
        let Part { whole, first_word, kind } = find(self.joined, name)
            .ok_or_else(|| format!("the {} shader has no such output", self.joined.stage.name()))?;
        let basic = kind.without_array().basic().ok_or("its fields must be named one by one")?;
        self.add(
            Leaf { name: name.to_owned(), kind: basic, array_length: kind.array_length() },
            whole,
            first_word,
            buffer,
            start,
        )
        .map(drop)
    }

    fn add_declared(&mut self, leaves: &mut Leaves) -> Result {
        let joined = self.joined;
        for (global, Global { variable, site }) in joined.globals.all.iter().enumerate() {
            let Some(Capture { buffer, offset }) = variable.placement.capture else { continue };
            let whole = match variable.role {
                Role::BuiltIn(binding) => Whole::BuiltIn(binding.slot().expect("it is an output")),
                _ => Whole::Global(global),
            };
            let block = variable
                .interface
                .map(|interface| &joined.interfaces.all[interface].declared)
                .filter(|block| block.instances.is_named);
            for instance in 0..joined.instances(variable) {
                let prefix = block.map(|block| format!("{}{}.", block.name, block.instances.subscripts(instance)));
                let mut end = Ok(offset / WORD_BYTES);
                leaves.visit(
                    prefix.unwrap_or_default() + &variable.name,
                    &variable.kind,
                    *site,
                    &mut |leaf, word| {
                        if let Ok(start) = end.clone().map(|end| end.next_multiple_of(leaf.kind.component.width())) {
                            end =
                                self.add(leaf, whole, instance * variable.kind.size() + word, buffer + instance, start);
                        }
                    },
                )?;
                end.map_err(|why| site.error(refusal(&variable.name, &why)))?;
            }
        }
        self.feedback.varyings.sort_by_key(|varying| (varying.buffer, varying.offset));
        self.apply_strides()
    }

    fn apply_strides(&mut self) -> Result {
        let (Feedback { varyings, buffers }, site) = (&mut self.feedback, self.joined.main.site);
        for (index, FeedbackBuffer { words, .. }) in
            buffers.iter_mut().enumerate().filter(|(_, buffer)| !buffer.words.is_empty())
        {
            let has_doubles = varyings
                .iter()
                .any(|each| each.buffer == index && each.kind.is_some_and(|kind| kind.component == Component::Double));
            let (alignment, given) = (1 + usize::from(has_doubles), self.joined.declared.feedback_strides[index]);
            let stride = given.map_or(words.len().next_multiple_of(alignment), |bytes| bytes / WORD_BYTES);
            require!(stride >= words.len(), site, "the outputs for buffer {index} do not fit in its `xfb_stride`");
            require!(
                stride % alignment == 0,
                site,
                "buffer {index} has doubles, so its `xfb_stride` must be a multiple of 8"
            );
            words.resize(stride, None);
        }
        Ok(())
    }

    /// Makes a buffer reach at least to the word `end`.
    fn grow(&mut self, buffer: usize, end: usize) -> Refusal<&mut FeedbackBuffer> {
        if buffer >= MAX_FEEDBACK_BUFFERS {
            return Err(format!("the limit is {MAX_FEEDBACK_BUFFERS} buffers"));
        }
        if end > MAX_FEEDBACK_COMPONENTS {
            return Err(format!("the limit is {MAX_FEEDBACK_COMPONENTS} components"));
        }
        let buffers = &mut self.feedback.buffers;
        buffers.resize(buffers.len().max(buffer + 1), FeedbackBuffer::default());
        let words = &mut buffers[buffer].words;
        words.resize(words.len().max(end), None);
        Ok(&mut buffers[buffer])
    }

    /// Puts a leaf, which starts at `first_word` of `whole`, at the word `start` of a buffer. Returns where it ends.
    fn add(
        &mut self,
        Leaf { name, kind, array_length }: Leaf,
        whole: Whole,
        first_word: usize,
        buffer: usize,
        start: usize,
    ) -> Refusal<usize> {
        let length = array_length.unwrap_or(1);
        let (end, stream) = (
            start + length * kind.size(),
            if let Whole::Global(global) = whole { self.joined.variable(global).placement.stream as u8 } else { 0 },
        );
        let known = self.grow(buffer, end)?;
        if std::mem::replace(&mut known.stream, stream) != stream && known.words.iter().any(Option::is_some) {
            return Err("its buffer has outputs of another stream".into());
        }
        for (place, word) in (start..end).zip(first_word..) {
            let port = match whole {
                Whole::BuiltIn(first) => builtin::port(first, word),
                Whole::Global(global) => self.exports.offer(GlobalWord { global, word }),
            };
            if !self.recorded.insert(port) {
                return Err("it is named twice".into());
            }
            if self.feedback.buffers[buffer].words[place].replace(port).is_some() {
                return Err("it overlaps another output".into());
            }
        }
        self.feedback.varyings.push(RecordedVarying {
            name,
            kind: Some(kind),
            length,
            buffer,
            offset: start * WORD_BYTES,
        });
        Ok(end)
    }
}
