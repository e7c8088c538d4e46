//! Counts the solver's *conflicts*: the dead ends at which its choices make a clause false. varisat
//! has no counter, but it learns one clause from each conflict and writes that to its proof.

use varisat_internal_proof::ProofStep;
use varisat_internal_proof::binary_format::Parser;

#[derive(Default)]
pub struct Conflicts {
    count: u64,
    /// The proof comes in pieces, which may end in the middle of a step.
    unread: Vec<u8>,
    /// How many bytes of `unread` the last parse left over.
    left_over: usize,
}

impl Conflicts {
    pub fn hear(&mut self, proof: &[u8]) {
        self.unread.extend_from_slice(proof);
        // A model is one step of any length, and must not be parsed again for each piece.
        if self.unread.len() > 2 * self.left_over {
            self.count();
        }
    }

    pub fn count(&mut self) -> u64 {
        let mut parser = Parser::default();
        let mut rest = &self.unread[..];
        self.left_over = rest.len();
        while let Ok(step) = parser.parse_step(&mut rest) {
            // A clause that has only lost its false literals comes from one other, and is not learned.
            if let ProofStep::AtClause { propagation_hashes: [_, _, ..], .. } = step {
                self.count += 1;
            }
            self.left_over = rest.len();
        }
        self.unread.drain(..self.unread.len() - self.left_over);
        self.count
    }
}
