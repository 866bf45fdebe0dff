//! Road networks, undirected graphs, and files from R and NumPy.

use serde_json::{Value, json};

use crate::{cmpopt, cmpopt_in, solve};

/// Each command finds this value in this text, and says this on standard error. Where it is to say
/// nothing, it gives no advice.
#[track_caller]
fn finds(cases: &[(&str, &str, &str, &str)]) {
    for (line, text, value, notice) in cases {
        let outcome = cmpopt(line, &["-", "--json", "--check"], text);
        let is_told = match *notice {
            "" => !outcome.stderr.contains("give --"),
            notice => outcome.stderr.contains(notice),
        };
        assert!(outcome.status == 0 && is_told, "{line}\n{text}{}", outcome.stderr);
        assert_eq!(outcome.json()["value"].to_string(), *value, "{line}\n{text}");
    }
}

#[track_caller]
fn refuses(cases: &[(&str, &str, &str)]) {
    for (line, text, message) in cases {
        cmpopt(line, &["-"], text).fails(2, message);
    }
}

/// A graph with the attributes `weight` and `oneway`.
fn graphml(default: &str, edges: &[(&str, &str, &str, &str)]) -> String {
    let mut text = format!(
        "<graphml><key id='w' for='edge' attr.name='weight'/>\
         <key id='o' for='edge' attr.name='oneway'/><graph edgedefault='{default}'>"
    );
    for (u, v, weight, oneway) in edges {
        text += &format!("<edge source='{u}' target='{v}'><data key='w'>{weight}</data>");
        text += &format!("<data key='o'>{oneway}</data></edge>");
    }
    text + "</graph></graphml>"
}

