//! How well the arguments of a call fit a function, and which of several fits best (GLSL 4.50, section 6.1).

use super::{checker::Checker, operands::Operand};
use crate::glsl::{
    dialect::rule,
    syntax::Direction,
    types::{Component, Type},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Conversion {
    None,
    FloatToDouble,
    ToFloat,
    ToDouble,
    ToUint,
}

impl Conversion {
    fn between(from: &Type, to: &Type) -> Self {
        match (from.component(), to.component()) {
            _ if from == to => Self::None,
            (Some(Component::Float), _) => Self::FloatToDouble,
            (_, Some(Component::Float)) => Self::ToFloat,
            (_, Some(Component::Double)) => Self::ToDouble,
            _ => Self::ToUint,
        }
    }

    /// Of some pairs, neither is.
    fn is_milder_than(self, other: Self) -> bool {
        match (self, other) {
            (_, Self::None) | (Self::FloatToDouble, Self::FloatToDouble) => false,
            (Self::None | Self::FloatToDouble, _) | (Self::ToFloat, Self::ToDouble) => true,
            _ => false,
        }
    }
}

/// By argument.
pub struct Fit(Vec<Conversion>);

impl Fit {
    fn is_exact(&self) -> bool {
        self.0.iter().all(|&conversion| conversion == Conversion::None)
    }

    fn is_better_than(&self, other: &Self) -> bool {
        let mut pairs = self.0.iter().zip(&other.0);
        pairs.clone().any(|(own, &other)| own.is_milder_than(other))
            && !pairs.any(|(&own, other)| other.is_milder_than(own))
    }
}

pub enum Choice<T> {
    One(T),
    Several,
    None,
}

impl Checker<'_> {
    pub fn fit<'a>(
        &self,
        parameters: impl ExactSizeIterator<Item = (&'a Type, Direction)> + Clone,
        arguments: &[Operand],
    ) -> Option<Fit> {
        let ends = |((kind, direction), argument): ((&'a Type, Direction), &Operand)| match direction {
            Direction::In => self.converts(&argument.kind, kind).then(|| Conversion::between(&argument.kind, kind)),
            Direction::Out => self.converts(kind, &argument.kind).then(|| Conversion::between(kind, &argument.kind)),
            Direction::InOut => (*kind == argument.kind).then_some(Conversion::None),
        };
        // Most candidates fail, and should not cost an allocation.
        let fits =
            parameters.len() == arguments.len() && parameters.clone().zip(arguments).all(|pair| ends(pair).is_some());
        fits.then(|| Fit(parameters.zip(arguments).filter_map(ends).collect()))
    }

    pub fn choose<T: Copy>(&self, candidates: impl Iterator<Item = (T, Fit)>) -> Choice<T> {
        let mut converted = Vec::new();
        for (candidate, fit) in candidates {
            if fit.is_exact() {
                return Choice::One(candidate);
            }
            converted.push((candidate, fit));
        }
        let Some(best) = converted.iter().reduce(|best, next| if next.1.is_better_than(&best.1) { next } else { best })
        else {
            return Choice::None;
        };
        let beaten =
            converted.iter().filter(|other| self.has(rule::BEST_FIT) && best.1.is_better_than(&other.1)).count();
        if beaten + 1 == converted.len() { Choice::One(best.0) } else { Choice::Several }
    }
}
