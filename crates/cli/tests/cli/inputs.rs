//! Files as other tools write them, and files too large for the memory at hand.

use std::process::Command;

use serde_json::{Value, json};

use crate::{BINARY, cmpopt, cmpopt_in, file, folder, root, run, solve};

/// Each command finds this value in this text, with nothing to warn of.
#[test]
fn what_a_file_declares_or_shows_is_used() {
    for (line, text, value) in [
        ("mst", "edge_id,from,to,km\n1,a,b,3\n2,b,c,4\n3,a,c,9\n", "7"),
        ("mst", ",x,y,w\n0,5,6,3\n1,6,7,4\n2,5,7,9\n", "7"),
        ("mst --ends 3,1 --weight 2", "a 3 b\nb 4 c\na 9 c\n", "7"),
        ("mst --weight toll", "from,to,km,toll\na,b,3,1\nb,c,4,1\n", "2"),
        ("mst", "Zoe\u{308},b,1\nb,c,5\nc,Zo\u{eb},2\n", "3"),
        ("mst", "a b {'colour': 'red, dark', 'weight': 2.5}\nb c {'weight': 1}\n", "3.5"),
        ("mst --comment none", "#a b 1\nb c 2\n", "3"),
        ("mst", "source,target,weight\n0,1,2,5\n1,2,3,6\n2,1,3,7\n", "11"),
        ("mst", "0,1,2\na,b,5\nb,c,6\na,c,7\n", "11"),
        ("mst", ",0,1,2\n0,a,b,5\n1,b,c,6\n2,a,c,7\n", "11"),
        ("mincut", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n(0, 0) (1, 1) {}\n", "2"),
        ("assign", "Worker,101,205\nx,5,4\ny,4,7\n", "8"),
        ("assign", "    a  b\n17  5  4\n12  4  7\n", "8"),
        ("assign", "   0  1\n0  5  4\n1  4  7\n", "8"),
        ("subset-sum --target 2150", "1\u{a0}200\n950\n3\u{a0}400\n", "2150"),
        (
            "subset-sum --target 4",
            "%%MatrixMarket matrix array integer general\n3 1\n5\n7\n9\n",
            "null",
        ),
        ("subset-sum --target 12", "[ 5.  7.  9.]\n", "12"),
        ("mincut", "# Nodes: 4 Edges: 3\n1 2\n2 3\n3 1\n", "0"),
        ("mincut --counts no", "# Nodes: 4 Edges: 3\n1 2\n2 3\n3 1\n", "2"),
        ("mincut", "% bip unweighted\n% 2 1 3\n1 1\n1 2\n", "0"),
        ("mincut", "% sym positive\n1 2\n2 1\n", "2"),
        ("mst", "0,1,2\n1,2,5\n0,2,9\n2,3,1\n", "8"),
        ("mst --format adjacency-matrix --zero edge", "0 0 inf\n0 0 1\ninf 1 0\n", "1"),
        ("assign --maximize", ",x,y,Total\na,1,2,3\nb,3,5,8\nTotal,4,7,11\n", "6"),
        ("assign", "0,1,2\n1,0,1\n2,1,0\n", "0"),
        ("choose --weights p=1 --none zero", "n,p\na,none\nb,5\n", "0"),
        ("subset-sum --target 14", "a 3\nb 4\ntotal 7\n", "null"),
        ("mst --separator :", "a:b:1\nb:c:2\n", "3"),
        (
            "path --from c --to a",
            "Source,Target,Type,Weight\na,b,Undirected,1\nc,b,Directed,2\n",
            "3",
        ),
        ("path --from 3 --to 1", "% sym posweighted\n1 2 4\n2 3 5\n", "9"),
        ("mincut", "4\n4\n1 2\n2 3\n3 4\n4 1\n", "2"),
        ("mincut", "a: b c\nb: a c\nc: a b\n", "2"),
        ("mincut", "p tw 3 3\n1 2\n2 3\n1 3\n", "2"),
        ("mst", ",a,b,c\na,0,2,9\nb,2,0,3\nc,9,3,0\n", "5"),
        ("mst --format adjacency-matrix", "0 2 9\n2 0 3\n9 3 0\n", "5"),
        (
            "mst",
            "NAME: t\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\nEOF\n",
            "7",
        ),
        (
            "mst",
            "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n5 1 2\n",
            "3",
        ),
        (
            "mst",
            "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 0\n3 2 4\n3 1 9\n",
            "4",
        ),
        (
            "matching --max-size",
            "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 4\n",
            "8",
        ),
        ("assign", "5 1 9\n2 8 7\n", "3"),
        ("assign", "5 2\n1 8\n9 7\n", "3"),
        ("assign", "2 3\n5 1 9\n2 8 7\n", "3"),
        ("assign", "Inf 1\n2 0\n", "3"),
        ("assign --maximize", "-inf 1\n2 9\n", "3"),
        ("assign --absent forbidden", ",x,y\na,,1\nb,2,\n", "3"),
        ("assign --absent zero", ",x,y\na,,1\nb,2,\n", "0"),
        ("assign --format or-library-sparse", "3\n1 1 5\n2 2 6\n3 3 7\n", "18"),
        ("assign", "id,x,y,z\n7,1,5,5\n8,5,1,5\n9,5,5,1\n", "3"),
        ("assign --header yes", "0,1,2\n1,5,5\n5,1,5\n5,5,1\n", "3"),
        ("assign", "array([[1., 5.],\n       [5., 2.]])\n", "3"),
        ("assign", "A = [1 5; 5 2];\n", "3"),
        ("assign", "{{1, 5}, {5, 2}}\n", "3"),
        ("choose --weights p=1", "n;p;q\na;1.200;0,5\nb;950;1\n", "950"),
        ("choose --weights p=1", "n;p\na;1.200,50 €\nb;-950 €\n", "-950"),
        ("choose --weights p=1", "n,p\na,($5.00)\nb,-$7.25\nc,$.50\nd,n/a\n", "-7.25"),
        ("choose --weights p=1,ok=-10", "n,p,ok\na,3 m2,No\nb,9 m2,Yes\n", "-1"),
        ("choose --weights 2=1 --header no", "a,3\nb,2\n", "2"),
        (
            "choose --categorical make --weights p=1,make=Oak=-5",
            "n,p,make\na,3,Elm\nb,7,Oak\nc,1,\n",
            "2",
        ),
        ("subset-sum --target 5", ",0\n0,2\n1,3\n2,9\n", "5"),
        ("subset-sum --target 5 --weight b", "a,b\n7,2\n8,3\n", "5"),
        ("subset-sum --target 4 --decimal-mark comma", "1,5\n2,5\n", "4"),
        ("subset-sum --target 5", "item,price\nx,$2\ny,$3\n", "5"),
    ] {
        let outcome = cmpopt(line, &["-", "--json", "--check"], text);
        assert!(
            outcome.status == 0 && !outcome.stderr.contains("give --"),
            "{text}: {}",
            outcome.stderr
        );
        assert_eq!(outcome.json()["value"].to_string(), value, "{text}");
    }
}

#[test]
fn two_readings_are_named_with_the_flag_that_settles_them() {
    for (line, text, message) in [
        ("mincut --weighted", "from,to,km,min\na,b,1,2\nb,c,3,4\n", "--weight"),
        ("mincut", "0 1 1 0\n1 0 1 1\n1 1 0 1\n0 1 1 0\n", "--format"),
        ("mincut", "k,p,q,r\n1,7,8,1\n2,8,9,1\n3,9,7,1\n", "--ends"),
        ("mst", "year,seller,buyer,value\n2020,US,DE,5\n2020,DE,FR,6\n2020,US,FR,7\n", "--ends"),
        ("mst", "dist,city1,city2\n5,1,2\n6,2,3\n7,1,3\n", "--ends"),
        ("mst", "road,a,b,cost\n10,1,2,5\n20,2,3,6\n30,1,3,7\n", "--ends"),
        ("mst", "1 2 5 9\n2 3 6 8\n3 4 7 7\n4 1 1 6\n", "--ends"),
        ("mst", "from,to,weight\n7,1,2,5\n4,2,3,6\n9,1,3,7\n", "--ends"),
        ("mst", "0,1,2\n5,6,1\n6,7,2\n5,7,3\n", "--header"),
        ("mincut", "# Nodes: 3 Edges: 3\n1 2\n2 3\n", "--counts no"),
        ("choose --weights p=1", "n,p\na,none\nb,5\n", "--none zero"),
        ("mst --format adjacency-matrix", "0 0 inf\n0 0 1\ninf 1 0\n", "--zero edge"),
        ("subset-sum --target 1", "3\n5 6 7\n", "--header yes"),
        ("assign", "worker_id,a,b,c\n17,50,40,70\n12,40,70,60\n23,90,90,80\n", "--row-names"),
        ("assign", "worker,job,cost\nx,1,5\nx,2,3\ny,1,2\ny,2,9\n", "matching"),
        ("smith", "2 2\n1 0\n0 1\n", "--header"),
        ("assign", "2 2\n1 0\n0 1\n", "--header"),
        ("assign", "0,1,2\n1,5,5\n5,1,5\n5,5,1\n", "--header"),
        ("assign", "w,x,y,z\n1,1,5,5\n2,5,1,5\n3,5,5,1\n", "--row-names"),
        ("assign", "3\n1 1 5\n2 2 6\n3 3 7\n", "--format"),
        ("assign", "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 4\n", "--absent"),
        ("assign", ",x,y\na,,1\nb,2,3\n", "--absent"),
        ("assign", ",x,y\na,1,2\nb,3,4\nTotal,5,7\n", "--totals"),
        ("subset-sum --target 49", "item,price\na,12\nb,7\nc,30\n,49\n", "--totals"),
        ("subset-sum --target 2150", "1.200\n950\n1.100\n", "--decimal-mark"),
        ("subset-sum --target 3.75", "1,50\n2,25\n3,75\n", "--decimal-mark"),
        ("mst", "a -> b 3\nb -> c 4\na -> c 9\n", "--ends 1,3"),
        ("mst", "1.1 1.10 3\n1.10 1.2 4\n1.1 1.2 9\n", "--names exact"),
        ("mst", "from,to,km,lanes\na,b,5,1\nb,c,tbd,4\na,c,7,2\n", "--weight"),
        ("mincut", "from,to,x\na,b,1990\nb,c,2004\na,c,2010\n", "--weight x"),
        ("mincut", "0,0,1\n1,1,2\n2,2,0\n3,0,3\n4,3,1\n", "--ends"),
        ("mincut", "\"1\" 10 20\n\"2\" 20 30\n\"3\" 30 10\n", "--ends"),
        ("mincut", "Graph 1\n1 2\n2 3\n3 1\n", "a title"),
        ("mincut", "4 4\n0 1\n1 2\n2 3\n3 0\n0 2\n", "the counts"),
        ("mincut", "from,to\n1,2\n2,3\n1,3\nfrom,to\n3,4\n4,1\n", "header is repeated"),
        ("assign", "Problem 1\n4 1\n2 7\n", "--row-names"),
        ("choose --weights p=1", "n,p\na,2\nb,1e301\n", "limit of 1e300"),
        ("assign", "1 2\n3 -inf\n", "-inf"),
        ("choose --weights p=1", "n;p\na;1.200\nb;950\n", "--decimal-mark"),
        ("choose --weights p=1", "n,p\na,1 kg\nb,950 g\n", "line 3"),
        ("subset-sum --target 1", "a,b\n7,2\n8,3\n", "--weight"),
        ("smith", "[[1 2 ... 9]\n [3 4 ... 9]]\n", "left out"),
        ("mincut", "digraph G {\n a -> b\n}\n", "no format that is read"),
        ("mincut", "<?xml version='1.0'?>\n<gexf></gexf>\n", "no format that is read"),
        ("choose --columns a", "PK\x03\x04\0xl/workbook.xml", "this is not text"),
        ("choose --columns a", "PAR1\0\0PAR1", "this is not text"),
    ] {
        cmpopt(line, &["-"], text).fails(2, message);
    }
}

#[test]
fn times_codes_titles_and_totals_are_told_from_data() {
    let choose = "choose --weights sales=-1";
    for (line, text, value) in [
        ("mincut", "from,to,km\na,b,1990\nb,c,2004\na,c,2010\n", 3994),
        ("mincut", "1 2 1000000000\n2 3 1000000000\n1 3 1250000000\n", 2_000_000_000),
        ("mincut", "source,target,time\na,b,20200101\nb,c,20200105\na,c,20200301\n", 2),
        ("mincut", "1 2 20200101\n2 3 20200105\n1 3 20200301\n", 2),
        ("mincut", "source,target,type\n1,2,1\n2,3,2\n1,3,3\n", 2),
        ("mincut", "Nodes: 3\nEdges: 3\n1 2\n2 3\n3 1\n", 2),
        ("mincut", "4 5\n1 2\n2 3\n3 4\n4 1\n", 1),
        ("mst --ends 1,3", "a -> b 3\nb -> c 4\na -> c 9\n", 7),
        ("assign", ",A,B,Summe\nx,4,1,5\ny,2,7,9\nSumme,6,8,14\n", 3),
        ("assign", ",Total,A,B\nTotal,14,6,8\nx,5,4,1\ny,9,2,7\n", 3),
        ("assign --totals yes", ",A,B,S\nx,4,1,5\ny,2,7,9\nS,6,8,14\n", 3),
        ("assign --row-names no", "Problem 1\n4 1\n2 7\n", 3),
        (choose, "name,sales\nA,10\nB,12\nC,5\nTotal,27\nAverage,9\n", -12),
        (choose, "name,sales\nTotal,27\nA,10\nB,12\nC,5\n", -12),
        (choose, "name,sales\nA,10\nB,12\nC,5\nTotal sales,27\n", -12),
        (choose, "name,sales\nA,10\nB,12\nC,5\nTotal Recall,20\n", -20),
    ] {
        assert_eq!(solve(&format!("{line} -"), text)["value"], value, "{text}");
    }
}

#[test]
fn a_result_says_how_its_file_was_read() {
    let text = "Id;Source;Target;Type;Weight\n0;a;b;Undirected;1,5\n";
    let account = json!([{
        "file": "-", "format": "edge list", "separator": "semicolon", "header": true, "decimal_mark": "comma",
        "ends": ["Source", "Target"], "columns": ["Weight"], "direction": "undirected",
    }]);
    assert_eq!(solve("mst -", text)["input"], account);
    let summary = cmpopt("mst -", &[], text).stdout;
    assert!(
        summary.contains("ends (Source, Target), column Weight, direction undirected"),
        "{summary}"
    );
}

#[test]
fn code_pages_are_detected_or_named() {
    let folder = tempfile::tempdir().unwrap();
    let moscow_kazan = b"\xcc\xee\xf1\xea\xe2\xe0,\xca\xe0\xe7\xe0\xed\xfc,1\n";
    std::fs::write(folder.path().join("ru.csv"), moscow_kazan).unwrap();
    std::fs::write(folder.path().join("cz.csv"), b"Brno,Plze\xf2,1\n").unwrap();
    let labels = |line| cmpopt_in(folder.path(), line).json()["labels"].clone();
    assert_eq!(labels("mst ru.csv --json"), json!([["Москва", "Казань"]]));
    assert_eq!(labels("mst cz.csv --json --encoding windows-1250"), json!([["Brno", "Plzeň"]]));
}

#[test]
fn a_grid_of_names_needs_no_numbers_when_someone_judges() {
    let grid = file(",early,late,night\nfirst,,,inf\nsecond\n");
    let outcome =
        cmpopt("assign --ask --json --check", &[grid.path().to_str().unwrap()], &"=\n".repeat(20));
    assert_eq!(outcome.json()["labels"], json!([["first", "early"], ["second", "late"]]));
    cmpopt("assign", &[grid.path().to_str().unwrap()], "").fails(2, "judge");

    let none = solve("assign -", "1 inf\n2 inf\n");
    assert!(none["solution"].is_null() && none["reason"].as_str().unwrap().contains("forbidden"));
}

#[test]
fn a_certificate_over_levels_is_verified() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("t.csv"),
        "code,n,p,make\nk1,a,3,Elm\nk2,b,7,Oak\nk3,c,4,Ash\n",
    )
    .unwrap();
    let line = "choose t.csv --json --label n --categorical make --weights p=1,make=Oak=-5 --certificate c";
    let chosen = cmpopt_in(folder.path(), line).json();
    assert_eq!(
        (&chosen["labels"], &chosen["cells"]),
        (&json!(["b"]), &json!({"p": "7", "make": "Oak"}))
    );
    assert_eq!(cmpopt_in(folder.path(), "verify c t.csv --json").json()["solution"], json!([1]));
}