#[test]
fn a_matching_in_an_undirected_graph_uses_no_vertex_twice() {
    let chain = graphml("undirected", &[("a", "b", "6", ""), ("b", "c", "2", "")]);
    let line = "matching --max-size";
    finds(&[
        (line, &chain, "2", ""),
        (line, "*Vertices 4\n*Edges\n1 2 6\n3 2 1\n3 4 2\n", "8", ""),
        (line, "*Vertices 3\n*Edges\n1 2 6\n*Arcs\n2 3 2\n", "2", ""),
        (line, "3 2 1\n2 6\n1 6 3 2\n2 2\n", "2", ""),
        (line, "from,to,directed,cost\na,b,0,6\nb,c,0,2\n", "2", ""),
        (line, "% bip\n1 2 6\n2 1 2\n", "8", ""),
        ("matching --max-size --two-sided", "a b 6\nb c 2\n", "8", ""),
        (line, "1 1 6\n1 2 1\n2 2 2\n", "8", ""),
        ("matching --max-size --undirected", "a b 6\nb c 2\n", "2", ""),
        ("matching --max-size --criteria weight --weights weight=1", &chain, "2", ""),
    ]);
    let pentagon = "*Vertices 6\n*Edges\n6 1\n1 2\n2 3\n3 4\n4 5\n5 1\n";
    refuses(&[
        (line, "a b 6\nb c 2\n", "--two-sided or --undirected"),
        (line, pentagon, r#"odd cycle "3", "2", "1", "5", "4""#),
        (line, "*Vertices 2\n*Edges\n1 2\n2 2\n", "a loop at \"2\""),
    ]);
}

#[test]
fn ends_are_found_within_longer_names() {
    let flights = "origin_city,origin_state,dest_city,dest_state,miles\n\
                   Ada,OK,Ely,NV,5\nEly,NV,Elko,NV,2\nElko,NV,Ada,OK,8\n";
    let trips = "ride,kind,started_at,ended_at,start_station,end_station,cost\n\
                 r1,e,8:00,8:10,A,B,5\nr2,e,9:00,9:30,B,C,2\nr3,m,9:10,9:40,C,A,8\n";
    finds(&[
        ("mst --ends origin_city,dest_city", flights, "7", ""),
        ("mst", trips, "7", ""),
        ("path --from a --to c", "km,StopTo,StopFrom\n5,b,a\n2,c,b\n1,a,c\n", "7", ""),
        (
            "mst",
            "source_id,source_name,target_name,target_id,w\n1,a,b,2,5\n2,b,c,3,2\n3,c,a,1,8\n",
            "7",
            "",
        ),
        ("mincut", "from_city,to_city\nAda,Ely\nEly,Elko\nElko,Ada\n", "2", ""),
    ]);
    refuses(&[
        ("mst", flights, "--ends origin_city,dest_city"),
        ("mst", "a,b,start_fee,end_fee,cost\nx,y,1,2,5\ny,z,2,1,2\nz,x,1,1,8\n", "--ends"),
        ("mst", "ort,land,nach,dort,km\nA,DE,B,FR,5\nB,FR,A,DE,2\nC,IT,A,DE,8\n", "--ends"),
    ]);
}

#[test]
fn a_column_says_which_ways_an_edge_leads() {
    // The marks of a one-way street, a two-way one, and one that is listed backward.
    for (name, [forward, both, backward]) in [
        ("directed", ["TRUE", "FALSE", "-1"]),
        ("oneway", ["yes", "", "-1"]),
        ("one_way", ["1", "2", "-1"]),
        ("oneway", ["F", "B", "T"]),
        ("ONEWAY", ["FT", "", "TF"]),
        ("bidirectional", ["0", "1", "-1"]),
        ("direction", ["1", "0", "-1"]),
        ("dir", ["forward", "both", "backward"]),
    ] {
        let text = format!(
            "from,to,{name},km\na,b,{forward},1\nc,b,{both},2\nd,c,{backward},4\nd,a,{forward},5\n"
        );
        finds(&[
            ("path --from a --to d", &text, "7", ""),
            ("path --from d --to c", &text, "8", ""),
            ("path --from a --to d --criteria km --weights km=2", &text, "14", ""),
            ("path --from a --to d --undirected", &text, "5", ""),
            ("path --from a --to d --direction none --weight km", &text, "null", ""),
            ("mst", &text, "7", ""),
            ("mincut --undirected", &text, "3", ""),
        ]);
        assert_eq!(solve("mst -", &text)["edges"], 4);
        assert_eq!(
            solve("path - --from a --to d", &text)["input"][0]["direction_from"],
            json!([name])
        );
    }
    let osmnx = "u,v,oneway,length\n1,2,False,3\n2,1,False,4\n2,3,True,5\n";
    let arcs = graphml("directed", &[("a", "b", "3", "False"), ("c", "b", "4", "True")]);
    let edges = graphml("undirected", &[("a", "b", "3", "True")]);
    let vague = "from,to,direction,km\na,b,0,1\nc,b,1,2\n";
    finds(&[
        ("path --from 2 --to 1", osmnx, "4", "listed from both ends"),
        ("path --from c --to a", &arcs, "7", ""),
        ("path --from b --to a --direction none", &edges, "3", ""),
        ("path --from c --to a --weight km --direction none", vague, "null", ""),
        ("path --from c --to a --direction direction", vague, "3", ""),
        (
            "path --from c --to a",
            "a_node,b_node,direction,t_ab,t_ba\na,b,0,1,9\nb,c,-1,,2\n",
            "11",
            "",
        ),
    ]);
    let late = format!("from,to,oneway,km\n{}a,b,sometimes,1\n", "a,b,yes,1\n".repeat(300));
    let letters = "from,to,oneway,km\na,b,T,1\nb,c,F,1\n";
    finds(&[
        ("path --from a --to c --direction-marks truth", letters, "2", ""),
        ("path --from b --to a --direction-marks codes", letters, "1", ""),
        ("mst", letters, "2", ""),
    ]);
    refuses(&[
        ("path --from a --to c", letters, "--direction-marks"),
        ("path --from b --to a", &edges, "--direction oneway"),
        ("path --from c --to a --weight km", vague, "--direction none"),
        ("path --from a --to b", &late, "line 302: \"sometimes\""),
    ]);
}

#[test]
fn pgrouting_prices_the_way_back() {
    let text = "id,length,source,target,cost,reverse_cost\n\
                1,10,1,2,1,3\n2,20,3,2,-1,5\n3,40,1,3,-1,-1\n4,80,3,1,7,-1\n";
    finds(&[
        ("path --from 1 --to 3", text, "6", "1 edge left out as closed"),
        ("path --from 2 --to 1", text, "3", ""),
        ("path --from 3 --to 2", text, "8", ""),
        ("path --from 1 --to 3 --weight length", text, "30", ""),
        ("path --from 3 --to 2 --criteria cost,length --weights cost=1,length=1", text, "98", ""),
        ("mst", text, "6", ""),
    ]);
}

#[test]
fn no_section_is_skipped_in_silence() {
    let top = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n";
    let points = "NODE_COORD_SECTION\n1 0 0\n2 5 12\n3 10 0\n";
    let listed = |format, edges| {
        format!("{top}EDGE_DATA_FORMAT: {format}\n{points}EDGE_DATA_SECTION\n{edges}")
    };
    let hamiltonian =
        "TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n2 3\n-1\n";
    let project =
        "*Vertices 2\n*Edges\n1 2 5\n*Vector v\n*Vertices 2\n1\n2\n*Network more\n*Vertices 1\n";
    finds(&[
        ("mst", &listed("EDGE_LIST", "1 2\n3 2\n-1\nEOF\n"), "26", ""),
        ("mst", &listed("ADJ_LIST", "2 1 3 -1\n-1\n"), "26", ""),
        (
            "mst",
            &format!("{top}{points}FIXED_EDGES_SECTION\n1 2\n-1\n"),
            "23",
            "FIXED_EDGES_SECTION",
        ),
        ("mincut", hamiltonian, "1", ""),
        ("mst", project, "5", "line 8 starts another"),
    ]);
}

#[test]
fn an_edge_listed_twice_is_one_and_parallel_edges_are_two() {
    let line = "mincut --weighted --undirected";
    let criteria = "mincut --undirected --criteria weight --weights weight=1";
    let nearly = "u,v,weight\na,b,0.30000000000000004\nb,a,0.3\n";
    let parallel = graphml("undirected", &[("a", "b", "4", ""), ("b", "a", "4", "")]);
    let gml = "graph [ multigraph 1 node [ id 1 ] node [ id 2 ]\n\
               edge [ source 1 target 2 weight 4 ] edge [ source 2 target 1 weight 4 ] ]";
    let mixed = "source,target,type,weight\na,b,Undirected,3\nb,a,Directed,2\n";
    finds(&[
        (line, nearly, "0.3", "counts once"),
        (line, "a b 184.299\nb a 184.3\n", "184.3", "counts once"),
        (line, "a b 1000000\nb a 1000001\n", "2000001", "added to another"),
        (line, "a b 1.5\nb a 1.51\n", "3.01", "added to another"),
        (line, &parallel, "8", ""),
        (line, gml, "8", ""),
        (line, mixed, "5", ""),
        (criteria, nearly, "0.30000000000000004", "counts once"),
        (criteria, &parallel, "8", ""),
        (criteria, mixed, "5", ""),
        ("mincut", "a b 2\nb a 2\nb c 3\nc b 4\n", "4", ""),
        ("mincut --both-directions once", "a b 2\nb a 2\nb c 5\n", "2", ""),
        ("mincut --both-directions add", "a b 2\nb a 2\nb c 5\n", "4", ""),
    ]);
    refuses(&[("mincut", "a b 2\nb a 2\nb c 5\n", "--both-directions")]);
}

#[test]
fn names_that_look_alike_are_one_vertex_unless_case_may_count() {
    let line = "path --from x --to y";
    let roads = |a, b| format!("from,to,km\nx,{a},1\n{b},y,2\nx,y,4\n");
    for [a, b] in [
        ["Old Mill", "Old\u{a0}Mill"],
        ["Old Mill", "Old  Mill"],
        ["Mill", "Mi\u{200b}ll"],
        ["200000", "2e+05"],
        ["7", "007"],
    ] {
        finds(&[
            (line, &roads(a, b), "3", ""),
            (&format!("{line} --names exact"), &roads(a, b), "4", ""),
        ]);
    }
    let cased = &roads("Łódź", "ŁÓDŹ");
    let table = "n,p,make\na,3,Oak\nb,7,oak\nc,1,Elm\n";
    let levels = "choose --categorical make --weights p=-1,make=Oak=9";
    finds(&[
        (&format!("{line} --names caseless"), cased, "3", ""),
        (&format!("{line} --names cased"), cased, "4", ""),
        (&format!("{levels} --names caseless"), table, "-1", ""),
    ]);
    refuses(&[(line, cased, "--names caseless or --names cased"), (levels, table, "--names")]);
    let saved = "0.000000e+00 1.000000e+00 2.5e+00\n1.000000e+00 1.200000e+01 1.0e+00\n";
    finds(&[("path --from 0 --to 12", saved, "3.5", "")]);
    refuses(&[("path --from oslo --to b", "Oslo b 1\n", r#"but has "Oslo""#)]);
}

#[test]
fn lgl_and_tgf_are_no_edge_lists() {
    finds(&[
        ("mst", "# x\ny 2\nz 8\n# y\nz 3\n", "5", ""),
        ("mst --format lgl", "# 0\n1 2\n2 8\n# 1\n2 3\n", "5", ""),
        ("mincut", "# x\ny\nz\n# y\nz\n", "2", ""),
        ("mst --format lgl", "# x\np 2\n# y\np 3\n", "5", ""),
        ("mincut", "# 1\n1 2\n1 3\n# 2\n2 3\n", "2", ""),
        ("path --from Old --to New", "1 Old\n2 Half way\n3 New\n#\n1 2 4\n2 3 5\n", "9", ""),
        ("mincut", "a\nb\nc\n#\na b knows\nb c likes\n", "1", ""),
    ]);
    refuses(&[
        ("mincut", "# x\np 2\n# y\np 3\n", "--format lgl"),
        ("mincut", "1 2\n2 3\n3 1\n#\n1 3\n", "--format tgf"),
    ]);
}

#[test]
fn the_weight_is_named_or_has_no_rival() {
    refuses(&[
        ("mst", "from,to,km,toll\na,b,9,$2\n", "--weight km or --weight toll"),
        ("mst", "from,to,cost,distance\na,b,9,2\n", "--weight cost or --weight distance"),
        ("mst", "from,to,a $(b),c\na,b,9,2\n", "--weight 'a $(b)'"),
        ("mst", "from,to,capacity\na,b,900\n", "--weight capacity"),
        ("mst", "1 2 1082040961\n2 3 1082155839\n3 4 1082414391\n", "--weight 3"),
    ]);
    finds(&[
        ("mst", "from,to,capacity,time\na,b,900,2\n", "2", ""),
        ("mincut", "from,to,capacity,time\na,b,900,2\n", "900", ""),
        ("mincut", "from,to,year\na,b,2001\nb,c,1999\n", "1", ""),
        ("mst", "from,to,toll\na,b,$2\nb,c,0\n", "2", "is in \"$\""),
        ("mst", "link_id,from,to,osm_way_id,length\n1,a,b,77,9\n", "9", ""),
        ("subset-sum --target 2", "cost,kg\n2,7\n3,8\n", "2", ""),
    ]);
}

#[test]
fn empty_last_cells_and_infinite_edges_are_read() {
    let closed = "from,to,km,toll\na,b,1,0\nb,c,1,Inf\na,c,5,1\n";
    let attributed = graphml("undirected", &[("a", "b", "INF", ""), ("a", "b", "0x1.8p+1", "")]);
    finds(&[
        ("mst --weight 3", "a,b,3,\nb,c,4,\nc,d,1,late\nd,a,9,\n", "8", ""),
        ("mst --weight 3", "5\t2\t3\t\n2\t3\t4\t7\n3\t5\t9\t\n", "7", ""),
        ("mst --weight 3", "a,b,3,\"\"\nb,c,4,\"late\"\n", "7", ""),
        ("mincut --unweighted", "a,b,\nb,c,4\nc,a,1\n", "2", ""),
        ("mst --weight toll", closed, "1", "left out as closed"),
        ("path --from a --to c --criteria km,toll --weights km=1", closed, "5", "left out"),
        ("mst", &attributed, "3", "left out as closed"),
        ("mst", "*Vertices 2\n*Edges\n1 2 inf\n1 2 3\n", "3", "left out as closed"),
        ("mst --maximize", "a b -inf\na b 3\n", "3", "left out as closed"),
    ]);
    refuses(&[
        ("mst", "a,b,\nb,c,4\nc,a,1\n", "line 1: this edge has no weight"),
        ("mst", "a b -inf\na b 3\n", "-inf"),
        ("mincut --weighted", "u,v,capacity\na,b,inf\nb,c,1\n", "is infinite"),
    ]);
    let judged = cmpopt(
        "mst - --weight toll --json --oracle-cmd",
        &["sh examples/judges/lowest.sh"],
        closed,
    );
    assert_eq!(judged.json()["edges"], 3);
}

#[test]
fn what_r_writes_and_prints_is_read() {
    let wrapped = "     [,1] [,2]\n[1,]    9    1\n[2,]    2    9\n[3,]    9    9\n     \
                   [,3]\n[1,]    9\n[2,]  Inf\n[3,]    4\n";
    let named = "      x y\nfirst 9 1\nlast  2 9\n      z\nfirst 0\nlast  9\n";
    finds(&[
        ("choose --weights price=1", "price mpg\nAa 100 40\nBb 90 20\n", "90", ""),
        ("choose --weights price=1", "price\nAa\t100\nBb\t90\n", "90", ""),
        ("mst", "from to weight\ne1 1 2 5\ne2 2 3 6\ne3 1 3 7\n", "11", ""),
        ("mincut", "from to\n1 a b\n2 b c\n3 c a\n", "2", ""),
        ("assign", "V1 V2\n1 5 4\n2 4 7\n", "8", ""),
        ("assign", wrapped, "7", ""),
        ("assign", named, "2", ""),
        ("assign", "     a b\n[1,] 5 4\n[2,] 4 7\n", "8", ""),
        ("mst", "     [,1] [,2]\n[1,]    0    3\n[2,]    3    0\n", "3", ""),
    ]);
    assert_eq!(solve("assign -", named)["labels"], json!([["first", "z"], ["last", "x"]]));
    refuses(&[
        ("choose --weights price=1", "car,price\nAa,1,200\nBb,2,900\n", "3 cells"),
        ("assign", "     [,1]\n[1,] 5\n [ reached getOption(\"max.print\") ]\n", "left out"),
    ]);
}

#[test]
fn other_tools_habits_are_read() {
    let project = "*Vector size\n*Vertices 3\n1\n1\n2\n*Network n\n*Vertices 3\n1 \"A\"\n3 \"C\"\n*Edges\n1 2 3\n2 3 4\n";
    let distances = "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\n\
                     EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 3\n5 0\n";
    let cells =
        "from,to,time,toll,ferry\na,b,12 min,0,False\nb,c,3 min,$1.50,True\na,c,30 min,$0,False\n";
    finds(&[
        ("choose --weights p=-1", "n,p\na,\"12,34,567\"\nb,\"54,990\"\n", "-1234567", ""),
        ("path --from A --to C", project, "7", ""),
        ("assign", distances, "8", "diagonal"),
        ("mst", "33d32945 stp\nsection  graph\nnodes 2\nedges 1\ne 1 2 4\nend\n", "4", ""),
        ("mincut --format metis", "3 7 100\n2 2\n1 1 3\n2 3\n", "1", "multigraph"),
        ("mincut --format metis", "2 1 100\n5 2\n5 1\n", "1", ""),
        (
            "path --from a --to c --criteria time,toll,ferry --weights time=1,toll=2,ferry=4",
            cells,
            "22",
            "",
        ),
        ("assign --format rows", "1 1 4\n1 2 2\n2 1 3\n2 2 7\n", "4", ""),
    ]);
    refuses(&[
        ("assign", "row,col,cost\n1,1,4\n1,2,2\n2,1,3\n2,2,7\n", "matching --max-size"),
        ("mst", &distances.replace("ATSP", "SOP"), "SOP"),
        ("mincut --format metis", "3 9 100\n2\n1\n\n", "DIMACS10"),
    ]);
}

#[test]
fn any_finite_doubles_are_read() {
    let tiny = |digit: &str, places: usize| format!("0.{}{digit}", "0".repeat(places - 1));
    let printed =
        format!("{:.6} 1\n2 0.1000000000000000055511151231257827021181583404541015625\n", 1e300);
    finds(&[
        ("assign", "9 2e-300\n3e-300 1e-300\n", &tiny("5", 300), ""),
        ("assign", "7 2\n3 1.7976931348623157e308\n", "5", ""),
        ("assign", &printed, "3", ""),
        ("path --from a --to c", "a b 1e-60\nb c 2\na c 2\n", "2", ""),
        ("mst", "a b 2e-60\nb a 1e-60\nb c 0\nc a 12000.5\n", &tiny("1", 60), ""),
        ("mincut --weighted", "a b 2e-60\nb c 1e-60\nc d 12000.5\n", &tiny("1", 60), ""),
        ("subset-sum --target 3e-60", "1e-60 2e-60 5", &tiny("3", 60), ""),
        ("choose --weights p=0.125,q=-1", "p,q\n1e-200,0\n1,1e-200\n", "0", "rounded to"),
    ]);
    let rounding = |line, text| -> Value { solve(line, text)["rounding"].clone() };
    let residue = "from,to,km\na,b,1e-60\nb,c,12000.5\n";
    assert_eq!(rounding("mst - --criteria km --weights km=1", residue).as_f64(), Some(1e-30));
    assert_eq!(rounding("choose - --weights km=1", residue).as_f64(), Some(1e-30));
    assert!(rounding("mst -", residue).is_null());
}

#[test]
fn a_judge_is_sent_the_rows() {
    let folder = tempfile::tempdir().unwrap();
    let table = "# offers\nname;price;note\nold;3;\n;;\n\"say \"\"hi\"\"\";2,5;new\n";
    std::fs::write(folder.path().join("t.csv"), table).unwrap();
    std::fs::write(folder.path().join("judge"), "read -r line; printf %s \"$line\" >seen; echo =")
        .unwrap();
    let mut command = std::process::Command::new(crate::BINARY);
    command.args(["choose", "t.csv", "--columns", "price", "--oracle-cmd", "sh judge"]);
    command.args(["--send", "note", "--method", "guided", "--checks", "0"]);
    assert_eq!(crate::run(command.current_dir(folder.path()), "").status, 0);
    let seen: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("seen")).unwrap()).unwrap();
    let rows = [
        json!({"name": "old", "price": "3", "note": ""}),
        json!({"name": "say \"hi\"", "price": "2,5", "note": "new"}),
    ];
    for side in ["a", "b"] {
        assert_eq!(seen[format!("{side}_row")], rows[seen[side][0].as_u64().unwrap() as usize]);
    }
}

#[test]
fn a_certificate_says_that_its_answers_were_votes() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.csv"), "from,to,km,toll\na,b,1,5\nb,c,2,1\na,c,4,2\n")
        .unwrap();
    for line in [
        "choose g.csv --weights km=1,toll=1",
        "mst g.csv --criteria km,toll --weights km=1,toll=1",
        "mincut g.csv --weighted --weight km --method balance",
    ] {
        let votes = |noise| {
            assert_eq!(
                cmpopt_in(folder.path(), &format!("{line} --certificate c --force {noise}")).status,
                0
            );
            cmpopt_in(folder.path(), "verify c g.csv --json").json()["votes"].clone()
        };
        assert_eq!(
            votes("--noise 0.1 --error-rate 0.1"),
            json!({"error_rate": 0.1, "confidence": 0.999})
        );
        assert!(votes("").is_null());
    }
}

#[test]
fn grouped_amounts_and_r_vectors_are_lists() {
    finds(&[
        ("subset-sum --target 275000", "amount\n1,00,000\n2,50,000\n1,75,000\n", "275000", ""),
        (
            "subset-sum --target 1450.5 --decimal-mark point",
            "1,200.25\n1,400.50\n50\n",
            "1450.5",
            "",
        ),
        ("subset-sum --target 300 --separator comma", "100,200,400\n500,600,700\n", "300", ""),
        ("subset-sum --target 13.5", "[1] 10.5 20.0  7.0\n[4]  3.0\n", "13.5", ""),
    ]);
}

#[test]
fn times_and_states_are_not_taken_for_ends() {
    let rides = "Departure,Return,Departure station,Return station,cost\n\
                 8:00,8:10,A,B,2\n9:00,9:20,B,C,3\n9:05,9:40,A,C,9\n";
    let sorted = "origin_state,origin_city,dest_state,dest_city,miles\n".to_owned()
        + &"NY,Troy,CA,Napa,5\n".repeat(300)
        + "NY,Rye,CA,Ojai,1\n";
    let flagged = "from_node_id,to_node_id,directed,dir_flag,length\n1,2,true,1,1\n3,2,true,-1,2\n";
    finds(&[
        ("mst", rides, "5", ""),
        ("path --from 1 --to 3", flagged, "null", ""),
        ("path --from b --to a --direction 4", "from,to,km,two_way_street\na,b,1,yes\n", "1", ""),
        ("assign", "  1 2\n1 5 4\n2 4 7\n", "8", ""),
    ]);
    refuses(&[
        ("mst", "year,month,seller,buyer,km\n2020,1,A,B,1\n2020,1,B,C,2\n2020,2,A,C,9\n", "--ends"),
        ("mst", "origin_city,origin_state,destination,km\nAda,OK,Ely,5\n", "--ends"),
        ("mst", "<NUMBER OF ZONES> 3\n<END OF METADATA>\n", "no format that is read"),
        ("mst", &sorted, "--ends"),
        ("path --from b --to a", "from,to,km,two_way_street\na,b,1,yes\n", "--direction"),
    ]);
}
