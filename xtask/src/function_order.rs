//! Puts the functions of a wasm module in an order that gzip likes. Gzip looks back only 32 KB, and the copies of a
//! generic function lie further apart than that.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::convert::Infallible;

use anyhow::Result;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, FunctionBody, FunctionSectionReader, Operator, Parser, Payload, TypeRef};

/// The indices that take one byte.
const SHORT_INDICES: usize = 128;
/// Two functions are alike if they share many stretches of this many bytes.
const STRETCH: usize = 6;
/// A stretch that more functions have says nothing about any two of them.
const COMMON: usize = 60;

pub fn reorder(module: &[u8]) -> Result<Vec<u8>> {
    let (mut imported, mut bodies) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(body),
            _ => {}
        }
    }
    let mut order = by_calls(&bodies, imported)?;
    order.truncate(SHORT_INDICES.saturating_sub(imported));
    chain_by_likeness(&bodies, &mut order);

    let mut indices: Vec<_> = (0..(imported + bodies.len()) as u32).collect();
    for (place, &function) in order.iter().enumerate() {
        indices[imported + function] = (imported + place) as u32;
    }
    let mut reordered = Module::new();
    Renumbering { order, indices }.parse_core_module(&mut reordered, Parser::new(0), module)?;
    Ok(reordered.finish())
}

/// The functions, those that are called in the most places first.
fn by_calls(bodies: &[FunctionBody], imported: usize) -> Result<Vec<usize>> {
    let mut calls = vec![0; imported + bodies.len()];
    for body in bodies {
        for operator in body.get_operators_reader()? {
            if let Operator::Call { function_index } = operator? {
                calls[function_index as usize] += 1;
            }
        }
    }
    let mut functions: Vec<_> = (0..bodies.len()).collect();
    functions.sort_by_key(|function| Reverse(calls[imported + function]));
    Ok(functions)
}

/// Adds the other functions, each time the one that is most like the last.
fn chain_by_likeness(bodies: &[FunctionBody], order: &mut Vec<usize>) {
    let mut owners: HashMap<&[u8], Vec<usize>> = HashMap::new();
    let mut stretches = vec![Vec::new(); bodies.len()];
    for (function, body) in bodies.iter().enumerate() {
        for stretch in body.as_bytes().windows(STRETCH) {
            let owners = owners.entry(stretch).or_default();
            if owners.last() != Some(&function) {
                owners.push(function);
                stretches[function].push(stretch);
            }
        }
    }
    let mut left: Vec<_> = (0..bodies.len()).filter(|function| !order.contains(function)).collect();
    while !left.is_empty() {
        let last = &stretches[order.last().copied().unwrap_or_default()];
        let mut shared = vec![0; bodies.len()];
        for owners in last.iter().map(|stretch| &owners[stretch]).filter(|owners| owners.len() < COMMON) {
            owners.iter().for_each(|&owner| shared[owner] += 1);
        }
        let likeness = |&at: &usize| 10_000 * shared[left[at]] / (1 + last.len() + stretches[left[at]].len());
        let next = (0..left.len()).rev().max_by_key(likeness).unwrap_or_default();
        order.push(left.remove(next));
    }
}

struct Renumbering {
    /// The functions that the module defines, in their new order.
    order: Vec<usize>,
    /// The new index of each function, imports included.
    indices: Vec<u32>,
}

impl Reencode for Renumbering {
    type Error = Infallible;

    fn function_index(&mut self, function: u32) -> Result<u32, Error> {
        Ok(self.indices[function as usize])
    }

    fn parse_function_section(&mut self, into: &mut FunctionSection, from: FunctionSectionReader) -> Result<(), Error> {
        let types = from.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.order.iter().for_each(|&function| _ = into.function(types[function]));
        Ok(())
    }

    fn parse_code_section(&mut self, into: &mut CodeSection, from: CodeSectionReader) -> Result<(), Error> {
        let bodies = from.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.order.clone().into_iter().try_for_each(|function| self.parse_function_body(into, bodies[function].clone()))
    }
}
