//! The names that UPPAAL declares by itself. A model may hide each with its own.

use super::tree::Feature;

pub enum BuiltIn {
    Constant(i64),
    /// The integers of this range.
    Type(i64, i64),
    Abs,
    Unsupported(Feature),
}

const ON_DOUBLES: &str = "acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2 \
    expm1 fabs fdim fint floor fma fmax fmin fmod fpclassify hypot ilogb isfinite isinf isnan isnormal \
    isunordered ldexp lgamma ln log log10 log1p log2 logb nextafter pow random random_arcsine random_beta \
    random_gamma random_normal random_poisson random_tri random_weibull round signbit sin sinh sqrt tan tanh \
    tgamma trunc DBL_MAX DBL_MIN FLT_MAX FLT_MIN M_1_PI M_2_PI M_2_SQRTPI M_E M_LN10 M_LN2 M_LOG10E M_LOG2E \
    M_PI M_PI_2 M_PI_4 M_SQRT1_2 M_SQRT2";

pub fn find(name: &str) -> Option<BuiltIn> {
    let range = |name: &str| -> Option<(i64, i64)> {
        Some(match name {
            "int8" | "INT8" => (i8::MIN.into(), i8::MAX.into()),
            "uint8" | "UINT8" => (0, u8::MAX.into()),
            "int16" | "INT16" => (i16::MIN.into(), i16::MAX.into()),
            "uint16" | "UINT16" => (0, u16::MAX.into()),
            "int32" | "INT32" => (i32::MIN.into(), i32::MAX.into()),
            _ => return None,
        })
    };
    let is_upper = name.starts_with(['I', 'U']);
    Some(match (name, name.rsplit_once('_').and_then(|(stem, end)| Some((range(stem)?, end)))) {
        (_, Some(((min, max), "t"))) if !is_upper => BuiltIn::Type(min, max),
        (_, Some(((min, _), "MIN"))) if is_upper => BuiltIn::Constant(min),
        (_, Some(((_, max), "MAX"))) if is_upper => BuiltIn::Constant(max),
        ("abs", _) => BuiltIn::Abs,
        ("string", _) => BuiltIn::Unsupported(Feature::String),
        ("exit" | "numOf" | "foreach", _) => BuiltIn::Unsupported(Feature::Spawn),
        _ if ON_DOUBLES.split(' ').any(|known| known == name) => BuiltIn::Unsupported(Feature::Double),
        _ => return None,
    })
}
