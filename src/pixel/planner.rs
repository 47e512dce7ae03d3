//! Chooses the stages of a conversion.
//!
//! Numbers that keep their encoding are only moved. Normalised numbers become other normalised ones exactly, and
//! integers stay integers. Everything else, and all arithmetic, goes through 32-bit floats.

use super::{
    Channel, Class, Kind, Number, Options, Part, Side,
    form::{Form, RGBA, Source},
    kernel::{
        Kernel, depth, elements,
        packed::{self, MAX_FIELD_BITS, Moves},
        shuffle::{Byte, Shuffle},
        spread::Spread,
        transfer,
    },
    plan::{Plan, Stage},
    transfer::Steps,
};

/// The plan for one pass over a row. Neither side is a bitmap, and no index becomes a colour.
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
        let is_bytes = |form: &Form| form.fields().iter().all(|field| field.number == Number::UNORM8);
        let is_tabulated = steps != Steps::NONE && steps.only(Steps::TABULATED) == steps;
        if is_tabulated && !sums && is_bytes(&self.form) && is_bytes(target) {
            self.shuffle(&Form::array(RGBA, Number::UNORM8));
            self.push_alike(Stage::Lookup);
            return self.shuffle(target);
        }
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

    /// Both parts at once, when no transfer operation acts on either.
    fn depth_stencil_pairs(&mut self, target: &Form, clamped: bool) {
        let kernel = match (self.form.number() == Number::F32, target.number() == Number::F32) {
            (false, true) => depth::fixed_to_float,
            (true, false) => depth::float_to_fixed,
            (true, true) if clamped || self.options.clamp => depth::saturate_float,
            _ => return self.shuffle(target),
        };
        self.shuffle(&self.form.unswapped());
        self.push(Stage::Map(kernel), target.unswapped());
        self.shuffle(target);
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
        let unorm = |form: &Form, max_bits| form.number().kind == Kind::Unorm && form.number().bits <= max_bits;
        match (self.form.is_packed(), target.is_packed()) {
            _ if self.form.fields() == target.fields() => self.shuffle(target),
            (false, false) => self.convert_array(target),
            (true, false) if unorm(&self.form, MAX_FIELD_BITS) && unorm(target, 16) => self.spread(target),
            (_, true) if unorm(&self.form, MAX_FIELD_BITS) && unorm(target, MAX_FIELD_BITS) => self.repack(target),
            (false, true) => self.pack(target),
            (true, _) => {
                self.unpack(target);
                self.convert(target);
            }
        }
    }

    /// Between two forms that are not packed. Channels are dropped first and added last, to convert the fewest, but
    /// shuffling wide numbers costs more than converting a few extra narrow ones.
    fn convert_array(&mut self, target: &Form) {
        let (from, to) = (self.form.number(), target.number());
        if from != to {
            let (have, want) = (self.form.fields().len(), target.fields().len());
            let grows = from.bits < to.bits && (want == have || to.bits == 32);
            let arrange_first = self.form.swap != 0 || want < have || grows;
            self.shuffle(&if arrange_first { target } else { &self.form }.as_array_of(from));
            if from.is_integer() != to.is_integer() {
                self.change_number(Number::F32);
            }
            self.change_number(to);
        }
        self.shuffle(target);
    }

    /// From a packed word to bytes or shorts.
    fn spread(&mut self, target: &Form) {
        self.shuffle(&self.form.unswapped());
        let (number, count) = (target.number(), if target.bytes == 3 { 3 } else { 4 });
        let array = Form::array(target.sorted().channels().chain([Channel::Padding; 4]).take(count), number);
        let spread =
            Spread::new(array.channels().map(|channel| self.form.source(channel, self.options.grey_as_red)), number);
        self.push(Stage::Spread(Spread::kernel(self.form.bytes, array.bytes), spread), array);
        self.shuffle(target);
    }

    /// From bytes or a packed word to a packed word.
    fn repack(&mut self, target: &Form) {
        if self.form.is_packed() {
            self.shuffle(&self.form.unswapped());
        } else if self.form.swap != 0 || self.form.bytes == 3 {
            self.shuffle(&Form::array(RGBA, self.form.number()));
        }
        let word = target.unswapped();
        let moves = self.moves(&word.sorted());
        self.push(Stage::Moves(moves.repacker(self.form.bytes, word.bytes), moves), word);
        self.shuffle(target);
    }

    /// Spreads a packed word over an array of the number that best suits `target`.
    fn unpack(&mut self, target: &Form) {
        self.shuffle(&self.form.in_word(4));
        let direct: Option<(Kernel, _, _)> = match (self.form.number().kind, target.fields().len()) {
            (Kind::Float, _) => Some((packed::small_floats_to_halves, 4, Number::F16)),
            (Kind::Shared, 4) => Some((packed::shared_exponents_to_floats::<4>, 4, Number::F32)),
            (Kind::Shared, _) => Some((packed::shared_exponents_to_floats::<3>, 3, Number::F32)),
            _ => None,
        };
        if let Some((kernel, count, number)) = direct {
            return self.push(Stage::Map(kernel), Form::array(RGBA.into_iter().take(count), number));
        }
        let number = match target.number() {
            number if !target.is_packed() && number != Number::F16 => number,
            number if number.is_integer() => Number::U32,
            _ => Number::F32,
        };
        let array =
            Form::array(target.sorted().channels().filter(|&channel| channel != Channel::SharedExponent), number);
        self.push(Stage::Moves(Moves::unpacker(number, array.fields().len()), self.moves(&array)), array);
    }

    fn moves(&self, target: &Form) -> Moves {
        Moves::new(target.fields().iter().map(|&to| (self.form.source(to.channel, self.options.grey_as_red), to)))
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
            let lane = if from.is_integer() || (from.is_normalised() && from.bits > MAX_FIELD_BITS) {
                from
            } else {
                Number::F32
            };
            self.convert_array(&arranged.as_array_of(lane));
            let moves = self.moves(target);
            if lane != Number::F32 {
                // Widening normalised numbers as integers keeps their values, and clamps negative ones to 0.
                self.form = self.form.read_as(if from.is_signed() { Kind::Signed } else { Kind::Unsigned });
                self.change_number(Number::U32);
            }
            Stage::Moves(if three { Moves::packer::<3>(lane) } else { Moves::packer::<4>(lane) }, moves)
        };
        self.push(stage, target.in_word(4));
        self.shuffle(target);
    }

    /// Converts each number of an array.
    fn change_number(&mut self, to: Number) {
        if self.form.number() != to {
            let (kernel, floats) =
                (elements::between(self.form.number(), to), [self.form.number().kind, to.kind].contains(&Kind::Float));
            self.push(if floats { Stage::Map(kernel) } else { Stage::IntegerMap(kernel) }, self.form.as_array_of(to));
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
