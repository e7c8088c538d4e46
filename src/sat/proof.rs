//! DRAT proofs that a formula has no model.
//!
//! varisat's DRAT writer panics on assumptions and on clauses added after solving, so a proof
//! comes from a solver of its own that is called once.

use std::io::{self, Write};

use varisat::ProofFormat;

use super::{Formula, Limit};

/// Writes a text DRAT proof against `formula`, and says whether it was in fact unsatisfiable.
/// Reaching `limit` is an error that holds a [`Stop`](super::Stop).
pub fn refute(formula: &Formula, limit: Limit, out: &mut impl Write) -> io::Result<bool> {
    let mut proof = Proof { out, limit, tail: *b"\n\n\n", error: None };
    let mut solver = varisat::Solver::new();
    solver.write_proof(&mut proof, ProofFormat::Drat);
    solver.add_formula(formula.clauses());
    let satisfiable = solver.solve();
    drop(solver);
    // varisat wraps the error of a failed write, so the original is kept aside.
    if let Some(error) = proof.error {
        return Err(error);
    }
    let satisfiable = satisfiable.map_err(|error| io::Error::other(error.to_string()))?;
    // A contradiction met while loading the clauses leaves no empty clause in varisat's proof.
    if !satisfiable && &proof.tail != b"\n0\n" {
        proof.out.write_all(b"0\n")?;
    }
    Ok(!satisfiable)
}

struct Proof<'a, W> {
    out: &'a mut W,
    limit: Limit,
    /// The last bytes written.
    tail: [u8; 3],
    error: Option<io::Error>,
}

impl<W> Proof<'_, W> {
    fn keep_error(&mut self, outcome: io::Result<()>) -> io::Result<()> {
        let Err(error) = outcome else { return Ok(()) };
        let first_error = self.error.get_or_insert(error);
        Err(first_error.kind().into())
    }
}

impl<W: Write> Write for Proof<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.limit.check().map_err(io::Error::other);
        let outcome = outcome.and_then(|()| self.out.write_all(bytes));
        self.keep_error(outcome)?;
        for &byte in &bytes[bytes.len().saturating_sub(self.tail.len())..] {
            self.tail = [self.tail[1], self.tail[2], byte];
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.out.flush();
        self.keep_error(outcome)
    }
}
