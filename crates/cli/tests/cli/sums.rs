use serde_json::json;

use crate::{cmpopt, file, solve};

#[test]
fn sums_give_witnesses_by_every_method() {
    let second = file("0\n0.1\n");
    for flags in ["", "--method paper", "--equality-only", "--equality-only --method paper"] {
        assert_eq!(
            solve(&format!("subset-sum - --target 0.3 {flags}"), "0.1 0.2 7 -1")["solution"],
            json!([0, 1])
        );
        assert!(
            solve(&format!("subset-sum - --target -5 {flags}"), "1 2 -3")["reason"].is_string()
        );
        assert_eq!(
            solve(&format!("ksum - --k 3 {flags}"), "5 -7 11 2 9")["labels"],
            json!(["5", "-7", "2"])
        );
        let sorted = solve(&format!("sumset - {} {flags}", second.path().display()), "0.2 0.3");
        assert!(sorted["solution"].as_array().unwrap().contains(&json!([[0, 3], [1, 2]])));
    }
}

#[test]
fn an_outside_judge_holds_the_values_and_the_target() {
    let found = cmpopt(
        "subset-sum --size 5 --json --oracle-cmd",
        &["python3 examples/judges/sum.py 28 12 -7 30 5 9"],
        "",
    )
    .json();
    assert!(found["solution"] == json!([1, 2, 3]) && found["value"].is_null());
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn smith_forms_of_the_awkward_inputs() {
    let smith = |name: &str| {
        cmpopt(&format!("smith ../shared/inputs/{name} --json --transforms --kernel"), &[], "")
            .json()
    };
    assert_eq!(smith("divisibility.txt")["invariant_factors"], json!(["1", "2", "420"]));
    assert_eq!(
        smith("wide-entries.txt")["invariant_factors"],
        json!(["2147483648", "55340232221128654848"])
    );
    let swell = smith("swell.txt");
    assert_eq!(swell["invariant_factors"], json!([vec!["1"; 23], vec!["2", "2", "6"]].concat()));
    assert!(
        ["u", "v", "kernel"]
            .iter()
            .all(|key| swell[key].to_string().split('"').all(|entry| entry.len() < 60))
    );
}

#[test]
fn smith_forms_keep_divisibility_and_wide_entries() {
    let smith = |matrix| cmpopt("smith - --json --transforms --kernel", &[], matrix).json();
    assert_eq!(smith("4 0 0\n0 6 0\n0 0 10\n")["invariant_factors"], json!(["2", "2", "60"]));
    let wide = smith("36893488147419103232 0 0\n0 3 0\n");
    assert_eq!(wide["invariant_factors"], json!(["1", "110680464442257309696"]));
    assert_eq!(wide["kernel"][0].as_array().unwrap()[..2], ["0", "0"]);
}

#[test]
fn sums_in_the_table_of_measured_items_are_not_held_to_the_limit() {
    let mut rng = fastrand::Rng::with_seed(1);
    let cents = Vec::from_iter((0..25).map(|_| rng.u32(100..20_000)));
    let amount = |cents: u32| format!("{}.{:02}", cents / 100, cents % 100);
    let invoices = String::from_iter(cents.iter().map(|&own| amount(own) + "\n"));
    let target = amount(cents.iter().step_by(3).sum());
    let run = |limit| {
        cmpopt(
            &format!("subset-sum - --json --target {target} --max-classes {limit}"),
            &[],
            &invoices,
        )
    };
    let found = run(50_000).json();
    assert_eq!(found["value"].as_f64(), target.parse().ok());
    assert!(found["distinct_sums"].as_u64() > Some(50_000));
    run(20).fails(2, "--max-classes");
}
