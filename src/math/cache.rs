//! Tables that are costly to make, kept by what they were made for.

use std::sync::{Arc, Mutex, PoisonError};

/// The most tables kept: more than a program that switches between targets and bosons needs.
const KEPT: usize = 12;

pub struct Cache<K, T>(Mutex<Vec<(K, Arc<T>)>>);

impl<K, T> Default for Cache<K, T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, T> Cache<K, T> {
    /// Other threads wait while a table is made.
    pub fn get(&self, key: K, make: impl FnOnce(&K) -> T) -> Arc<T> {
        // A panic in `make` leaves the list whole.
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, table)) = kept.iter().find(|entry| entry.0 == key) {
            return table.clone();
        }
        let table = Arc::new(make(&key));
        kept.insert(0, (key, table.clone()));
        kept.truncate(KEPT);
        table
    }
}
