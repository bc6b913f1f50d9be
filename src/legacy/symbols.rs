//! What the program's own symbol table says of a common block. Nothing else can tell how large
//! the program declared it, or whether its zeros came from a BLOCK DATA.

use elf::abi::{SHT_NOBITS, STB_GLOBAL, STB_LOCAL, STT_OBJECT};
use elf::endian::NativeEndian;
use elf::symbol::Symbol;
use elf::{ElfStream, ParseError};
use std::fs::File;

/// Where the block's first contents came from.
#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    /// The program only declares it.
    Declared,
    BlockData,
    /// It looks like either.
    Unsure,
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub size: u64,
    pub origin: Contents,
}

/// /POLDISU/ and /LEPTOU/. `None` if the executable is stripped, or does not hold the block.
pub fn read(linked_statically: bool) -> Result<[Option<Declaration>; 2], ParseError> {
    let mut program = ElfStream::<NativeEndian, _>::open_stream(File::open("/proc/self/exe")?)?;
    let zeroed: Vec<bool> = program
        .section_headers()
        .iter()
        .map(|section| section.sh_type == SHT_NOBITS)
        .collect();
    let tables = if program.symbol_table()?.is_some() {
        program.symbol_table()?
    } else {
        program.dynamic_symbol_table()?
    };
    let Some((symbols, names)) = tables else {
        return Ok([None; 2]);
    };
    let is_named = |s: &Symbol, among: &[&str]| {
        names
            .get(s.st_name as usize)
            .is_ok_and(|name| among.contains(&name))
    };
    let mut objects: Vec<Symbol> = symbols
        .iter()
        .filter(|s| s.st_symtype() == STT_OBJECT && !s.is_undefined())
        .collect();
    // These BLOCK DATA are known not to be for our block.
    objects.retain(|s| s.st_size != 8 || !is_named(s, &["leptod_", "ludata_", "pydata_"]));
    Ok(["poldisu_", "leptou_"].map(|name| {
        let block = objects
            .iter()
            .find(|s| s.st_bind() != STB_LOCAL && is_named(s, &[name]))?;
        let origin = if zeroed.get(usize::from(block.st_shndx)) == Some(&true) {
            origin_of_zeros(block, &objects, linked_statically)
        } else {
            Contents::BlockData
        };
        Some(Declaration {
            size: block.st_size,
            origin,
        })
    }))
}

/// Two signs tell an all-zero BLOCK DATA from a common block that is only declared. Linkers put
/// declared blocks together at one end of the zeroed section, so that local variables lie on one
/// side of them only. And gfortran puts eight bytes named after a BLOCK DATA beside its block.
fn origin_of_zeros(block: &Symbol, objects: &[Symbol], linked_statically: bool) -> Contents {
    let section = || objects.iter().filter(|s| s.st_shndx == block.st_shndx);
    let locals = || section().filter(|s| s.st_bind() == STB_LOCAL);
    let among_locals = locals().any(|s| s.st_value < block.st_value)
        && locals().any(|s| s.st_value > block.st_value);
    let beside = |s: &Symbol| {
        s.st_value == block.st_value + block.st_size || s.st_value + 32 == block.st_value
    };
    let marked = section().any(|s| s.st_bind() == STB_GLOBAL && s.st_size == 8 && beside(s));
    // Linked statically, our own local variables follow any BLOCK DATA of the program's.
    match (among_locals, marked) {
        (true, true) => Contents::BlockData,
        (true, false) => Contents::Unsure,
        (false, true) if !linked_statically => Contents::Unsure,
        (false, _) => Contents::Declared,
    }
}
