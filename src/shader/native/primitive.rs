//! The vector instructions that kernels are made of, each with its encoding for AVX2 and for AVX-512.

use iced_x86::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// A vector holds one block.
    Avx2,
    /// A vector holds two blocks that are neighbours.
    Avx512,
}

impl Width {
    pub fn vectors(self) -> usize {
        match self {
            Self::Avx2 => 16,
            Self::Avx512 => 32,
        }
    }
}

/// The operands that a primitive takes, after its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// So many vectors, of which the last may be in memory.
    Plain(usize),
    /// Likewise with two, but AVX-512 leaves the result in a mask register.
    Comparison,
    /// One vector.
    Shift,
    /// A vector for where the mask is clear, one for where it is set, and the mask, of which the sign counts.
    Blend,
}

impl Form {
    pub fn sources(self) -> usize {
        match self {
            Self::Plain(count) => count,
            Self::Comparison => 2,
            Self::Shift => 1,
            Self::Blend => 3,
        }
    }

    pub fn takes_memory(self) -> bool {
        matches!(self, Self::Plain(_) | Self::Comparison)
    }
}

pub struct Description {
    pub form: Form,
    pub immediate: Option<u8>,
    /// Roughly how many cycles pass before its result can be used.
    pub latency: usize,
    /// By `Width`.
    pub codes: [Code; 2],
}

