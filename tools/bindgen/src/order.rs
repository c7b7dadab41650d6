//! Chooses an order of functions in which each resembles those just before it, since gzip looks only 32 KB back.

use std::collections::HashMap;

/// Functions resemble each other by sharing phrases of this many bytes.
const PHRASE: usize = 5;

/// A phrase in more functions than this is always near.
const COMMON: usize = 2000;

/// How many bytes back a function still counts, and for how much. A nearer match takes fewer bits.
const WINDOWS: [(usize, f64); 3] = [(28_000, 1.0), (6000, 0.5), (1000, 0.5)];

/// Added to each function's count of phrases, so that a tiny one does not win by sharing a few.
const HANDICAP: usize = 30;

/// Gives the positions of all `bodies`, starting with `first`.
pub fn by_resemblance(bodies: &[&[u8]], first: &[usize]) -> Vec<usize> {
    let mut recent = Recent::new(bodies);
    let mut left: Vec<_> = (0..bodies.len()).filter(|body| !first.contains(body)).collect();
    let (mut order, mut spans) = (Vec::new(), [(0, 0); WINDOWS.len()]);
    while let Some(next) = first.get(order.len()).copied().or_else(|| recent.take_best(&mut left)) {
        for (window, (oldest, bytes)) in spans.iter_mut().enumerate() {
            while *bytes > WINDOWS[window].0 {
                let old: usize = order[*oldest];
                recent.count(old, window, -1);
                (*oldest, *bytes) = (*oldest + 1, *bytes - bodies[old].len());
            }
            recent.count(next, window, 1);
            *bytes += bodies[next].len();
        }
        order.push(next);
    }
    order
}

struct Phrase {
    bodies: Vec<usize>,
    /// How many of the bodies are in each window.
    near: [i32; WINDOWS.len()],
}

/// The functions placed last, and what each of the others has in common with them.
struct Recent {
    phrases: Vec<Phrase>,
    phrases_of: Vec<Vec<usize>>,
    shared: Vec<f64>,
}

impl Recent {
    fn new(bodies: &[&[u8]]) -> Self {
        let (mut numbers, mut phrases) = (HashMap::new(), Vec::new());
        let mut phrases_of = vec![Vec::new(); bodies.len()];
        for (body, bytes) in bodies.iter().enumerate() {
            for text in bytes.windows(PHRASE) {
                let number = *numbers.entry(text).or_insert(phrases.len());
                if number == phrases.len() {
                    phrases.push(Phrase { bodies: Vec::new(), near: [0; WINDOWS.len()] });
                }
                if phrases[number].bodies.last() != Some(&body) {
                    phrases[number].bodies.push(body);
                    phrases_of[body].push(number);
                }
            }
        }
        Self { phrases, phrases_of, shared: vec![0.0; bodies.len()] }
    }

    /// Adds a body to a window, or with a `change` of -1 takes it out. A rare phrase weighs more.
    fn count(&mut self, body: usize, window: usize, change: i32) {
        for &number in &self.phrases_of[body] {
            let Phrase { bodies, near } = &mut self.phrases[number];
            let was_near = near[window] > 0;
            near[window] += change;
            if was_near != (near[window] > 0) && bodies.len() <= COMMON {
                let weight = WINDOWS[window].1 * f64::from(change) / (bodies.len() as f64).powf(0.3);
                bodies.iter().for_each(|&other| self.shared[other] += weight);
            }
        }
    }

    fn take_best(&self, left: &mut Vec<usize>) -> Option<usize> {
        let shares = left.iter().map(|&body| self.shared[body] / (self.phrases_of[body].len() + HANDICAP) as f64);
        let (best, _) = shares.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(left.swap_remove(best))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn like_follows_like() {
        let bodies: [&[u8]; 5] = [b"before and after", b"main resource", b"", b"after and before", b"a resource"];
        assert_eq!(by_resemblance(&bodies, &[0])[..2], [0, 3]);
        assert_eq!(by_resemblance(&bodies, &[2, 4, 1, 3]), [2, 4, 1, 3, 0]);
        assert_eq!(by_resemblance(&bodies, &[1])[..2], [1, 4]);
    }
}
