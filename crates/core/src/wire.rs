//! Questions as JSON, for pipes and transcripts.

use crate::{Details, Element, Kind, Written};

impl Written {
    /// Appends the solutions last read as JSON members, without the braces.
    pub(crate) fn encode<K: Kind>(&self, line: &mut Vec<u8>) {
        encode_lists(K::KEYS, self.sets().iter(), line);
        encode_details(self.details().into_iter().flatten(), line);
    }
}

/// Appends JSON members with these keys and lists.
pub(crate) fn encode_lists<'a>(
    keys: &[&str],
    lists: impl Iterator<Item = &'a Vec<Element>>,
    line: &mut Vec<u8>,
) {
    let mut digits = itoa::Buffer::new();
    for (index, (key, list)) in keys.iter().zip(lists).enumerate() {
        line.extend_from_slice(if index == 0 { b"\"" } else { b",\"" });
        line.extend_from_slice(key.as_bytes());
        line.extend_from_slice(b"\":[");
        for &element in list {
            line.extend_from_slice(digits.format(element).as_bytes());
            line.push(b',');
        }
        line.pop_if(|last| *last == b',');
        line.push(b']');
    }
}

/// Appends further members with the details of sides A and B.
pub(crate) fn encode_details<'a>(sides: impl Iterator<Item = &'a Details>, line: &mut Vec<u8>) {
    for (key, details) in ["a", "b"].iter().zip(sides) {
        line.extend(format!(",\"{key}_totals\":[{}]", details.decimals.join(",")).bytes());
        if let Some(label) = details.label.as_deref().map(serde_json::Value::from) {
            line.extend(format!(",\"{key}_label\":{label}").bytes());
        }
    }
}
