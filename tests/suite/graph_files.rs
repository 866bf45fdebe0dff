use std::io::Write;

use cmpopt::instances::graph::{EdgeList, Format, ReadOptions};
use cmpopt::instances::{Decimal, InputError, Text, generate};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn read(name: &str, bytes: &[u8]) -> Result<EdgeList, InputError> {
    EdgeList::read(&Text::read(name, bytes)?, &ReadOptions::default())
}

/// The edges as `tail>head:weight`.
fn show(name: &str, bytes: &[u8]) -> String {
    let graph = read(name, bytes).unwrap();
    let weight = |at: usize| graph.weights().map_or(String::new(), |all| format!(":{}", all[at]));
    let edge = |(at, &[u, v]): (usize, &[u32; 2])| {
        format!("{}>{}{}", graph.name(u), graph.name(v), weight(at))
    };
    graph.edges().iter().enumerate().map(edge).collect::<Vec<_>>().join(" ")
}

#[test]
fn edge_lists_as_people_save_them() {
    for text in [
        "Zoë b 0.5\nb c 1200\n",
        "# comment\r\nZoë\tb\t.5\r\n\r\nb\tc\t1.2e3",
        "Zoë b 0,5\rb c 1200\r",
        "\u{feff}SOURCE;Target;Weight\nZoë;b;0,5\n;;\nb;c;1.200\n",
        "My friends\n\nfrom, to, km\nZoë, \"b\", 0.5\nb, c, 1200,\n",
        "sep=|\nweight|to|from|kind\n0.5|b|Zoë|x\n1,200|c|b|\n",
        ",one,other,weight\n0,Zoë,b,0.5\n1,b,c,\"1,200.0\"\n",
    ] {
        assert_eq!(show("g.txt", text.as_bytes()), "Zoë>b:0.5 b>c:1200", "{text}");
    }
    assert_eq!(show("g", b"A small test graph\n1 2\n2\t3\n"), "1>2 2>3");
    assert_eq!(show("g", b"a,b\nb,#c\n#c,a\n"), "a>b b>#c #c>a");
    assert_eq!(show("g", b"from to\nto x\n"), "from>to to>x");
    assert_eq!(show("g", b"a,b\nc,d\n"), "a>b c>d");
    assert_eq!(show("g", b"0 1 {}\n1 2 {}\n"), "0>1 1>2");
}

#[test]
fn encodings_and_gzip() {
    let text = "Zoë,b\nb,c\n";
    let little: Vec<u8> =
        [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> =
        [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_be_bytes).collect();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&big).unwrap();
    let gzip = gzip.finish().unwrap();
    for bytes in [&little, &big, &gzip, &b"Zo\xeb,b\nb,c\n".to_vec()] {
        assert_eq!(show("g", bytes), "Zoë>b b>c");
    }
    assert!(read("g", &gzip[..gzip.len() - 5]).unwrap_err().cause.contains("gzip"));
}

