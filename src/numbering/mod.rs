//! Says which variable of someone else's formula stands for what.

mod expression;

pub use expression::Expression;
