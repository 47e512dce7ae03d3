//! Chooses the stages of a conversion.
//!
//! Numbers that keep their encoding are only moved. Normalised numbers become other normalised ones exactly, and
//! integers stay integers. Everything else, and all arithmetic, goes through 32-bit floats.

use super::{
    Channel, Class, Kind, Number, Options, Part, Side,
    form::{Form, RGBA, Source},
    kernel::{
        elements,
        packed::{self, Lanes, Repack},
        shuffle::{Byte, Shuffle},
        transfer,
    },
    plan::{Plan, Stage},
    transfer::Steps,
};

/// The plan for one pass over a row. Neither side is a bitmap.
pub fn plan(from: Side, to: Side, options: Options, steps: Steps) -> Plan {
    use Class::*;
    let wanted = |channel| match channel {
        Channel::Depth => options.part != Part::Stencil && from.layout.field(channel).is_some(),
        Channel::Stencil => options.part != Part::Depth && from.layout.field(channel).is_some(),
        _ => true,
    };
    let target = Form::of(to, wanted);
    let shared =
        |channel| !matches!(channel, Channel::Depth | Channel::Stencil) || target.channels().any(|c| c == channel);
    let mut planner = Planner { plan: Plan::new(from.layout.bytes), form: Form::of(from, shared), options, steps };
    let clamped_depth =
        to.layout.fields[0].number.kind == Kind::UnitFloat && to.layout.fields[0] != from.layout.fields[0];
    match (from.layout.class, to.layout.class, target.fields()) {
        (.., []) => return planner.plan,
        (Colour, Colour, _) => planner.colours(&target),
        (Integer, Integer, _) => planner.integers(&target),
        (Index, Colour, _) => planner.indices_to_colours(&target),
        (Index, Index, _) => planner.indices(&target, steps.only(Steps::SHIFT_OFFSET)),
        (_, Depth | Stencil | DepthStencil, [only]) if only.channel == Channel::Stencil => {
            planner.indices(&target, steps)
        }
        (_, Depth | DepthStencil, [_]) => planner.depths(&target, clamped_depth),
        (DepthStencil, DepthStencil, _) => planner.depth_stencil_pairs(&target, clamped_depth),
        _ => return planner.plan,
    }
    planner.finish(&Form::of(to, |channel| !wanted(channel)))
}

/// Whether depth and stencil can go from one side to the other together, and need not take a pass each.
pub fn is_one_pass(from: Side, to: Side, steps: Steps) -> bool {
    let bits = |side: Side| side.layout.fields[0].number.bits;
    bits(from) == bits(to) && !steps.has(Steps::DEPTH_STENCIL)
}

struct Planner {
    plan: Plan,
    /// The pixels after the stages so far.
    form: Form,
    options: Options,
    steps: Steps,
}

impl Planner {
    fn colours(&mut self, target: &Form) {
        let steps = self.steps.only(Steps::COLOUR);
        let sums = self.sums_luminance(target);
        if steps != Steps::NONE || sums {
            self.convert(&Form::array(RGBA, Number::F32));
        }
        if steps != Steps::NONE {
            self.push_alike(Stage::Colours(steps));
        }
        if sums {
            self.push_alike(Stage::Map(transfer::sum_floats));
        }
        self.clamp_for(target, self.options.clamp);
        self.convert(target);
    }

    fn integers(&mut self, target: &Form) {
        if self.sums_luminance(target) {
            let number = Number { bits: 32, ..self.form.number() };
            self.convert(&Form::array(RGBA, number));
            let sum = match (number.is_signed(), target.number().is_signed()) {
                (false, false) => transfer::sum_integers::<u32, false>,
                (false, true) => transfer::sum_integers::<u32, true>,
                (true, false) => transfer::sum_integers::<i32, false>,
                (true, true) => transfer::sum_integers::<i32, true>,
            };
            self.push(Stage::Map(sum), self.form.read_as(target.number().kind));
        }
        self.convert(target);
    }

    fn depths(&mut self, target: &Form, clamped: bool) {
        if self.steps.has(Steps::DEPTH) {
            self.convert(&self.form.as_array_of(Number::F32));
            self.push_alike(Stage::Depths);
        }
        self.clamp_for(target, clamped || self.options.clamp || self.steps.has(Steps::DEPTH));
        self.convert(target);
    }

