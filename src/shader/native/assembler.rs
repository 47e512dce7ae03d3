//! Encodes kernels. Each is a C function of the registers, the scalars and the set of blocks to run.

use super::lower::Home;
use super::primitive::{Description, Form, LITERALS, Primitive, Width};
use crate::shader::lanes::LANES;
use crate::shader::register::{BLOCKS, Register, STORED_BLOCKS};
use iced_x86::{Code, Encoder, IcedError, Instruction, MemoryOperand, Register as X86};

/// How many vectors of blocks one round of a loop takes.
pub const WAYS: usize = 2;

const REGISTERS: X86 = X86::RDI;
const SCALARS: X86 = X86::RSI;
const ALL_BLOCKS: X86 = X86::EDX;
const BLOCKS_LEFT: X86 = X86::R8D;
/// By way: the address of its block in the first register, and the low half of that.
const CURSORS: [(X86, X86); WAYS] = [(X86::RAX, X86::EAX), (X86::RCX, X86::ECX)];
/// Where AVX-512 keeps a comparison for the one instruction that reads it.
const MASK: X86 = X86::K1;

// With no block left, counting the zeros gives the first spare one.
const _: () = assert!(BLOCKS == u32::BITS as usize && STORED_BLOCKS >= BLOCKS + 2);

/// One of the processor's vector registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vector(pub u8);

#[derive(Clone, Copy)]
pub enum Source {
    Vector(Vector),
    Register { index: u32, way: usize },
}

/// The code of a program. The literals come first.
#[derive(Default)]
pub struct Listing {
    pub bytes: Vec<u8>,
    /// By instruction: where its kernel starts.
    pub entries: Vec<Option<u32>>,
    /// How many of each the kernels reach.
    pub registers: usize,
    pub scalars: usize,
}

pub struct Assembler {
    pub width: Width,
    encoder: Encoder,
    /// Its bytes are in the encoder until the end.
    listing: Listing,
    length: u64,
    loop_start: u64,
}

impl Assembler {
    pub fn new(width: Width) -> Self {
        let (mut encoder, literals) = (Encoder::new(64), bytemuck::cast_slice(&LITERALS));
        encoder.set_buffer(literals.to_vec());
        Self { width, encoder, listing: Listing::default(), length: literals.len() as u64, loop_start: 0 }
    }

    pub fn finish(mut self) -> Listing {
        Listing { bytes: self.encoder.take_buffer(), ..self.listing }
    }

    fn emit(&mut self, instruction: Result<Instruction, IcedError>) {
        let length = instruction.and_then(|instruction| self.encoder.encode(&instruction, self.length));
        self.length += length.expect("each form has the operands that its codes take") as u64;
    }

    /// For an instruction that has no kernel.
    pub fn skip_kernel(&mut self) {
        self.listing.entries.push(None);
    }

    pub fn begin_kernel(&mut self) {
        self.listing.entries.push(Some(self.length as u32));
        if self.width == Width::Avx512 {
            // The first block of each pair stands for both.
            self.emit(Instruction::with2(Code::Mov_r32_rm32, BLOCKS_LEFT, ALL_BLOCKS));
            self.emit(Instruction::with2(Code::Shr_rm32_imm8, BLOCKS_LEFT, 1));
            self.emit(Instruction::with2(Code::Or_r32_rm32, ALL_BLOCKS, BLOCKS_LEFT));
            self.emit(Instruction::with2(Code::And_rm32_imm32, ALL_BLOCKS, 0x5555_5555));
        }
    }

    pub fn end_kernel(&mut self) {
        self.emit(Ok(Instruction::with(Code::VEX_Vzeroupper)));
        self.emit(Ok(Instruction::with(Code::Retnq)));
    }

    pub fn begin_loop(&mut self) {
        self.emit(Instruction::with2(Code::Mov_r32_rm32, BLOCKS_LEFT, ALL_BLOCKS));
        self.loop_start = self.length;
        for (cursor, low_half) in CURSORS {
            self.emit(Instruction::with2(Code::Tzcnt_r32_rm32, low_half, BLOCKS_LEFT));
            self.emit(Instruction::with2(Code::Shl_rm32_imm8, low_half, size_of::<[f32; LANES]>().ilog2()));
            self.emit(Instruction::with2(Code::Add_r64_rm64, cursor, REGISTERS));
            self.emit(Instruction::with2(Code::VEX_Blsr_r32_rm32, BLOCKS_LEFT, BLOCKS_LEFT));
        }
    }

