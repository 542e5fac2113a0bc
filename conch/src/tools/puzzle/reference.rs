//! The reference solution, whose outputs are what the seeded tests expect.

use common::text::quote;
use common::{Diagnostic, Diagnostics};

use super::expectation::{Expectation, subjects};
use super::seeded::{SEEDED_TESTS, SeededTests};
use super::test::Test;
use crate::compile::Program;
use crate::vm::{Machine, Status, Thread};

/// The seeded tests look at all that any shown test does, under the same limit.
pub(super) fn make_tests(
    seeded: &SeededTests,
    shown: &[Test],
    reference: &[Program],
) -> Result<Vec<Test>, Diagnostics> {
    let fault = |cause: String| {
        Diagnostic::error(format!(
            "the reference solution, {}, {cause}",
            reference[0].source().name()
        ))
    };
    if let Some(test) = shown.iter().find(|test| !test.is_passed_by(&test.run(reference))) {
        let error = fault(format!("fails the test {}", quote(test.name())));
        return Err(error
            .with_hint("give `seededTests` a `reference` that passes every test")
            .into());
    }
    let subjects = subjects(shown.iter().flat_map(|test| &test.expectations));
    let make = |number| {
        let mut settings = seeded.draw(number);
        settings.max_cycles = shown[0].settings.max_cycles;
        let mut test = Test {
            name: format!("Seeded test {}", number + 1),
            settings,
            expectations: Vec::new(),
        };
        let machine = test.run(reference);
        if machine.status() != Status::Finished {
            let inputs: Vec<String> = test.inputs().map(|input| input.to_string()).collect();
            let error = fault(format!("does not finish on {}", inputs.join(", ")))
                .with_hint("mend it, or narrow the `inputs` of `seededTests`");
            let causes = machine.threads().iter().filter_map(Thread::error);
            return Err(std::iter::once(error).chain(causes).collect());
        }
        expect(&mut test, &subjects, &machine);
        Ok(test)
    };
    (0..SEEDED_TESTS).map(make).collect()
}

fn expect(test: &mut Test, subjects: &[Expectation], machine: &Machine) {
    test.expectations.extend(subjects.iter().map(|subject| subject.as_found_in(machine)));
    // What the reference does not give, such as a result or a second thread, is not asked for.
    test.expectations.retain(|found| {
        !matches!(found, Expectation::Register(.., None) | Expectation::Result(None))
    });
}
