//! Counting, budgets, feasibility and the pipe.

use std::cmp::Ordering;

use cmpopt_core::{Budget, Checked, Counting, Error, Oracle, Pair, Question, from_fn, try_from_fn};

fn by_size() -> impl Oracle<Error = std::convert::Infallible> {
    from_fn(|a, b| a.len().cmp(&b.len()))
}

#[test]
fn a_batch_is_answered_up_to_the_budget() {
    let mut oracle = Budget::new(Counting::new(by_size()), 3);
    let pair = Pair::new(&[1], &[1, 2]);
    let mut answers = Vec::new();
    assert_eq!(
        oracle.ask_batch(&[&pair as &dyn Question; 5], &mut |answer| answers.push(answer)),
        Err(Error::Budget(3))
    );
    assert_eq!(answers, [Ordering::Less; 3]);
    assert_eq!(oracle.ask(&pair), Err(Error::Budget(3)));
    assert_eq!(oracle.into_inner().count(), 3);
}

#[test]
fn an_infeasible_question_never_reaches_the_judge() {
    let non_empty = |set: &[u32]| if set.is_empty() { Err("empty".to_owned()) } else { Ok(()) };
    let mut oracle = Checked::new(Counting::new(by_size()), non_empty);
    assert_eq!(oracle.ask(&Pair::new(&[1], &[])), Err(Error::Infeasible("empty".into())));
    assert_eq!(oracle.ask(&Pair::new(&[1], &[2])), Ok(Ordering::Equal));
    assert_eq!(oracle.into_inner().count(), 1);
}

#[test]
fn the_judges_error_passes_through_wrappers_unchanged() {
    let mut oracle = Budget::new(Counting::new(try_from_fn(|_, _| Err(17))), 5);
    assert_eq!(oracle.ask(&Pair::new(&[], &[])), Err(Error::Judge(17)));
    assert_eq!(oracle.remaining(), 5);
}

#[cfg(all(unix, feature = "process"))]
mod pipe {
    use cmpopt_core::{Comparison, Process};

    use super::*;

    fn ask(judge: &str, count: usize) -> Result<Vec<Ordering>, String> {
        let pair = Pair::new(&[], &[0, 3]);
        let mut judge = Process::shell(judge).unwrap();
        let questions = vec![&pair as &dyn Question; count];
        let mut answers = Vec::new();
        let result = Oracle::<Comparison>::ask_batch(&mut judge, &questions, &mut |answer| {
            answers.push(answer)
        });
        result.map(|()| answers).map_err(|error| error.to_string())
    }

    #[test]
    fn a_batch_larger_than_both_pipes_does_not_deadlock() {
        let judge = r#"while read -r q; do [ "$q" = '{"a":[],"b":[0,3]}' ] && echo '< '; done"#;
        assert_eq!(ask(judge, 70_000), Ok(vec![Ordering::Less; 70_000]));
    }

    #[test]
    fn a_broken_judge_is_an_error_that_names_the_cause() {
        for (judge, count, cause) in [
            ("read -r q; exit 7", 1, "exit status: 7"),
            ("read -r q; echo maybe", 1, "\"maybe\""),
            ("read -r q; echo '<='", 1, "\"<=\""),
            ("read -r q; printf no; read -r q", 1, "\"no\""),
            ("exec yes ''", 1, "printed \"\""),
            ("exec yes '<'", 500_000, "no question was open"),
        ] {
            let error = ask(judge, count).unwrap_err();
            assert!(error.contains(cause), "{judge}: {error}");
        }
    }
}