    fn depth_stencil_pairs(&mut self, target: &Form, clamped: bool) {
        if (clamped || self.options.clamp) && self.form.number() == Number::F32 {
            if self.form.swap != 0 {
                self.shuffle(&self.form.in_word(8));
            }
            self.push_alike(Stage::Map(elements::saturate_depth));
            if target.swap == 0 {
                return;
            }
        }
        self.shuffle(target);
    }

    fn indices_to_colours(&mut self, target: &Form) {
        self.widen_indices();
        self.push(Stage::IndicesToColours, Form::array(RGBA, Number::F32));
        // Colours that were looked up skip the arithmetic and the maps for RGBA (figure 8.1).
        self.steps = self.steps.only(Steps::IMAGING);
        self.colours(target);
    }

    /// An index is masked to fit an integer type (table 18.3), and converted to fit a float.
    fn indices(&mut self, target: &Form, steps: Steps) {
        let (from, to) = (self.form.number(), target.number());
        let changes = steps.has(Steps::SHIFT_OFFSET) || steps.has(Steps::MAP_STENCIL) || to.is_signed();
        if changes || !from.is_integer() || !to.is_integer() || to.bits > from.bits {
            self.widen_indices();
        }
        if changes {
            self.push_alike(Stage::Indices { steps, mask: if to.is_integer() { to.max() } else { u32::MAX } });
        }
        if to.is_integer() {
            self.shuffle(target);
        } else {
            self.convert(target);
        }
    }

    fn widen_indices(&mut self) {
        let kind = if self.form.number().is_signed() { Kind::Signed } else { Kind::Unsigned };
        self.convert(&self.form.as_array_of(Number::new(kind, 32)));
        self.form = self.form.read_as(Kind::Unsigned);
    }

    fn sums_luminance(&self, target: &Form) -> bool {
        let has = |channel| matches!(self.form.source(channel, self.options.grey_as_red), Source::Field(_));
        let coloured = has(Channel::Green) || has(Channel::Blue) || self.steps.has(Steps::COLOUR);
        self.options.sum_luminance && coloured && target.channels().any(|channel| channel == Channel::Luminance)
    }

    /// Clamps to [0, 1] if that is wanted and neither the pixels nor the target see to it by their nature.
    fn clamp_for(&mut self, target: &Form, wanted: bool) {
        if wanted && self.form.number().kind != Kind::Unorm && target.number().kind != Kind::Unorm {
            let floats =
                if self.form.is_packed() { Form::array(RGBA, Number::F32) } else { self.form.as_array_of(Number::F32) };
            self.convert(&floats);
            self.push_alike(Stage::Map(elements::saturate));
        }
    }

    /// Brings the pixels into the form `target`, with no arithmetic but the change of encoding.
    fn convert(&mut self, target: &Form) {
        let repackable = |form: &Form| form.number().kind == Kind::Unorm && form.number().bits <= Repack::MAX_BITS;
        if self.form.fields() == target.fields() {
            self.shuffle(target);
        } else if (self.form.is_packed() || target.is_packed()) && repackable(&self.form) && repackable(target) {
            self.repack(target);
        } else {
            if self.form.is_packed() {
                self.unpack(target);
            }
            if target.is_packed() { self.pack(target) } else { self.convert_array(target) }
        }
    }

    /// Between two forms that are not packed. Channels are dropped first and added last, to convert the fewest.
    fn convert_array(&mut self, target: &Form) {
        let (from, to) = (self.form.number(), target.number());
        if from != to {
            let (have, want) = (self.form.fields().len(), target.fields().len());
            let arrange_first = self.form.swap != 0 || want < have || (want == have && from.bits < to.bits);
            self.shuffle(&if arrange_first { target } else { &self.form }.as_array_of(from));
            if from != Number::F32 && to != Number::F32 && (from == Number::F16 || to == Number::F16) {
                self.change_number(Number::F32);
            }
            self.change_number(to);
        }
        self.shuffle(target);
    }

    fn repack(&mut self, target: &Form) {
        if self.form.is_packed() {
            self.shuffle(&self.form.in_word(self.form.bytes.next_power_of_two()));
        } else if self.form.swap != 0 || self.form.bytes == 3 {
            self.shuffle(&Form::array(RGBA, self.form.number()));
        }
        let (word, mut repack) = (target.in_word(target.bytes.next_power_of_two()), Repack::default());
        for &field in word.fields() {
            match self.form.source(field.channel, self.options.grey_as_red) {
                Source::Field(from) => repack.add_move(from, field),
                Source::One => repack.add_one(field),
                Source::Zero => {}
            }
        }
        self.push(Stage::Repack(repack.kernel(self.form.bytes.into(), word.bytes.into()), repack), word);
        self.shuffle(target);
    }

