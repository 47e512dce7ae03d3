//! Random programs with branches, loops, calls and arrays give what a plain interpreter of one invocation gives.

use crate::harness::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use strandgl::shader::limits::MAX_ITERATIONS;
use strandgl::shader::*;

const VARIABLES: usize = 4;
const ELEMENTS: usize = 3;
const UNIFORMS: [u32; 3] = [2, 0, 5];

#[derive(Clone, Debug)]
enum Expression {
    Constant(u32),
    Variable(usize),
    /// All indices may lie outside their array.
    Uniform(Box<Expression>),
    Element(Box<Expression>),
    /// Through a texture that gives its coordinates back.
    Sampled(Box<Expression>, usize),
    Apply(Op, Box<[Expression; 2]>),
}

#[derive(Clone, Debug)]
enum Statement {
    Assign(usize, Expression),
    Store {
        index: Expression,
        value: Expression,
    },
    If {
        less: [Expression; 2],
        then: Vec<Statement>,
        otherwise: Option<Vec<Statement>>,
    },
    /// Up to three times.
    Repeat(Expression, Vec<Statement>),
    Call(Vec<Statement>),
    /// Outside a loop, these two do nothing.
    Break,
    Continue,
    Return,
}

fn expression() -> BoxedStrategy<Expression> {
    let leaf = prop_oneof![(0..4u32).prop_map(Expression::Constant), (0..VARIABLES).prop_map(Expression::Variable)];
    let ops =
        proptest::sample::select(&[Op::IntAdd, Op::IntSubtract, Op::IntMultiply, Op::And, Op::Xor, Op::IntMin][..]);
    let strategy = leaf.prop_recursive(2, 4, 2, move |inner| {
        prop_oneof![
            4 => (ops.clone(), [inner.clone(), inner.clone()]).prop_map(|(op, both)| Expression::Apply(op, both.into())),
            1 => inner.clone().prop_map(|index| Expression::Uniform(index.into())),
            1 => inner.clone().prop_map(|index| Expression::Element(index.into())),
            1 => (inner, 0..4usize).prop_map(|(value, channel)| Expression::Sampled(value.into(), channel)),
        ]
    });
    strategy.boxed()
}

fn statements() -> impl Strategy<Value = Vec<Statement>> {
    let leaf = prop_oneof![
        12 => (0..VARIABLES, expression()).prop_map(|(variable, value)| Statement::Assign(variable, value)),
        2 => (expression(), expression()).prop_map(|(index, value)| Statement::Store { index, value }),
        3 => proptest::sample::select(&[Statement::Break, Statement::Continue, Statement::Return][..]),
    ];
    let statement = leaf.prop_recursive(5, 200, 3, |inner| {
        let body = || proptest::collection::vec(inner.clone(), 1..4);
        prop_oneof![
            3 => ([expression(), expression()], body(), proptest::option::of(body()))
                .prop_map(|(less, then, otherwise)| Statement::If { less, then, otherwise }),
            2 => (expression(), body()).prop_map(|(count, body)| Statement::Repeat(count, body)),
            1 => body().prop_map(Statement::Call),
        ]
    });
    proptest::collection::vec(statement, 1..5)
}

/// How a list of statements ended.
#[derive(PartialEq)]
enum Exit {
    End,
    Break,
    Continue,
    Return,
}

struct Model {
    variables: [u32; VARIABLES],
    elements: [u32; ELEMENTS],
}

impl Model {
    fn value(&self, expression: &Expression) -> u32 {
        match expression {
            &Expression::Constant(value) => value,
            &Expression::Variable(variable) => self.variables[variable],
            Expression::Uniform(index) => *UNIFORMS.get(self.value(index) as usize).unwrap_or(&0),
            Expression::Element(index) => *self.elements.get(self.value(index) as usize).unwrap_or(&0),
            Expression::Sampled(value, _) => self.value(value),
            Expression::Apply(op, both) => op.fold([self.value(&both[0]), self.value(&both[1]), 0]),
        }
    }

    fn run(&mut self, statements: &[Statement], is_in_loop: bool) -> Exit {
        let mut exits = statements.iter().map(|statement| self.step(statement, is_in_loop));
        exits.find(|exit| *exit != Exit::End).unwrap_or(Exit::End)
    }

    fn step(&mut self, statement: &Statement, is_in_loop: bool) -> Exit {
        match statement {
            Statement::Assign(variable, value) => self.variables[*variable] = self.value(value),
            Statement::Store { index, value } => {
                let (index, value) = (self.value(index), self.value(value));
                self.elements.get_mut(index as usize).into_iter().for_each(|element| *element = value);
            }
            Statement::If { less: [a, b], then, otherwise } => {
                let holds = self.value(a).cast_signed() < self.value(b).cast_signed();
                return self.run(if holds { then } else { otherwise.as_deref().unwrap_or_default() }, is_in_loop);
            }
            Statement::Repeat(count, body) => {
                for _ in 0..self.value(count) & 3 {
                    match self.run(body, true) {
                        Exit::Break => break,
                        Exit::Return => return Exit::Return,
                        Exit::End | Exit::Continue => {}
                    }
                }
            }
            Statement::Call(body) => drop(self.run(body, false)),
            Statement::Break if is_in_loop => return Exit::Break,
            Statement::Continue if is_in_loop => return Exit::Continue,
            Statement::Break | Statement::Continue => {}
            Statement::Return => return Exit::Return,
        }
        Exit::End
    }
}

