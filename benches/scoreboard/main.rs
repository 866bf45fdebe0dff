//! Measures each speed and comparison target, beside a peer where there is one, and prints a
//! Markdown table. `benches/peers/run` installs the peers and starts this.

mod algebra;
mod batches;
mod board;
mod cauchy_binet;
mod conic;
mod criteria;
mod cut_races;
mod cuts;
mod fallible;
mod growing_cone;
mod growth;
mod judges;
mod matchings;
mod matula;
mod networks;
mod public;
mod python;
mod reading;
mod sampling;
mod sums;

const SECTIONS: &[(&str, fn())] = &[
    ("reading", reading::reading),
    ("cut-kernel", cuts::kernel),
    ("cut-comparisons", cuts::comparisons),
    ("cut-peers", cut_races::peers),
    ("cut-dense", cut_races::dense),
    ("cut-scale", cut_races::scale),
    ("sampling", sampling::sampling),
    ("sparsifier-growth", sampling::growth),
    ("sparsifier-failures", sampling::failures),
    ("weighted-cuts", sampling::weighted),
    ("cone-kernel", conic::kernel),
    ("cone-growing", growing_cone::races),
    ("choose-guided", conic::guided),
    ("choose-paper", conic::paper),
    ("choose-fallible", fallible::fallible),
    ("choose-scale", conic::scale),
    ("criteria", criteria::criteria_search),
    ("smith", algebra::smith),
    ("determinants", algebra::determinants),
    ("cauchy-binet", cauchy_binet::polynomials),
    ("subspace", sums::subspace),
    ("forests-and-paths", networks::forests_and_paths),
    ("matchings", matchings::matchings),
    ("assignments", matchings::assignments),
    ("growth", growth::growth),
    ("rounds", batches::rounds),
    ("outside-judges", batches::outside),
    ("judges", judges::judges),
    ("python", python::python),
];

fn main() -> Result<(), String> {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    if chosen == [judges::JUDGE] {
        return judges::be_judge().map_err(|error| error.to_string());
    }
    if chosen == [batches::SLEEPER] {
        return batches::be_sleeper().map_err(|error| error.to_string());
    }
    if let [flag, path] = &chosen[..]
        && flag == reading::READ
    {
        reading::be_reader(path);
        return Ok(());
    }
    if chosen == [growth::WORKER] {
        let outcome = cmpopt_study::work(std::io::stdin(), std::io::stdout());
        return outcome.map_err(|error| error.to_string());
    }
    if let [flag, name, times] = &chosen[..]
        && flag == growth::TOOL
    {
        growth::be_tool(name, times.parse().map_err(|_| "a whole number is needed")?);
        return Ok(());
    }
    let names: Vec<&str> = SECTIONS.iter().map(|section| section.0).collect();
    if let Some(unknown) =
        chosen.iter().find(|word| !names.iter().any(|name| name.starts_with(*word)))
    {
        return Err(format!("no section starts with {unknown}; there are {}", names.join(", ")));
    }
    println!("Back end: {}", cmpopt::kernels::Backend::best());
    for (name, measure) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|word| name.starts_with(word)) {
            println!("\n### {name}\n\n| measure | target | measured | from |\n|---|---|---|---|");
            measure();
        }
    }
    Ok(())
}
