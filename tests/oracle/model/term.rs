//! Integer terms, and the names of clocks, which may hold one.

/// A sign or a word, as UPPAAL spells it.
pub type Operator = &'static str;

#[derive(Clone, Debug)]
pub enum Term {
    Constant(i64),
    Variable(usize),
    /// A cell of the array of integers.
    Cell(Box<Term>),
    /// A slot of the enclosing function.
    Local(usize),
    /// A cell of the array in a slot.
    LocalCell(usize, Box<Term>),
    /// The variable of a quantifier, a loop or a template. It stands only in text; what that means has constants.
    Counter(char),
    Unary(Operator, Box<Term>),
    /// Comparisons and connectives give 0 or 1.
    Binary(Box<Term>, Operator, Box<Term>),
    /// The first constant if the term is 0, and else the second.
    IfZero(Box<Term>, i64, i64),
    /// `test ? then : otherwise`
    Choice(Box<[Term; 3]>),
    /// `written` for each value of the counter from 0 on, which means the sum of the instances.
    Sum {
        counter: char,
        written: Box<Term>,
        instances: Vec<Term>,
    },
    Call(usize, Vec<Argument>),
    /// `place = value` or, with an operator, `place += value` and the like.
    Assign(Box<Term>, Option<Operator>, Box<Term>),
    /// `++` or `--`.
    Step {
        place: Box<Term>,
        by: i64,
        is_prefix: bool,
    },
}

impl Term {
    pub fn with(self, operator: Operator, constant: i64) -> Term {
        self.join(operator, Term::Constant(constant))
    }

    pub fn join(self, operator: Operator, right: Term) -> Term {
        Term::Binary(Box::new(self), operator, Box::new(right))
    }

    pub fn under(self, operator: Operator) -> Term {
        Term::Unary(operator, Box::new(self))
    }
}

/// The clock `first + index`; only a cell of the array has an index.
#[derive(Clone, Debug)]
pub struct Clock {
    pub first: usize,
    pub index: Option<Term>,
}

impl From<usize> for Clock {
    fn from(first: usize) -> Clock {
        Clock { first, index: None }
    }
}

#[derive(Clone, Debug)]
pub enum Argument {
    /// For a reference, a term that names a place.
    Integer(Term),
    /// The model's array, or the one in this slot.
    Array(Option<usize>),
    Clock(ClockName),
}

#[derive(Clone, Debug)]
pub enum ClockName {
    Global(Clock),
    Parameter(usize),
}
