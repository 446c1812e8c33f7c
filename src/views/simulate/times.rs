//! Times as people type them, and one unit that measures them all.

/// Any finer unit, or longer time, would leave the cells of a matrix no room for sums.
const MAX_SCALE: i64 = 1_000_000_000_000;
const MAX_UNITS: i64 = 1 << 58;

/// A fraction in its lowest terms, 0 or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Typed {
    numerator: i64,
    denominator: i64,
}

impl Typed {
    /// Reads `2`, `0.5` or `1/3`.
    pub fn read(text: &str) -> Result<Typed, String> {
        let is_digits = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let (numerator, denominator) = match (text.split_once('/'), text.split_once('.')) {
            (Some((above, below)), _) => (above.to_owned(), below.to_owned()),
            (_, Some((whole, decimals))) => ([whole, decimals].concat(), format!("1{}", "0".repeat(decimals.len()))),
            _ => (text.to_owned(), "1".to_owned()),
        };
        if !is_digits(&numerator) || !is_digits(&denominator) {
            return Err(format!(
                "{} is not a time. Write a number that is 0 or more, such as `2`, `0.5` or `1/3`.",
                quoted(text)
            ));
        }
        match (numerator.parse::<i64>(), denominator.parse::<i64>()) {
            (_, Ok(0)) => Err(format!("{} divides by zero.", quoted(text))),
            (Ok(numerator), Ok(denominator)) => {
                let divisor = num_integer::gcd(numerator, denominator);
                Ok(Typed { numerator: numerator / divisor, denominator: denominator / divisor })
            }
            _ => Err(format!("{} has too many digits.", quoted(text))),
        }
    }

    /// The coarsest scale that measures this, and all that `scale` does.
    pub fn refine(self, scale: i64) -> Result<i64, String> {
        let finer = (scale / num_integer::gcd(scale, self.denominator)).checked_mul(self.denominator);
        finer
            .filter(|&finer| finer <= MAX_SCALE)
            .ok_or("These times are too fine: their common denominator passes 10^12.".into())
    }

    pub fn units(self, scale: i64) -> Result<i64, String> {
        let units = self.numerator.checked_mul(scale / self.denominator);
        units.filter(|&units| units <= MAX_UNITS).ok_or("That time is too large to be counted exactly.".into())
    }
}

/// Typed text within a sentence.
pub fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(40).map(|character| if character == '`' { '\'' } else { character }).collect();
    if text.is_empty() {
        "An empty text".into()
    } else {
        format!("`{shown}{}`", if shown.len() < text.len() { "…" } else { "" })
    }
}
