//! The lines of one option beside another, with their differences marked.

use std::collections::HashSet;

/// A line of one option.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Line {
    pub text: String,
    /// Whether the other option lacks it.
    pub differs: bool,
}

/// The lines of `own`. Where there is too little `room`, those that `other` shares give way.
/// Differences never do.
pub(super) fn fit_set(own: &[String], other: &[String], room: usize) -> Vec<Line> {
    let other: HashSet<&String> = other.iter().collect();
    let differences = own.iter().filter(|text| !other.contains(text)).count();
    let mut spare =
        if own.len() > room { (room - 1).saturating_sub(differences) } else { own.len() };
    let mut shown = Vec::new();
    for text in own {
        let differs = !other.contains(text);
        if differs || spare > 0 {
            spare -= usize::from(!differs);
            shown.push(Line { text: text.clone(), differs });
        }
    }
    let hidden = own.len() - shown.len();
    if hidden > 0 {
        shown.push(Line { text: format!("and {hidden} more in both"), differs: false });
    }
    shown
}

/// The same for stops in the order of travel. Those where the routes have not parted yet, or have met
/// again for good, give way in their place.
pub(super) fn fit_route(own: &[String], other: &[String], room: usize) -> Vec<Line> {
    let start = own.iter().zip(other).take_while(|(a, b)| a == b).count();
    let ends = own[start..].iter().rev().zip(other[start..].iter().rev());
    let end = ends.take_while(|(a, b)| a == b).count();
    let parted: HashSet<&String> = other[start..other.len() - end].iter().collect();
    let line = |text: &String, differs| Line { text: text.clone(), differs };
    let shared = |stops: &[String]| match stops {
        [first, skipped @ .., last] if own.len().max(other.len()) > room && skipped.len() > 1 => {
            let gap = format!("… {} more in both …", skipped.len());
            [first, &gap, last].map(|text| line(text, false)).into()
        }
        _ => Vec::from_iter(stops.iter().map(|text| line(text, false))),
    };
    let mut lines = shared(&own[..start]);
    lines.extend(own[start..own.len() - end].iter().map(|text| line(text, !parted.contains(text))));
    lines.extend(shared(&own[own.len() - end..]));
    lines
}

#[cfg(test)]
mod tests {
    use super::fit_route;

    fn shown(own: &str, other: &str, room: usize) -> String {
        let [own, other] =
            [own, other].map(|stops| Vec::from_iter(stops.chars().map(String::from)));
        let marked =
            |line: &super::Line| format!("{}{}", if line.differs { "*" } else { "" }, line.text);
        Vec::from_iter(fit_route(&own, &other, room).iter().map(marked)).join(" ")
    }

    #[test]
    fn a_route_keeps_its_order_and_marks_its_detours() {
        assert_eq!(shown("sabct", "sxbyt", 9), "s *a b *c t");
        assert_eq!(shown("sabat", "sat", 9), "s a *b *a t");
        assert_eq!(shown("sat", "sabat", 9), "s a t");
        assert_eq!(shown("sabcdxt", "sabcdyt", 5), "s … 3 more in both … d *x t");
    }
}
