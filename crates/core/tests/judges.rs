//! Transcripts, voting and dialogues.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::convert::Infallible;

use cmpopt_core::*;

fn by_sum() -> Counting<impl Oracle<Error = Infallible>> {
    Counting::new(from_fn(|a, b| a.iter().sum::<u32>().cmp(&b.iter().sum())))
}

fn ask_all(
    oracle: &mut impl Oracle<Error = Infallible>,
    pairs: &[[u32; 2]],
) -> Result<Vec<Ordering>, Error> {
    let pairs: Vec<Pair<'_>> = pairs.iter().map(|pair| Pair::new(&pair[..1], &pair[1..])).collect();
    let (questions, mut answers): (Vec<&dyn Question>, _) =
        (pairs.iter().map(|pair| pair as _).collect(), Vec::new());
    oracle.ask_batch(&questions, &mut |answer| answers.push(answer)).map(|()| answers)
}

const VERSION_1: &str = r#"{"format":"cmpopt-transcript","version":1,"instance":"test"}
{"kind":"comparison","a":[1],"b":[2],"answer":"<"}
{"kind":"comparison","a":[5],"b":[3],"answer":">"}
"#;

#[test]
fn answers_are_found_in_any_order_and_either_way_round() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut judge = by_sum();
    let mut transcript = Transcript::open(&file, "test").unwrap();
    assert_eq!(
        ask_all(&mut Recorded::new(&mut judge, &mut transcript), &[[1, 2], [2, 1], [5, 3]]),
        Ok(vec![Less, Greater, Greater])
    );
    assert!(Transcript::open(&file, "test").unwrap_err().to_string().contains("another run"));
    drop(transcript);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), VERSION_1);

    let mut transcript = Transcript::open(&file, "test").unwrap();
    assert_eq!(
        ask_all(&mut Recorded::new(&mut judge, &mut transcript), &[[3, 5], [4, 4], [1, 2]]),
        Ok(vec![Less, Equal, Less])
    );
    assert_eq!((judge.count(), transcript.replayed()), (3, 2));
    assert!(transcript.undo().unwrap());
    drop(transcript);
    assert_eq!(Transcript::open(&file, "test").unwrap().answers(), 2);
}

#[test]
fn a_file_cut_anywhere_opens_and_a_foreign_one_is_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for length in 0..=VERSION_1.len() {
        std::fs::write(&file, &VERSION_1[..length]).unwrap();
        let mut transcript = Transcript::open(&file, "test").unwrap();
        assert_eq!(
            transcript.answers(),
            VERSION_1[..length].matches('}').count().saturating_sub(1)
        );
        ask_all(&mut Recorded::new(by_sum(), &mut transcript), &[[1, 2], [5, 3]]).unwrap();
        assert_eq!(std::fs::read_to_string(&file).unwrap(), VERSION_1);
    }
    for (text, cause) in [
        ("my notes".to_owned(), "something else"),
        (VERSION_1.replace("test", "other"), "another instance"),
        (VERSION_1.replace(":1,", ":2,"), "version 2"),
        (VERSION_1.replace("[2]", "[2"), "line 2 is damaged"),
    ] {
        std::fs::write(&file, &text).unwrap();
        assert!(Transcript::open(&file, "test").unwrap_err().to_string().contains(cause));
        assert_eq!(std::fs::read_to_string(&file).unwrap(), text);
    }
}

#[test]
fn mutated_transcripts_open_or_are_refused_by_name() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let mut bytes = VERSION_1.as_bytes().to_vec();
        for _ in 0..rng.u8(1..4) {
            bytes[rng.usize(..VERSION_1.len())] =
                VERSION_1.as_bytes()[rng.usize(..VERSION_1.len())] ^ rng.u8(..2);
        }
        std::fs::write(&file, bytes).unwrap();
        match Transcript::open(&file, "test") {
            Ok(mut transcript) => {
                assert!(ask_all(&mut Recorded::new(by_sum(), &mut transcript), &[[1, 2]]).is_ok())
            }
            Err(error) => assert!(error.to_string().starts_with("transcript ")),
        }
    }
}

#[test]
fn votes_overrule_noise_and_are_replayed_one_by_one() {
    let (pairs, mut transcript): (Vec<_>, _) =
        ((0..300).map(|at| [at % 7, at % 5]).collect(), Transcript::in_memory());
    let truth = ask_all(&mut by_sum(), &pairs);
    assert_ne!(ask_all(&mut Noisy::new(by_sum(), 0.2, 0), &pairs), truth);
    let fresh = [(); 2].map(|()| {
        let mut judge = by_sum();
        let mut voting = Voting::new(
            Recorded::new(Noisy::new(&mut judge, 0.2, 0), &mut transcript).with_repeats(true),
            0.2,
            0.99,
        )
        .unwrap();
        assert_eq!(ask_all(&mut voting, &pairs), truth);
        assert!((3000..6000).contains(&voting.answers()));
        judge.count()
    });
    assert_eq!(fresh, [transcript.answers() as u64, 0]);

    let mut turn = [Less, Greater].into_iter().cycle();
    let undecided = ask_all(
        &mut Voting::new(from_fn(|_, _| turn.next().unwrap()), 0.1, 0.9).unwrap(),
        &[[0, 1]],
    );
    assert!(
        matches!(undecided, Err(Error::Contradiction(_))) && Voting::new((), 0.5, 0.9).is_err()
    );
}

#[test]
fn a_dialogue_takes_a_batchs_answers_in_any_order_and_can_stop_early() {
    let mut dialogue = Dialogue::start(|mut oracle| {
        [ask_all(&mut oracle, &[[1, 2], [4, 3]]), ask_all(&mut oracle, &[[0, 9]])]
    });
    for prompt in dialogue.ask().to_vec().into_iter().rev() {
        dialogue.tell(prompt.id, prompt.sets[0].cmp(&prompt.sets[1])).unwrap();
    }
    assert!(dialogue.tell(0, Less).is_err());
    assert_eq!(dialogue.ask()[0].id, 2);
    assert_eq!(dialogue.finish(), [Ok(vec![Less, Greater]), Err(Error::Interrupted)]);
}
