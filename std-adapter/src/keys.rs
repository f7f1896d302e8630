//! The user's keys for dense vertex numbers.

use std::hash::Hash;

use hashbrown::HashMap;

/// Numbers for keys. Those of removed vertices are used again.
pub(crate) struct Keys<K> {
    pub(crate) numbers: HashMap<K, u32>,
    pub(crate) keys: Vec<Option<K>>,
    free: Vec<u32>,
    /// Removed vertices that a change yet to be drained still names.
    pub(crate) retired: Vec<u32>,
}

impl<K: Hash + Eq + Clone> Keys<K> {
    pub(crate) fn new() -> Self {
        Self { numbers: HashMap::new(), keys: Vec::new(), free: Vec::new(), retired: Vec::new() }
    }

    pub(crate) fn key(&self, number: u32) -> &K {
        self.keys[number as usize].as_ref().expect("a number in use has its key")
    }

    /// The number of `key`, and whether it is new.
    pub(crate) fn add(&mut self, key: K) -> (u32, bool) {
        if let Some(&number) = self.numbers.get(&key) {
            return (number, false);
        }
        let number = self.free.pop().unwrap_or_else(|| {
            self.keys.push(None);
            u32::try_from(self.keys.len() - 1).unwrap_or(u32::MAX)
        });
        self.keys[number as usize] = Some(key.clone());
        self.numbers.insert(key, number);
        (number, true)
    }

    /// Frees `number`, and returns the key that it had.
    pub(crate) fn release(&mut self, number: u32) -> Option<K> {
        self.free.push(number);
        self.keys[number as usize].take()
    }
}
