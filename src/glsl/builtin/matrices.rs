//! The built-in functions of matrices, whose components go column by column.

use super::call::Call;
use crate::shader::Real;

pub fn outer_product<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    call.arguments[1].iter().flat_map(|&factor| call.arguments[0].iter().map(move |&x| x * factor)).collect()
}

pub fn transpose<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    let height = usize::from(call.result.columns);
    (0..height).flat_map(|row| call.arguments[0][row..].iter().step_by(height).copied()).collect()
}

pub fn determinant<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    vec![expand(&call.arguments[0])]
}

pub fn inverse<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    let matrix = &call.arguments[0];
    let (side, determinant) = (matrix.len().isqrt(), expand(matrix));
    (0..matrix.len()).map(|word| cofactor(matrix, word % side, word / side) / determinant).collect()
}

/// The determinant, along the first column. The builder shares the products that cofactors have in common.
fn expand<'a>(matrix: &[Real<'a>]) -> Real<'a> {
    let term = |row| matrix[row] * cofactor(matrix, 0, row);
    match matrix {
        [only] => *only,
        _ => (1..matrix.len().isqrt()).fold(term(0), |sum, row| sum + term(row)),
    }
}

fn cofactor<'a>(matrix: &[Real<'a>], column: usize, row: usize) -> Real<'a> {
    let side = matrix.len().isqrt();
    let others = (0..matrix.len()).filter(|word| word / side != column && word % side != row);
    let minor = expand(&others.map(|word| matrix[word]).collect::<Vec<_>>());
    if (column + row).is_multiple_of(2) { minor } else { -minor }
}
