//! Elements merged into groups, each known by one of its members.

pub(super) struct Groups {
    of: Vec<u32>,
    /// In no order. Empty for an element that names no group.
    members: Vec<Vec<u32>>,
    count: usize,
}

impl Groups {
    pub fn new(elements: u32) -> Self {
        let members = (0..elements).map(|element| vec![element]).collect();
        Self { of: (0..elements).collect(), members, count: elements as usize }
    }

    pub fn elements(&self) -> u32 {
        self.of.len() as u32
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn of(&self, element: u32) -> u32 {
        self.of[element as usize]
    }

    pub fn members(&self, group: u32) -> &[u32] {
        &self.members[group as usize]
    }

    pub fn sorted(&self, group: u32) -> Vec<u32> {
        let mut members = self.members(group).to_vec();
        members.sort_unstable();
        members
    }

    pub fn merge(&mut self, kept: u32, gone: u32) {
        let moved = std::mem::take(&mut self.members[gone as usize]);
        for &element in moved.iter() {
            self.of[element as usize] = kept;
        }
        self.members[kept as usize].extend(moved);
        self.count -= 1;
    }

    /// Turns edges between members into those between their groups.
    pub fn contract(&self, edges: &mut Vec<[u32; 2]>) {
        edges.retain_mut(|ends| {
            let [u, v] = ends.map(|end| self.of(end));
            *ends = [u.min(v), u.max(v)];
            u != v
        });
        edges.sort_unstable();
        edges.dedup();
    }
}