#[test]
fn every_format_is_read_back_without_a_name() {
    let graph = generate::graph("gnp:n=30,p=0.1", 3).unwrap().into_simple();
    for format in [Format::Dimacs, Format::Metis, Format::MatrixMarket] {
        let mut bytes = Vec::new();
        graph.write(format, &mut bytes).unwrap();
        let back = read("-", &bytes).unwrap().into_simple();
        assert_eq!((back.vertices(), back.edges()), (30, graph.edges()), "{format:?}");
    }
    assert_eq!(show("g.graph", b"3 2 11\n7 2 5\n7 1 5 3 6\n7 2 6\n"), "1>2:5 2>3:6");
    assert_eq!(show("g", b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n4\n0\n"), "2>1:4");
}

#[test]
fn faults_name_their_line_and_cause() {
    for (name, text, message) in [
        ("g", "", "g: the input is empty"),
        ("g", "1 2\n2 3\n3\n3 4\n4 5\n", "line 3: \"3\" has 1 cell"),
        ("g", "a,b\n\nb,\"c\nc,d\n", "line 3: a quote"),
        ("g", "1 2 5\n2 3\n1 3 9\n", "line 2: \"2 3\" has 2 cells"),
        ("g", "3 4\n1 2 5\n2 3 4\n1 3 9\n", "line 1: 4 edges promised, 3 found; --counts no"),
        ("g", "person,friend\nann,bob\nbob,cy\n", "line 1: this could be an edge or a header"),
        ("g", "a b 1\nb c x\n", "line 2: \"x\" is not a number"),
        ("g", "x y\na b\nb c\n", "--header"),
        ("g", "3 3\n2 3\n1 3\n1 2\n", "--format edgelist or --format metis"),
        (
            "g.graph",
            "3 1\n2\n1 3\n\n",
            "line 3: vertex 2 lists vertex 3, which does not list it back",
        ),
        ("g.graph", "9 1\n2\n1\n", "9 vertices promised, 2 found"),
        ("g", "p edge 3 3\ne 1 2\n", "line 1: 3 edges promised, 1 found"),
        ("g", "p edge 3 1\ne 0 2\n", "line 2: \"0\" is not a vertex from 1 to 3"),
        ("g", "p edge 99999999999999999999999 1\n", "past the limit of 50000000"),
        ("g", "%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "square"),
    ] {
        let error = read(name, text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn numbers_that_look_like_years_are_rivals_for_the_weight() {
    let graph = read("g", b"from,to,alpha,beta\na,b,1950,3\nb,c,2001,7\n").unwrap();
    let error = graph.certain_weights().unwrap_err().to_string();
    assert!(error.contains("--weight alpha") && error.contains("--weight beta"), "{error}");
}

#[test]
fn decimals_are_exact() {
    for (text, plain) in
        [("0.10", "0.1"), ("-.5e-2", "-0.005"), ("+12E3", "12000"), ("-0.0", "0"), ("7.", "7")]
    {
        assert_eq!(text.parse::<Decimal>().unwrap().to_string(), plain);
    }
    for text in ["", ".", "nan", "inf", "1e", "1.2.3", "--1", "1e999", &"7".repeat(40)] {
        assert!(text.parse::<Decimal>().is_err(), "{text}");
    }
}

/// One of `samples` with a few bytes replaced, inserted or deleted.
pub fn mutated(samples: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"0129-.,;\"# \t\n\ne%"[..])];
    let edits = prop::collection::vec((any::<prop::sample::Index>(), byte, 0..3), 1..5);
    (prop::sample::select(samples), edits).prop_map(|(sample, edits)| {
        let mut bytes = sample.as_bytes().to_vec();
        for (at, byte, edit) in edits {
            let at = at.index(bytes.len());
            match edit {
                0 => bytes[at] = byte,
                1 => bytes.insert(at, byte),
                _ => _ = bytes.remove(at),
            }
        }
        bytes
    })
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

const SAMPLES: &[&str] = &[
    "Title\nfrom;to;weight\né;b;1,5\nb;\"c\";2\n",
    ",x,y\n0,1,2\n1,2,3\n",
    "1 2 3\n2 3 4e1\n",
    "c x\np sp 3 2\na 1 2 5\na 2 3 -1\n",
    "3 2 1\n2 5\n1 5 3 6\n2 6\n",
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 2\n",
    "%%MatrixMarket matrix array integer skew-symmetric\n3 3\n1\n2\n3\n",
];

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn mutated_graphs_give_a_graph_or_an_error(bytes in mutated(SAMPLES), name in prop::sample::select(&["g", "g.graph"][..])) {
        if let Ok(graph) = read(name, &bytes) {
            prop_assert!(graph.edges().iter().flatten().all(|&v| (v as usize) < graph.vertices()));
            prop_assert!(graph.weights().is_none_or(|weights| weights.len() == graph.edges().len()));
        }
    }
}

#[test]
fn a_file_of_many_chunks_keeps_its_order_and_names_its_faulty_line() {
    let graph = generate::graph("gnp:n=100000,degree=30,weights=9", 1).unwrap();
    let mut bytes = Vec::new();
    graph.write(Format::EdgeList, &mut bytes).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &bytes).unwrap();
    let back = EdgeList::read(&Text::open(&file).unwrap(), &ReadOptions::default()).unwrap();
    let number = |end: u32| back.name(end).parse::<u32>().unwrap();
    assert!(back.edges().iter().map(|ends| ends.map(number)).eq(graph.edges().iter().copied()));
    assert!(back.weights() == graph.weights());

    bytes.extend(b"1 2 x\n");
    assert_eq!(read("g", &bytes).unwrap_err().line, Some(graph.edges().len() + 1));
}
