//! Many short strings in one allocation.

use crate::{InputError, memory};

#[derive(Clone, Debug, Default)]
pub(crate) struct Strings {
    joined: String,
    ends: Vec<u32>,
}

impl Strings {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, at: usize) -> &str {
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joined[start as usize..self.ends[at] as usize]
    }

    pub fn push(&mut self, text: &str) -> Result<(), InputError> {
        let too_much = || InputError::new("there is not enough memory to hold the cells");
        let end = u32::try_from(self.joined.len() + text.len()).map_err(|_| too_much())?;
        self.joined.try_reserve(text.len()).map_err(|_| too_much())?;
        memory::reserve(&mut self.ends, 1, "cells")?;
        self.joined.push_str(text);
        self.ends.push(end);
        Ok(())
    }
}
