//! A person at the terminal as the judge.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::HashSet;
use std::convert::Infallible;
use std::io;

use cmpopt::oracle::{Candidate, Kind, Remark, Written};
use cmpopt::{Error, Oracle};
use cmpopt_problems::command::{Wording, printable};
use console::{Alignment, Key, Term, pad_str, style};

use super::columns::{Line, fit_route, fit_set};

/// The lines of a screen that are not options.
const FRAME: usize = 8;

pub(super) struct Person<'a> {
    wording: Wording<'a>,
    /// Whether the person is asked for the greater cost.
    maximize: bool,
    answered: usize,
    undo: &'a Cell<bool>,
    screen: Term,
    written: Written,
    /// The questions whose latest showing had their sides as they are here.
    shown: HashSet<[Vec<Line>; 2]>,
}

enum Reply {
    Answer(Ordering),
    Undo,
    Quit,
}

impl<'a> Person<'a> {
    pub fn new(
        wording: Wording<'a>,
        maximize: bool,
        answered: usize,
        undo: &'a Cell<bool>,
    ) -> Self {
        Self {
            wording,
            maximize,
            answered,
            undo,
            screen: Term::stderr(),
            written: Written::default(),
            shown: HashSet::new(),
        }
    }

    /// The lines of the left and the right option.
    fn options(&self, sets: &[Vec<u32>]) -> [Vec<String>; 2] {
        let lines = |set: &[u32]| match (self.wording.lines)(set) {
            none if none.is_empty() => vec!["(nothing)".to_owned()],
            lines => lines.iter().map(|line| printable(line)).collect(),
        };
        match sets {
            [a, b] => [lines(a), lines(b)],
            [a, a_minus, b, b_minus] => [(a, a_minus), (b, b_minus)].map(|(plus, minus)| {
                let less = lines(minus).into_iter().map(|line| format!("less that of: {line}"));
                lines(plus).into_iter().chain(less).collect()
            }),
            _ => [lines(&sets[0]), vec!["(the target)".to_owned()]],
        }
    }

    /// In a search over criteria: the label and totals of one side, then a blank line.
    fn totals(&self, own: usize, other: usize) -> Vec<Line> {
        let Some(details) = self.written.details() else { return Vec::new() };
        let own = &details[own];
        let other = &details[other];
        let line = |text: &str, differs| Line { text: printable(text), differs };
        let mut lines = Vec::new();
        if own.label.is_some() || other.label.is_some() {
            lines.push(line(own.label.as_deref().unwrap_or_default(), own.label != other.label));
        }
        for ((name, own), other) in
            self.wording.criteria.iter().zip(&own.decimals).zip(&other.decimals)
        {
            lines.push(line(&format!("{name}: {own}"), own != other));
        }
        lines.push(line("", false));
        lines
    }

    /// The lines that fit on the screen of each option.
    fn sides(&self, options: &[Vec<String>; 2]) -> [Vec<Line>; 2] {
        let room = usize::from(self.screen.size().0).saturating_sub(FRAME).max(4);
        [[0, 1], [1, 0]].map(|[own, other]| {
            let mut lines = self.totals(own, other);
            let has_totals = !lines.is_empty();
            let room = room.saturating_sub(lines.len()).max(4);
            let fit = if self.wording.is_route { fit_route } else { fit_set };
            let mut elements = fit(&options[own], &options[other], room);
            // The totals matter most, and must not scroll away.
            if has_totals && elements.len() > room {
                elements.truncate(room - 1);
                let text = "and more".to_owned();
                elements.push(Line { text, differs: false });
            }
            lines.extend(elements);
            lines
        })
    }

    /// Swaps the sides of a question that was last shown this way round, and says whether it did.
    fn alternate(&mut self, sides: &mut [Vec<Line>; 2]) -> bool {
        let is_swapped = self.shown.remove(sides);
        sides.reverse();
        self.shown.remove(sides);
        if !is_swapped {
            sides.reverse();
        }
        self.shown.insert(sides.clone());
        is_swapped
    }

    /// A row's name, or a solution's label or totals.
    fn name(&self, solution: &Candidate) -> String {
        let name = match &solution.details {
            Some(details) => details.label.clone().unwrap_or_else(|| {
                let totals = self.wording.criteria.iter().zip(&details.decimals);
                Vec::from_iter(totals.map(|(name, total)| format!("{name} {total}"))).join(", ")
            }),
            None => (self.wording.lines)(&solution.elements).into_iter().next().unwrap_or_default(),
        };
        printable(&name)
    }

