//! Types, once their ranges and sizes are known.

use std::rc::Rc;

use crate::model::{Dimension, limits};

#[derive(Clone)]
pub enum Type {
    Integer(Range),
    Clock,
    Channel { urgent: bool, broadcast: bool },
    Void,
    Array(Rc<Type>, Dimension, Size),
    Struct(Rc<[Field]>, Size),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Range {
    pub min: i64,
    pub max: i64,
    pub spelling: Spelling,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// `int` alone, whose range does not hold for a constant.
    Plain,
    Bounded,
    Bool,
}

impl Range {
    pub const INT: Range = Range { min: i16::MIN as i64, max: i16::MAX as i64, spelling: Spelling::Plain };
    pub const BOOL: Range = Range { min: 0, max: 1, spelling: Spelling::Bool };
    pub const ANY: Range = Range { min: -limits::CONSTANT, max: limits::CONSTANT, spelling: Spelling::Plain };

    pub fn bounded(min: i64, max: i64) -> Range {
        Range { min, max, spelling: Spelling::Bounded }
    }

    pub fn contains(self, value: i64) -> bool {
        (self.min..=self.max).contains(&value)
    }

    /// The range that holds for a variable, or for a constant, of this type.
    pub fn for_constant(self, constant: bool) -> Range {
        if constant && self.spelling == Spelling::Plain { Range::ANY } else { self }
    }
}

pub struct Field {
    pub name: String,
    pub of: Type,
    /// The size of the fields before it.
    pub before: Size,
}

/// The counts saturate, for a limit to refuse.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub cells: usize,
    /// The paths of fields that end in an integer, a clock or a channel. Each is stored as one array.
    pub leaves: usize,
    pub depth: usize,
}

impl Type {
    pub fn array(element: Type, dimension: Dimension) -> Type {
        let inner = element.size();
        let size = Size { cells: inner.cells.saturating_mul(dimension.len), depth: inner.depth + 1, ..inner };
        Type::Array(Rc::new(element), dimension, size)
    }

    pub fn structure(fields: Vec<(String, Type)>) -> Type {
        let mut size = Size::default();
        let place = |(name, of): (String, Type)| {
            let (before, own) = (size, of.size());
            size = Size {
                cells: before.cells.saturating_add(own.cells),
                leaves: before.leaves.saturating_add(own.leaves),
                depth: before.depth.max(own.depth + 1),
            };
            Field { name, of, before }
        };
        let fields = fields.into_iter().map(place).collect();
        Type::Struct(fields, size)
    }

    /// The type for a constant that stands for a variable, in which `int` still has its range.
    pub fn with_ranges_kept(&self) -> Type {
        match self {
            Type::Integer(Range::INT) => Type::Integer(Range::bounded(Range::INT.min, Range::INT.max)),
            Type::Array(element, indices, _) => Type::array(element.with_ranges_kept(), *indices),
            Type::Struct(fields, _) => {
                Type::structure(fields.iter().map(|field| (field.name.clone(), field.of.with_ranges_kept())).collect())
            }
            other => other.clone(),
        }
    }

    pub fn size(&self) -> Size {
        match self {
            Type::Array(.., size) | Type::Struct(_, size) => *size,
            _ => Size { cells: 1, leaves: 1, depth: 0 },
        }
    }

    pub fn is_compound(&self) -> bool {
        matches!(self, Type::Array(..) | Type::Struct(..))
    }

    /// Whether it is made of integers alone.
    pub fn is_data(&self) -> bool {
        match self {
            Type::Integer(_) => true,
            Type::Array(element, ..) => element.is_data(),
            Type::Struct(fields, _) => fields.iter().all(|field| field.of.is_data()),
            Type::Clock | Type::Channel { .. } | Type::Void => false,
        }
    }

    /// Whether one can stand for the other. Ranges may differ, since each value is tested when it is stored.
    pub fn fits(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Array(one, indices, _), Type::Array(other, others, _)) => indices == others && one.fits(other),
            (Type::Struct(fields, _), Type::Struct(others, _)) => {
                let agree = |(one, other): (&Field, &Field)| one.name == other.name && one.of.fits(&other.of);
                fields.len() == others.len() && fields.iter().zip(others.iter()).all(agree)
            }
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    /// Visits its leaves in order, each with its path, as in `s.f`, and with the dimensions along that path.
    pub fn for_each_leaf<E>(
        &self,
        path: &str,
        dimensions: &[Dimension],
        visit: &mut impl FnMut(&Type, &str, &[Dimension]) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Type::Array(element, dimension, _) => {
                element.for_each_leaf(path, &[dimensions, &[*dimension]].concat(), visit)
            }
            Type::Struct(fields, _) => fields
                .iter()
                .try_for_each(|field| field.of.for_each_leaf(&format!("{path}.{}", field.name), dimensions, visit)),
            leaf => visit(leaf, path, dimensions),
        }
    }

    pub fn noun(&self) -> String {
        match self {
            Type::Integer(Range { spelling: Spelling::Bool, .. }) => "a boolean".into(),
            Type::Integer(_) => "an integer".into(),
            Type::Clock => "a clock".into(),
            Type::Channel { .. } => "a channel".into(),
            Type::Void => "`void`".into(),
            Type::Array(element, indices, _) => {
                format!(
                    "an array with the indices {}..{}, each for {}",
                    indices.lowest,
                    indices.highest(),
                    element.noun()
                )
            }
            Type::Struct(fields, _) => {
                let names: Vec<_> = fields.iter().take(4).map(|field| field.name.as_str()).collect();
                format!("a struct of `{}{}`", names.join(", "), if fields.len() > 4 { ", …" } else { "" })
            }
        }
    }
}