struct Lowering<'a> {
    builder: &'a Builder,
    variables: [Variable; VARIABLES],
    array: Array,
}

impl Lowering<'_> {
    fn value(&self, expression: &Expression) -> Value {
        let builder = self.builder;
        match expression {
            &Expression::Constant(value) => builder.constant(value),
            &Expression::Variable(variable) => builder.load(self.variables[variable]),
            Expression::Uniform(index) => {
                builder.uniform_at(Bank::Program, 0, UNIFORMS.len() as u32, self.value(index))
            }
            Expression::Element(index) => builder.load_element(self.array, 0, self.value(index)),
            Expression::Sampled(value, channel) => {
                let (kind, value) = (
                    SamplerType { dimension: Dimension::D3, is_shadow: true, texel: TexelType::Float },
                    self.value(value),
                );
                let sampler = SamplerUniform { kind, unit_word: 0, ignores_depth_mode: false };
                builder.sample(
                    sampler,
                    strandgl::shader::Sample {
                        reference: value,
                        ..strandgl::shader::Sample::new([value; 3], Detail::Level(Value::FALSE))
                    },
                )[*channel]
            }
            Expression::Apply(op, both) => builder.apply(*op, &both.each_ref().map(|each| self.value(each))),
        }
    }

    fn call(&self, body: &[Statement]) {
        self.builder.begin_call();
        self.lower(body, false);
        self.builder.end_call();
    }

    fn lower(&self, statements: &[Statement], is_in_loop: bool) {
        let builder = self.builder;
        for statement in statements {
            match statement {
                Statement::Assign(variable, value) => builder.store(self.variables[*variable], self.value(value)),
                Statement::Store { index, value } => {
                    builder.store_element(self.array, 0, self.value(index), self.value(value));
                }
                Statement::If { less: [a, b], then, otherwise } => {
                    builder.begin_if(builder.int_less(self.value(a), self.value(b)));
                    self.lower(then, is_in_loop);
                    if let Some(otherwise) = otherwise {
                        builder.begin_else();
                        self.lower(otherwise, is_in_loop);
                    }
                    builder.end_if();
                }
                Statement::Repeat(count, body) => {
                    let left = builder.variable(builder.and(self.value(count), builder.int(3)));
                    let goes_on = || builder.int_less(builder.int(0), builder.load(left));
                    builder.begin_loop(goes_on());
                    self.lower(body, true);
                    builder.begin_continuation();
                    builder.store(left, builder.int_subtract(builder.load(left), builder.int(1)));
                    builder.end_loop(goes_on());
                }
                Statement::Call(body) => self.call(body),
                Statement::Break if is_in_loop => builder.break_loop(),
                Statement::Continue if is_in_loop => builder.continue_loop(),
                Statement::Break | Statement::Continue => {}
                Statement::Return => builder.return_from_call(),
            }
        }
    }
}

fn compile(statements: &[Statement], optimises: bool) -> Executable {
    let builder = Builder::new(optimises);
    let variables = std::array::from_fn(|index| builder.global(builder.input(INPUT, index as u8)));
    let array = builder.array(ELEMENTS);
    Lowering { builder: &builder, variables, array }.call(statements);
    let elements = (0..ELEMENTS as u32).map(|offset| builder.load_element(array, offset, builder.int(0)));
    let results: Vec<_> = variables.iter().map(|&variable| builder.load(variable)).chain(elements).collect();
    finish(builder, &results)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(1000, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn programs_do_what_one_invocation_alone_would(statements in statements()) {
        // The last inputs are the same for whole blocks, so that branches get skipped.
        let invocations: Vec<_> = (0..81u32).map(|index| [index % 3, index / 3 % 3, index / 9 % 3, index / 27]).collect();
        let expected: Vec<_> = invocations.iter().map(|&variables| {
            let mut model = Model { variables, elements: [0; ELEMENTS] };
            model.run(&statements, false);
            [&model.variables[..], &model.elements].concat()
        }).collect();
        for optimises in [false, true] {
            prop_assert!(run(&compile(&statements, optimises), &UNIFORMS, &invocations) == expected, "optimises: {optimises}");
        }
    }
}

#[test]
fn endless_loops_end_and_leave_the_neighbours_alone() {
    let builder = Builder::new(true);
    let (count, is_endless) = (builder.global(builder.int(0)), builder.input(INPUT, 0));
    builder.begin_loop(Value::TRUE);
    builder.begin_loop(Value::TRUE);
    builder.store(count, builder.int_add(builder.load(count), builder.int(1)));
    for _ in 0..2 {
        builder.begin_continuation();
        builder.end_loop(is_endless);
    }
    let result = builder.load(count);
    let counts = run(&finish(builder, &[result]), &[], &[[0; 4], [u32::MAX; 4]]);
    assert_eq!(counts, [[1], [MAX_ITERATIONS as u32]]);
}
