//! A seeded mutation fuzzer. For want of coverage, it breeds from the inputs that were accepted or failed in a new way.

use std::collections::{BTreeMap, HashSet};
use std::panic::catch_unwind;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};
use std::{env, thread};

use fastrand::Rng;
use recension::Result;

/// An input that takes this long hangs, however busy the machine is.
const PATIENCE: Duration = Duration::from_secs(180);
const MAX_BYTES: usize = 4096;
const MAX_CORPUS: usize = 1000;
/// What trips up scanners in any syntax.
const AWKWARD: [&str; 12] =
    ["", " ", "\n", "\r", "\t", "\0", "\\", "é", "😀", "\u{A0}", "\u{FEFF}", "99999999999999999999"];

/// Something to fuzz.
#[derive(Clone, Copy)]
pub struct Target {
    pub seeds: &'static [&'static str],
    /// Pieces of the syntax, with spaces between them.
    pub words: &'static str,
    /// How many inputs a short run tries.
    pub inputs: usize,
    /// Panics on a fault, and otherwise says whether the input was accepted.
    pub check: fn(Case<'_>) -> Result<()>,
}

/// One input, the text that it was made from, and the source of any further choices.
pub struct Case<'a> {
    pub text: &'a str,
    pub parent: &'a str,
    pub random: Rng,
}

/// Fuzzes `target`, and fails with the shortest input for each kind of fault.
pub fn fuzz(target: Target) {
    let name = thread::current().name().unwrap_or_default().to_owned();
    let (sender, started) = channel();
    // Without optimisation, frames are many times their real size. The package's tests use the real stack.
    let worker = thread::Builder::new().stack_size(32 << 20).spawn(move || run(target, &name, &sender)).unwrap();
    let mut latest = String::new();
    loop {
        match started.recv_timeout(PATIENCE) {
            Ok(text) => latest = text,
            Err(RecvTimeoutError::Timeout) => panic!("this input hangs: {latest:?}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    let faults = worker.join().unwrap();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

fn run(target: Target, name: &str, started: &Sender<String>) -> Vec<String> {
    let setting = |name| env::var(name).ok().map(|value| value.parse::<u64>().expect(name));
    let end = setting("RECENSION_FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let random = &mut Rng::with_seed(setting("RECENSION_FUZZ_SEED").unwrap_or(0));
    let words: Vec<&str> = target.words.split_whitespace().chain(AWKWARD).collect();
    let mut corpus: Vec<String> = target.seeds.iter().map(|&seed| seed.to_owned()).collect();
    let (mut refusals, mut faults) = (HashSet::new(), BTreeMap::<String, String>::new());
    let (mut tried, mut accepted) = (0, 0);
    while end.map_or(tried < target.inputs, |end| Instant::now() < end) {
        let choices = if random.bool() { target.seeds.len() } else { corpus.len() };
        let parent = &corpus[random.usize(..choices)];
        let mut text = parent.clone();
        for _ in 0..[1, 1, 2, 4][random.usize(..4)] {
            mutate(&mut text, &corpus[random.usize(..corpus.len())], &words, random);
        }
        started.send(text.clone()).unwrap();
        let case = Case { text: &text, parent, random: random.fork() };
        tried += 1;
        let is_worth_keeping = match catch_unwind(|| (target.check)(case)) {
            Ok(Ok(())) => {
                accepted += 1;
                true
            }
            Ok(Err(error)) => refusals.insert(gist(error.message())),
            Err(panic) => {
                let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
                let message = message.unwrap_or_default();
                let report = format!("{message}\n input: {text:?}\nparent: {parent:?}");
                let known = faults.entry(gist(message)).or_insert_with(|| report.clone());
                if report.len() < known.len() {
                    *known = report;
                }
                false
            }
        };
        if is_worth_keeping && corpus.len() < MAX_CORPUS {
            corpus.push(text);
        } else if is_worth_keeping {
            corpus[random.usize(target.seeds.len()..MAX_CORPUS)] = text;
        }
    }
    println!("{name}: {tried} inputs, {accepted} accepted, {} kinds of refusal", refusals.len());
    assert!(accepted * 200 > tried && refusals.len() > 3, "the inputs are too much alike to show anything");
    faults.into_values().collect()
}

/// The first plain words of a message, which say what kind it is.
fn gist(message: &str) -> String {
    let first_line = message.lines().next().unwrap_or_default();
    first_line.split(' ').filter(|word| word.bytes().all(|byte| byte.is_ascii_lowercase())).take(8).collect()
}

fn mutate(text: &mut String, other: &str, words: &[&str], random: &mut Rng) {
    let (from, to) = span(text, random);
    let word = words[random.usize(..words.len())];
    match random.u8(..16) {
        0..3 => text.insert_str(from, word),
        3..5 => text.insert_str(from, &format!(" {word} ")),
        5..8 => text.replace_range(from..to, word),
        8..10 => text.replace_range(from..to, ""),
        10 => text.insert(from, random.char(' '..='~')),
        11 => text.insert_str(from, &text[from..to].repeat(1 << random.u8(..6))),
        12 if random.u8(..4) == 0 => text.truncate(from),
        choice => {
            let (start, end) = span(other, random);
            text.replace_range(from..if choice == 15 { from } else { to }, &other[start..end]);
        }
    }
    text.truncate(boundary(text, MAX_BYTES));
}

/// A few characters, or whole words or lines.
fn span(text: &str, random: &mut Rng) -> (usize, usize) {
    let from = boundary(text, random.usize(..=text.len()));
    let separators: &[char] = match random.u8(..4) {
        0 => &['\n'],
        1 => &[' ', '\n'],
        2 => &[' ', '\n', '"', '\'', '(', ')', '<', '>'],
        _ => return (from, boundary(text, from + random.usize(..6))),
    };
    let start = text[..from].rfind(separators).map_or(0, |at| at + 1);
    (start, text[from..].find(separators).map_or(text.len(), |length| from + length))
}

/// The last place between characters that is not after `at`.
pub fn boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap()
}