macro_rules! primitives {
    ($($name:ident $(($parameter:ident))?: $form:expr, $immediate:expr, $latency:literal, $vex:ident, $evex:ident;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Primitive {
            $($name $((primitives!(@byte $parameter)))?,)+
        }

        impl Primitive {
            pub fn describe(self) -> Description {
                use Form::*;
                match self {
                    $(Self::$name $(($parameter))? => Description {
                        form: $form,
                        immediate: $immediate,
                        latency: $latency,
                        codes: [Code::$vex, Code::$evex],
                    },)+
                }
            }
        }
    };
    (@byte $parameter:ident) => { u8 };
}

/// Ways to round, none of which signals an inexact result.
pub const NEAREST: u8 = 8;
pub const DOWN: u8 = 9;
pub const UP: u8 = 10;
pub const TOWARDS_ZERO: u8 = 11;

/// Predicates. Only the last two hold for not a number.
pub const EQUAL: u8 = 0;
pub const ORDERED: u8 = 7;
pub const LESS: u8 = 17;
pub const LESS_OR_EQUAL: u8 = 18;
pub const UNORDERED: u8 = 3;
pub const NOT_EQUAL: u8 = 4;

primitives! {
    Move: Plain(1), None, 0, VEX_Vmovups_ymm_ymmm256, EVEX_Vmovups_zmm_k1z_zmmm512;
    Add: Plain(2), None, 3, VEX_Vaddps_ymm_ymm_ymmm256, EVEX_Vaddps_zmm_k1z_zmm_zmmm512b32_er;
    Subtract: Plain(2), None, 3, VEX_Vsubps_ymm_ymm_ymmm256, EVEX_Vsubps_zmm_k1z_zmm_zmmm512b32_er;
    Multiply: Plain(2), None, 3, VEX_Vmulps_ymm_ymm_ymmm256, EVEX_Vmulps_zmm_k1z_zmm_zmmm512b32_er;
    Divide: Plain(2), None, 11, VEX_Vdivps_ymm_ymm_ymmm256, EVEX_Vdivps_zmm_k1z_zmm_zmmm512b32_er;
    Sqrt: Plain(1), None, 14, VEX_Vsqrtps_ymm_ymmm256, EVEX_Vsqrtps_zmm_k1z_zmmm512b32_er;
    // These two give the second operand if either is not a number, or both are zeros.
    Min: Plain(2), None, 2, VEX_Vminps_ymm_ymm_ymmm256, EVEX_Vminps_zmm_k1z_zmm_zmmm512b32_sae;
    Max: Plain(2), None, 2, VEX_Vmaxps_ymm_ymm_ymmm256, EVEX_Vmaxps_zmm_k1z_zmm_zmmm512b32_sae;
    Round(way): Plain(1), Some(way), 4, VEX_Vroundps_ymm_ymmm256_imm8, EVEX_Vrndscaleps_zmm_k1z_zmmm512b32_imm8_sae;
    Compare(predicate): Comparison, Some(predicate), 2,
        VEX_Vcmpps_ymm_ymm_ymmm256_imm8, EVEX_Vcmpps_kr_k1_zmm_zmmm512b32_imm8_sae;
    // It gives the least integer for what is out of range.
    ToInt: Plain(1), None, 4, VEX_Vcvttps2dq_ymm_ymmm256, EVEX_Vcvttps2dq_zmm_k1z_zmmm512b32_sae;
    FromInt: Plain(1), None, 4, VEX_Vcvtdq2ps_ymm_ymmm256, EVEX_Vcvtdq2ps_zmm_k1z_zmmm512b32_er;

    IntAdd: Plain(2), None, 1, VEX_Vpaddd_ymm_ymm_ymmm256, EVEX_Vpaddd_zmm_k1z_zmm_zmmm512b32;
    IntSubtract: Plain(2), None, 1, VEX_Vpsubd_ymm_ymm_ymmm256, EVEX_Vpsubd_zmm_k1z_zmm_zmmm512b32;
    IntMultiply: Plain(2), None, 5, VEX_Vpmulld_ymm_ymm_ymmm256, EVEX_Vpmulld_zmm_k1z_zmm_zmmm512b32;
    IntAbs: Plain(1), None, 1, VEX_Vpabsd_ymm_ymmm256, EVEX_Vpabsd_zmm_k1z_zmmm512b32;
    IntMin: Plain(2), None, 1, VEX_Vpminsd_ymm_ymm_ymmm256, EVEX_Vpminsd_zmm_k1z_zmm_zmmm512b32;
    IntMax: Plain(2), None, 1, VEX_Vpmaxsd_ymm_ymm_ymmm256, EVEX_Vpmaxsd_zmm_k1z_zmm_zmmm512b32;
    UintMin: Plain(2), None, 1, VEX_Vpminud_ymm_ymm_ymmm256, EVEX_Vpminud_zmm_k1z_zmm_zmmm512b32;
    UintMax: Plain(2), None, 1, VEX_Vpmaxud_ymm_ymm_ymmm256, EVEX_Vpmaxud_zmm_k1z_zmm_zmmm512b32;
    IntEqual: Comparison, None, 1, VEX_Vpcmpeqd_ymm_ymm_ymmm256, EVEX_Vpcmpeqd_kr_k1_zmm_zmmm512b32;
    IntGreater: Comparison, None, 1, VEX_Vpcmpgtd_ymm_ymm_ymmm256, EVEX_Vpcmpgtd_kr_k1_zmm_zmmm512b32;

    And: Plain(2), None, 1, VEX_Vpand_ymm_ymm_ymmm256, EVEX_Vpandd_zmm_k1z_zmm_zmmm512b32;
    Or: Plain(2), None, 1, VEX_Vpor_ymm_ymm_ymmm256, EVEX_Vpord_zmm_k1z_zmm_zmmm512b32;
    Xor: Plain(2), None, 1, VEX_Vpxor_ymm_ymm_ymmm256, EVEX_Vpxord_zmm_k1z_zmm_zmmm512b32;
    NotAnd: Plain(2), None, 1, VEX_Vpandn_ymm_ymm_ymmm256, EVEX_Vpandnd_zmm_k1z_zmm_zmmm512b32;
    Select: Blend, None, 2, VEX_Vblendvps_ymm_ymm_ymmm256_ymm, EVEX_Vblendmps_zmm_k1z_zmm_zmmm512b32;

    ShiftLeft: Plain(2), None, 1, VEX_Vpsllvd_ymm_ymm_ymmm256, EVEX_Vpsllvd_zmm_k1z_zmm_zmmm512b32;
    ShiftRight: Plain(2), None, 1, VEX_Vpsrlvd_ymm_ymm_ymmm256, EVEX_Vpsrlvd_zmm_k1z_zmm_zmmm512b32;
    IntShiftRight: Plain(2), None, 1, VEX_Vpsravd_ymm_ymm_ymmm256, EVEX_Vpsravd_zmm_k1z_zmm_zmmm512b32;
    ShiftLeftBy(bits): Shift, Some(bits), 1, VEX_Vpslld_ymm_ymm_imm8, EVEX_Vpslld_zmm_k1z_zmmm512b32_imm8;
    ShiftRightBy(bits): Shift, Some(bits), 1, VEX_Vpsrld_ymm_ymm_imm8, EVEX_Vpsrld_zmm_k1z_zmmm512b32_imm8;
    IntShiftRightBy(bits): Shift, Some(bits), 1, VEX_Vpsrad_ymm_ymm_imm8, EVEX_Vpsrad_zmm_k1z_zmmm512b32_imm8;

    // Each gives every pixel the value of one side of its quad.
    LeftColumn: Plain(1), None, 1, VEX_Vmovsldup_ymm_ymmm256, EVEX_Vmovsldup_zmm_k1z_zmmm512;
    RightColumn: Plain(1), None, 1, VEX_Vmovshdup_ymm_ymmm256, EVEX_Vmovshdup_zmm_k1z_zmmm512;
    LowerRow: Plain(1), Some(0x44), 6, VEX_Vpermpd_ymm_ymmm256_imm8, EVEX_Vpermpd_zmm_k1z_zmmm512b64_imm8;
    UpperRow: Plain(1), Some(0xee), 6, VEX_Vpermpd_ymm_ymmm256_imm8, EVEX_Vpermpd_zmm_k1z_zmmm512b64_imm8;

    // These take pairs of lanes, as integers of 64 bits or as doubles.
    PairUp: Shift, Some(32), 1, VEX_Vpsllq_ymm_ymm_imm8, EVEX_Vpsllq_zmm_k1z_zmmm512b64_imm8;
    PairDown: Shift, Some(32), 1, VEX_Vpsrlq_ymm_ymm_imm8, EVEX_Vpsrlq_zmm_k1z_zmmm512b64_imm8;
    DoubleAdd: Plain(2), None, 3, VEX_Vaddpd_ymm_ymm_ymmm256, EVEX_Vaddpd_zmm_k1z_zmm_zmmm512b64_er;
    DoubleSubtract: Plain(2), None, 3, VEX_Vsubpd_ymm_ymm_ymmm256, EVEX_Vsubpd_zmm_k1z_zmm_zmmm512b64_er;
    DoubleDivide: Plain(2), None, 14, VEX_Vdivpd_ymm_ymm_ymmm256, EVEX_Vdivpd_zmm_k1z_zmm_zmmm512b64_er;
    DoubleFloor: Plain(1), Some(DOWN), 4, VEX_Vroundpd_ymm_ymmm256_imm8, EVEX_Vrndscalepd_zmm_k1z_zmmm512b64_imm8_sae;
}

/// The constants that primitives need besides the program's own. Each fills a pair of lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    Zero,
    One,
    Sign,
    ShiftBits,
    LowHalf,
    TwoToThe16,
    TwoToThe31,
    TwoToThe32,
    LowOfPair,
    /// A whole number that is added to this double is in the low bits of the sum.
    DoubleRounder,
}

const fn twice(bits: u32) -> u64 {
    (bits as u64) << 32 | bits as u64
}

/// By `Literal`.
pub const LITERALS: [u64; 10] = [
    0,
    twice(1f32.to_bits()),
    twice(1 << 31),
    twice(31),
    twice(0xffff),
    twice(65536f32.to_bits()),
    twice(2_147_483_648f32.to_bits()),
    twice(4_294_967_296f32.to_bits()),
    u32::MAX as u64,
    ((1u64 << 52) as f64).to_bits(),
];
