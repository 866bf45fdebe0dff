use serde_json::json;

use crate::{cmpopt, file, solve};

const OFFERS: &str = "name,price,speed\nslow,0.1,1\ngap,,9\nfast,0.9,7\nfair,0.3,5\npoor,0.8,2\n";

#[test]
fn rows_count_in_file_order_and_values_are_exact() {
    for flags in [
        "",
        "--method sieve",
        "--method ellipsoid",
        "--epsilon 0.001",
        "--lower price --higher speed",
    ] {
        let found = solve(&format!("choose - --weights price=1,speed=-0.1 {flags}"), OFFERS);
        assert_eq!((&found["solution"], &found["labels"]), (&json!([3]), &json!(["fair"])));
        assert!(found["value"] == -0.2 && found["rows_skipped"] == 1);
    }
    assert_eq!(
        solve("choose - --weights price=1,speed=-0.1 --maximize", OFFERS)["labels"][0],
        "poor"
    );
    cmpopt("choose - --weights name=1", &[], OFFERS).fails(2, "line 2: column \"name\"");
    for flags in ["--higher price", "--lower price --maximize"] {
        cmpopt(&format!("choose - --weights price=1 {flags}"), &[], OFFERS)
            .fails(2, "goes against");
    }
    cmpopt("choose - --columns price", &[], OFFERS).fails(2, "--oracle-cmd");
}

#[test]
fn a_certificate_of_format_version_1_verifies() {
    let proof = file(concat!(
        r#"{"format":"cmpopt-certificate","version":1,"winner":3,"columns":["price","speed"],"#,
        r#""points":4,"preferences":[{"lower":0}],"answers":[{"better":3,"worse":0,"tie":false},"#,
        r#"{"better":3,"worse":2,"tie":false}],"#,
        r#""sha256":"ea35043e607413b1d02b497f3980253aa7cc5a78cbf6670a1332ad481787a26d"}"#
    ));
    let verified =
        cmpopt(&format!("verify {} - --json", proof.path().display()), &[], OFFERS).json();
    assert!(verified["valid"] == true && verified["preferences"] == json!(["lower price"]));
}

#[test]
fn a_certificate_verifies_until_it_or_the_table_changes() {
    let table = file(OFFERS);
    let proof = file("");
    let table_path = table.path().display();
    let proof_path = proof.path().display();
    let found = solve(
        &format!(
            "choose {table_path} --weights price=1,speed=-0.1 --audit 2 --certificate {proof_path}"
        ),
        "",
    );
    assert_eq!(found["audit"]["linear"], true);
    assert_eq!(
        cmpopt(&format!("verify {proof_path} - --json"), &[], OFFERS).json()["labels"][0],
        "fair"
    );
    cmpopt(&format!("verify {proof_path} -"), &[], &OFFERS.replace("0.8", "0.7"))
        .fails(2, "rejected");
    let forged =
        std::fs::read_to_string(proof.path()).unwrap().replace("\"winner\":3", "\"winner\":4");
    let rejected = cmpopt(&format!("verify - {table_path} --json"), &[], &forged);
    rejected.fails(2, "do not show");
    assert_eq!(rejected.json()["valid"], false);
    assert_eq!(cmpopt(&format!("verify - {table_path} --json"), &[], "{").json()["valid"], false);
    cmpopt(&format!("choose {table_path} --weights price=1 --certificate {table_path}"), &[], "")
        .fails(2, "the input itself");
}
