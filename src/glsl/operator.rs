//! The operators, as the preprocessor and the language both spell and rank them.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Not,
    Complement,
}

impl Unary {
    pub fn parse(symbol: &str) -> Option<Self> {
        [Self::Plus, Self::Minus, Self::Not, Self::Complement].into_iter().find(|operator| operator.symbol() == symbol)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "!",
            Self::Complement => "~",
        }
    }
}

macro_rules! binary_operators {
    ($($precedence:literal: $($name:ident $symbol:literal),+;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Binary { $($($name),+),+ }

        impl Binary {
            pub fn parse(symbol: &str) -> Option<Self> {
                match symbol {
                    $($($symbol => Some(Self::$name),)+)+
                    _ => None,
                }
            }

            /// The higher, the tighter it binds. The lowest is 1.
            pub fn precedence(self) -> u8 {
                match self { $($(Self::$name)|+ => $precedence),+ }
            }
        }

        impl fmt::Display for Binary {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $($(Self::$name => $symbol),+),+ })
            }
        }
    };
}

binary_operators! {
    11: Multiply "*", Divide "/", Remainder "%";
    10: Add "+", Subtract "-";
    9: ShiftLeft "<<", ShiftRight ">>";
    8: Less "<", Greater ">", LessOrEqual "<=", GreaterOrEqual ">=";
    7: Equal "==", NotEqual "!=";
    6: BitAnd "&";
    5: BitXor "^";
    4: BitOr "|";
    3: And "&&";
    2: Xor "^^";
    1: Or "||";
}