    fn draw(
        &self,
        [left, right]: &[Vec<Line>; 2],
        ordered: bool,
        remark: Option<&Remark>,
    ) -> Vec<String> {
        let half = (usize::from(self.screen.size().1).saturating_sub(8) / 2).clamp(8, 56);
        let cell = |line: Option<&Line>| {
            let differs = line.is_some_and(|line| line.differs);
            let text = line.map_or("", |line| &line.text);
            let text = format!(
                "{} {}",
                if differs { '*' } else { ' ' },
                pad_str(text, half, Alignment::Left, Some("…"))
            );
            if differs { style(text).bold() } else { style(text).dim() }.for_stderr()
        };
        let Wording { noun, predicate, .. } = self.wording;
        let (question, keys) = if ordered {
            (format!("Which {noun} {predicate}?"), "← or l: left   → or r: right   = or e: equal")
        } else {
            ("Are the two equal?".into(), "= or e: equal   ! or n: not equal")
        };
        let standing = remark.filter(|_| self.answered > 0).map(
            |Remark { is_repeat, leader, confidence, .. }| {
                let again = if *is_repeat { "asked again as a check; " } else { "" };
                let chance = (100.0 * confidence).floor();
                format!("{again}the leader is {}, with a chance of {chance:.0}%", self.name(leader))
            },
        );
        let status = standing
            .or_else(&self.wording.status)
            .map_or(String::new(), |status| format!("   ({status})"));
        let mut lines = vec![
            format!("Question {}. {question}{status}", self.answered + 1),
            String::new(),
            format!("  {:half$} │   Right", "Left"),
        ];
        lines.extend(
            (0..left.len().max(right.len()))
                .map(|row| format!("{} │ {}", cell(left.get(row)), cell(right.get(row)))),
        );
        lines.extend([String::new(), format!("{keys}   u: undo   q: quit")]);
        lines
    }

    /// Waits for a key, or without a terminal for a line on standard input.
    fn listen(&self, ordered: bool) -> io::Result<Reply> {
        loop {
            let key = if self.screen.is_term() {
                self.screen.read_key_raw()?
            } else {
                let mut line = String::new();
                if io::stdin().read_line(&mut line)? == 0 {
                    Key::Escape
                } else {
                    line.trim().chars().next().map_or(Key::Enter, Key::Char)
                }
            };
            let (left, right) = if self.maximize {
                (Ordering::Greater, Ordering::Less)
            } else {
                (Ordering::Less, Ordering::Greater)
            };
            return Ok(match key {
                Key::ArrowLeft | Key::Char('l' | 'L' | '1') if ordered => Reply::Answer(left),
                Key::ArrowRight | Key::Char('r' | 'R' | '2') if ordered => Reply::Answer(right),
                Key::Char('n' | 'N' | '!') if !ordered => Reply::Answer(left),
                Key::Char('e' | 'E' | '=') => Reply::Answer(Ordering::Equal),
                Key::Char('u' | 'U') | Key::Backspace if self.answered > 0 => Reply::Undo,
                Key::Char('q' | 'Q' | '\x04') | Key::Escape | Key::CtrlC => Reply::Quit,
                _ => continue,
            });
        }
    }

    fn converse(&self, lines: &[String], ordered: bool) -> io::Result<Reply> {
        self.screen.write_line(&lines.join("\n"))?;
        let reply = self.listen(ordered)?;
        if self.screen.is_term() {
            let width = usize::from(self.screen.size().1).max(1);
            self.screen.clear_last_lines(
                lines
                    .iter()
                    .map(|line| console::measure_text_width(line).div_ceil(width).max(1))
                    .sum(),
            )?;
        }
        Ok(reply)
    }
}

impl<K: Kind> Oracle<K> for Person<'_> {
    type Error = Infallible;

    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error> {
        let sets = self.written.read::<K>(question).to_vec();
        let ordered = K::ANSWERS.len() == 3;
        let remark = K::pair(question).and_then(|question| question.remark());
        let mut sides = self.sides(&self.options(&sets));
        let is_swapped = self.alternate(&mut sides);
        match self.converse(&self.draw(&sides, ordered, remark), ordered) {
            Ok(Reply::Answer(answer)) => {
                self.answered += 1;
                return Ok(K::from_ordering(if is_swapped { answer.reverse() } else { answer }));
            }
            Ok(Reply::Undo) => self.undo.set(true),
            Ok(Reply::Quit) | Err(_) => {}
        }
        Err(Error::Interrupted)
    }
}