    /// Spreads a packed word over lanes of the number that best suits `target`.
    fn unpack(&mut self, target: &Form) {
        self.shuffle(&self.form.in_word(4));
        let kind = self.form.number().kind;
        if matches!(kind, Kind::Float | Kind::Shared) {
            let count = target.fields().len().max(3);
            let kernel = if count == 3 { packed::float_unpacker::<3>(kind) } else { packed::float_unpacker::<4>(kind) };
            return self.push(Stage::Map(kernel), Form::array(RGBA.into_iter().take(count), Number::F32));
        }
        let lane = match target.number() {
            number if number.is_normalised() => number,
            number if number.is_integer() => Number::U32,
            _ => Number::F32,
        };
        let stage = Stage::Lanes(Lanes::unpacker(lane), Lanes::new(self.form.fields(), lane));
        self.push(stage, Form::lanes(self.form.channels(), lane));
    }

    /// Gathers a packed word from three or four lanes, which start with the channels of `target` in its order.
    fn pack(&mut self, target: &Form) {
        let (from, kind) = (self.form.number(), target.number().kind);
        let wanted = || target.channels().filter(|&channel| channel != Channel::SharedExponent);
        let own = self.form.as_array_of(from);
        let arranged =
            if own.channels().take(wanted().count()).eq(wanted()) { own } else { Form::array(wanted(), from) };
        let three = arranged.fields().len() == 3;
        let stage = if matches!(kind, Kind::Float | Kind::Shared) {
            self.convert_array(&arranged.as_array_of(Number::F32));
            Stage::Map(if three { packed::float_packer::<3>(kind) } else { packed::float_packer::<4>(kind) })
        } else {
            let lane = if from.kind == Kind::Float { Number::F32 } else { from };
            self.convert_array(&arranged.as_array_of(lane));
            if lane != Number::F32 {
                // Widening normalised numbers as integers keeps their values, and clamps negative ones to 0.
                self.form = self.form.read_as(if from.is_signed() { Kind::Signed } else { Kind::Unsigned });
                self.change_number(Number::U32);
            }
            let kernel = if three { Lanes::packer::<3>(lane) } else { Lanes::packer::<4>(lane) };
            Stage::Lanes(kernel, Lanes::new(target.fields(), lane))
        };
        self.push(stage, target.in_word(4));
        self.shuffle(target);
    }

    /// Converts each number of an array.
    fn change_number(&mut self, to: Number) {
        if self.form.number() != to {
            self.push(Stage::Map(elements::between(self.form.number(), to)), self.form.as_array_of(to));
        }
    }

    /// Moves bytes into the form `target`, unless they lie so already. Bytes outside its fields may hold anything.
    fn shuffle(&mut self, target: &Form) {
        let pixel = &self.form.bytes_of(target, self.options.grey_as_red)[..target.bytes.into()];
        let in_place = self.form.bytes == target.bytes
            && pixel.iter().zip(0..).all(|(&byte, i)| byte == Byte::Source(i) || !target.uses_byte(i));
        if !in_place {
            self.plan.push(Stage::Shuffle(Shuffle::new(self.form.bytes.into(), pixel)), target.bytes);
        }
        self.form = *target;
    }

    fn push(&mut self, stage: Stage, form: Form) {
        self.plan.push(stage, form.bytes);
        self.form = form;
    }

    fn push_alike(&mut self, stage: Stage) {
        self.push(stage, self.form);
    }

    /// Ends the plan, so that the fields `kept` of the destination keep their values and its unused bits are 0.
    fn finish(mut self, kept: &Form) -> Plan {
        let has_unused_bits =
            self.form.fields().iter().map(|field| field.number.bits / 8).sum::<u8>() < self.form.bytes;
        if !kept.fields().is_empty() || (self.plan.is_empty() && has_unused_bits && !self.form.is_packed()) {
            self.push_alike(Stage::Merge { keep: kept.byte_mask(), take: self.form.byte_mask() });
        } else if self.plan.is_empty() {
            self.push_alike(Stage::Copy);
        }
        self.plan
    }
}