#[test]
fn a_certificate_keeps_the_reading_of_its_file() {
    let roads = "a;b;km;toll\nx;y;1.200;3\nY;z;950;4\nz;x;2.000;1\n";
    for line in [
        "choose t.csv --weights km=1,toll=1",
        "mst t.csv --criteria km,toll --weights km=1",
        "mincut t.csv --weight km --method balance",
    ] {
        let folder = folder(&[("t.csv", roads)]);
        let run = |line: &str| cmpopt_in(folder.path(), line);
        let solved =
            run(&format!("{line} --decimal-mark comma --names caseless --certificate c --json"))
                .json();
        assert_eq!(run("verify c t.csv --json").json()["solution"], solved["solution"]);

        // An earlier release stored no reading.
        let stored = std::fs::read_to_string(folder.path().join("c")).unwrap();
        let (proof, _) = stored.split_once(",\"reading\":").unwrap();
        std::fs::write(folder.path().join("c"), format!("{proof}}}")).unwrap();
        run("verify c t.csv").fails(2, "could be");
        assert_eq!(run("verify c t.csv --decimal-mark comma --names caseless").status, 0);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn limits_are_checked_before_memory_is_taken() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: String| std::fs::write(folder.path().join(name), text).unwrap();
    write("line", "1,".repeat(30_000_000));
    write("sparse", "%%MatrixMarket matrix coordinate real general\n10000 10000 1\n1 1 1\n".into());
    write("fractions", (0..20_000u64).map(|at| format!("1/{} ", (1 << 60) + at)).collect());
    write("ones", "1\n".repeat(20_000));
    let seeds: Vec<u32> = (0..800).collect();
    let top = format!(
        "problem = 'mincut'\ngenerator = 'gnp:n={{n}},p=1'\nsizes = {:?}\nseeds = {seeds:?}\n",
        &seeds[4..]
    );
    write("study.toml", top + &"[[series]]\nmethods = ['flow']\n".repeat(50));
    for (line, cause) in [
        ("mincut line", "limit"),
        ("smith line", "limit"),
        ("choose line --columns a", "limit"),
        ("subset-sum line --target 1", "limit"),
        ("assign sparse --method ellipsoid", "limit"),
        ("basis fractions --weights ones", "limit"),
        ("study study.toml --out out", "limit"),
        ("generate gnp:n=30000,p=1", "memory"),
    ] {
        let script = format!("ulimit -v 2000000; exec \"$0\" {line}");
        let mut command = Command::new("sh");
        run(command.args(["-c", &script, BINARY]).current_dir(folder.path()), "").fails(2, cause);
    }
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn the_shared_cases() {
    for kind in ["more", "field", "defaults"] {
        run_shared_cases(&root().join("../shared/inputs").join(kind));
    }
}

fn run_shared_cases(folder: &std::path::Path) {
    let cases: Value =
        serde_json::from_slice(&std::fs::read(folder.join("cases.json")).unwrap()).unwrap();
    for case in cases.get("cases").unwrap_or(&cases).as_array().unwrap() {
        let [command, file] = ["command", "file"].map(|key| case[key].as_str().unwrap());
        let outcome = cmpopt_in(folder, &format!("{command} {file} --json"));
        let is_as_expected = |(key, value): (&String, &Value)| {
            let found = &outcome.json()[key];
            // The cases' numbers are doubles.
            found == value || found.is_number() && found.as_f64() == value.as_f64()
        };
        let is_right =
            outcome.status == 0 && case["expect"].as_object().unwrap().iter().all(is_as_expected);
        let is_refused = outcome.status == 2 || case["notice_is_enough"] == true;
        let is_named =
            case["or_message_naming"].as_str().is_some_and(|name| outcome.stderr.contains(name));
        assert!(
            is_right || is_refused && is_named,
            "{command} {file}: {} {}",
            outcome.stdout,
            outcome.stderr
        );
    }
}
