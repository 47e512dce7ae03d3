//! What the formula of a built-in function is given when it works on whole vectors or matrices.

use crate::{
    glsl::types::BasicType,
    shader::{Builder, Real},
};

pub struct Call<'a> {
    pub builder: &'a Builder,
    pub arguments: Vec<Vec<Real<'a>>>,
    pub result: BasicType,
}

impl<'a> Call<'a> {
    /// For each component of the first argument: that of each argument. A scalar goes with every component.
    pub fn components<const N: usize>(&self) -> impl Iterator<Item = [Real<'a>; N]> {
        let at = |index: usize, argument: &Vec<Real<'a>>| argument[index % argument.len()];
        (0..self.arguments[0].len())
            .map(move |index| std::array::from_fn(|argument| at(index, &self.arguments[argument])))
    }

    /// For a function with two results, of which `both` gives one component each.
    pub fn two_results<const N: usize>(&self, both: impl Fn([Real<'a>; N]) -> (Real<'a>, Real<'a>)) -> Vec<Real<'a>> {
        let (firsts, seconds): (Vec<_>, Vec<_>) = self.components().map(both).unzip();
        [firsts, seconds].concat()
    }
}
