//! `results.tex`: the summary as tables that need no package.

use cmpopt_problems::OutputKind;
use cmpopt_problems::command::printable;

use super::Section;
use super::table::{self, Table, Width};

/// Only a document class defines `\section`, so the file can tell whether it stands alone.
const OPENING: &str = r"% The summary of a cmpopt study. Compile it as it is, or \input it.
\ifdefined\section \def\cmpoptend{}\else
\documentclass{article}\textwidth=17cm \oddsidemargin=-0.2cm \def\cmpoptend{\end{document}}\begin{document}\fi
\leavevmode
";
/// A longer table would not fit a page, and is split.
const MOST_ROWS: usize = 40;

pub(crate) const LATEX: OutputKind = OutputKind {
    noun: "study's summary",
    starts: |head| head.starts_with("% The summary of a cmpopt study."),
};

pub(crate) fn latex(sections: &[Section<'_>]) -> String {
    let mut text = String::from(OPENING);
    for Section { summary, .. } in sections {
        let caption =
            format!("{}. {}", summary.series.heading, summary.numbering().unwrap_or_default());
        text += &format!(
            "\n\\begin{{center}}\\footnotesize\n{{{}}}\\par\\nopagebreak\n",
            escape(caption.trim_end())
        );
        text += &tabular(&table::costs(summary, Width::Page));
        text += &tabular(&table::exponents(summary));
        text += "\\end{center}\n";
    }
    text + "\\cmpoptend\n"
}

fn tabular(table: &Table) -> String {
    // The braces keep a leading bracket or star from being read as part of the line break before it.
    let line = |cells: &Vec<String>| {
        format!("{{}}{} \\\\\n", Vec::from_iter(cells.iter().map(|cell| escape(cell))).join(" & "))
    };
    let alignment =
        "l".repeat(table.text_columns) + &"r".repeat(table.heads.len() - table.text_columns);
    let part = |rows: &[Vec<String>]| {
        let [heads, rows] = [line(&table.heads), rows.iter().map(line).collect()];
        format!(
            "\\medskip\\begin{{tabular}}{{{alignment}}}\n\\hline\n{heads}\\hline\n{rows}\\hline\n\\end{{tabular}}\\par\n"
        )
    };
    table.rows.chunks(MOST_ROWS).map(part).collect()
}

/// `text` as LaTeX prints it. A character that its standard fonts lack is given by its code point.
fn escape(text: &str) -> String {
    let mut safe = String::new();
    for c in printable(text).chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => safe.extend(['\\', c]),
            '\\' => safe += r"\textbackslash{}",
            '^' => safe += r"\textasciicircum{}",
            '~' => safe += r"\textasciitilde{}",
            '<' => safe += r"\textless{}",
            '>' => safe += r"\textgreater{}",
            '|' => safe += r"\textbar{}",
            '"' => safe += r"\texttt{\char34}",
            // These would join the next character in a ligature.
            '-' | '!' | '?' | '`' => safe.extend([c, '{', '}']),
            '–' => safe += "--",
            '−' => safe += "$-$",
            '±' => safe += r"$\pm$",
            ' '..='~' => safe.push(c),
            'À'..='ÿ' if !"ÐÞðþ".contains(c) => safe.push(c),
            _ => safe += &format!("[U+{:04X}]", u32::from(c)),
        }
    }
    safe
}