    /// No vector instruction changes the flags, which still say whether any block is left.
    pub fn end_loop(&mut self) {
        self.emit(Instruction::with_branch(Code::Jne_rel32_64, self.loop_start));
    }

    fn name(&self, Vector(number): Vector) -> X86 {
        [X86::YMM0, X86::ZMM0][self.width as usize] + u32::from(number)
    }

    fn address(&mut self, register: u32, way: usize) -> MemoryOperand {
        self.listing.registers = self.listing.registers.max(register as usize + 1);
        MemoryOperand::with_base_displ(CURSORS[way].0, i64::from(register) * size_of::<Register>() as i64)
    }

    pub fn load(&mut self, vector: Vector, home: Home, way: usize) {
        let (codes, address) = match home {
            Home::Register(index) => (Primitive::Move.describe().codes, self.address(index, way)),
            Home::Scalar(index) => {
                self.listing.scalars = self.listing.scalars.max(index as usize + 1);
                let address = MemoryOperand::with_base_displ(SCALARS, 4 * i64::from(index));
                ([Code::VEX_Vbroadcastss_ymm_m32, Code::EVEX_Vbroadcastss_zmm_k1z_xmmm32], address)
            }
            Home::Literal(literal) => {
                let address = MemoryOperand::with_base_displ(X86::RIP, 8 * literal as i64);
                ([Code::VEX_Vbroadcastsd_ymm_m64, Code::EVEX_Vbroadcastsd_zmm_k1z_xmmm64], address)
            }
            Home::Nowhere => unreachable!("such a term keeps its vector"),
        };
        self.emit(Instruction::with2(codes[self.width as usize], self.name(vector), address));
    }

    pub fn store(&mut self, register: u32, way: usize, vector: Vector) {
        let codes = [Code::VEX_Vmovups_ymmm256_ymm, Code::EVEX_Vmovups_zmmm512_k1z_zmm];
        let address = self.address(register, way);
        self.emit(Instruction::with2(codes[self.width as usize], address, self.name(vector)));
    }

    pub fn apply(&mut self, primitive: Primitive, result: Vector, sources: &[Source]) {
        let Description { form, immediate, codes, .. } = primitive.describe();
        let (code, result) = (codes[self.width as usize], self.name(result));
        match (self.width, form, sources) {
            (Width::Avx512, Form::Comparison, _) => {
                let comparison = self.instruction(code, MASK, sources, immediate);
                self.emit(Ok(comparison));
                self.emit(Instruction::with2(Code::EVEX_Vpmovm2d_zmm_kr, result, MASK));
            }
            (Width::Avx512, Form::Blend, &[clear, set, Source::Vector(mask)]) => {
                self.emit(Instruction::with2(Code::EVEX_Vpmovd2m_kr_zmm, MASK, self.name(mask)));
                let mut blend = self.instruction(code, result, &[clear, set], None);
                blend.set_op_mask(MASK);
                self.emit(Ok(blend));
            }
            _ => {
                let instruction = self.instruction(code, result, sources, immediate);
                self.emit(Ok(instruction));
            }
        }
    }

    fn instruction(&mut self, code: Code, result: X86, sources: &[Source], immediate: Option<u8>) -> Instruction {
        let mut instruction = Instruction::new();
        instruction.set_code(code);
        instruction.set_op0_register(result);
        for (operand, &source) in (1..).zip(sources) {
            match source {
                Source::Vector(vector) => instruction.set_op_register(operand, self.name(vector)),
                Source::Register { index, way } => {
                    let address = self.address(index, way);
                    instruction.set_op_kind(operand, iced_x86::OpKind::Memory);
                    instruction.set_memory_base(address.base);
                    instruction.set_memory_displacement64(address.displacement as u64);
                    instruction.set_memory_displ_size(address.displ_size);
                }
            }
        }
        if let Some(immediate) = immediate {
            instruction.set_op_kind(1 + sources.len() as u32, iced_x86::OpKind::Immediate8);
            instruction.set_immediate8(immediate);
        }
        instruction
    }
}
