//! Chooses the order of a group's steps.
//!
//! From a first step, the order is greedy: next comes the step that gives the fewest rows. Several first steps are
//! tried, and the order with the fewest rows along the way wins.

use super::estimate::Estimator;
use super::group::{Action, Group, Step};
use super::variables::Variables;

/// The first steps to try, times the square of the number of steps, stay under this.
const EFFORT: usize = 10_000;

pub struct Order {
    /// The positions of the steps in their group.
    pub steps: Vec<usize>,
    /// The rows that the group is estimated to give.
    pub rows: f64,
    cost: f64,
}

/// Which steps come before others, whatever their estimates.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Priority {
    /// A join that could not use the indexes if it came after others.
    First,
    Normal,
    /// It removes no rows, so it should see as few as can be.
    Late,
    /// It shares no variable with the steps so far, and would multiply their rows.
    Last,
}

impl Estimator<'_> {
    pub fn best_order(&self, group: &Group, bound: &Variables) -> Order {
        let schedule = Schedule::new(&group.steps);
        let is_start = |&at: &usize| group.steps[at].action.is_join() && schedule.waits_for[at] == 0;
        let mut starts: Vec<_> = (0..group.steps.len()).filter(is_start).collect();
        if starts.iter().any(|&at| schedule.is_first[at]) {
            starts.retain(|&at| schedule.is_first[at]);
        }
        let with_fan_out = |at: usize| (self.fan_out(&group.steps[at], bound).to_bits(), at);
        let mut starts: Vec<_> = starts.into_iter().map(with_fan_out).collect();
        starts.sort();
        starts.truncate((EFFORT / group.steps.len().pow(2).max(1)).max(1));
        let mut best = self.greedy(&schedule, starts.first().map(|&(_, start)| start), bound);
        for &(fan_out, start) in starts.iter().skip(1) {
            // An order costs at least the rows of its first step.
            if f64::from_bits(fan_out) >= best.cost {
                break;
            }
            let other = self.greedy(&schedule, Some(start), bound);
            if other.cost < best.cost {
                best = other;
            }
        }
        best
    }

    fn greedy(&self, schedule: &Schedule<'_>, mut start: Option<usize>, bound: &Variables) -> Order {
        let steps = schedule.steps;
        let mut order = Order { steps: Vec::with_capacity(steps.len()), rows: 1.0, cost: 0.0 };
        let (mut bound, mut certain) = (bound.clone(), Variables::default());
        let mut waits_for = schedule.waits_for.clone();
        let mut left: Vec<usize> = (0..steps.len()).collect();
        loop {
            // The first of the steps that are left is always ready, as all that was written before it is done.
            let ready = left.iter().copied().filter(|&at| waits_for[at] == 0 && steps[at].needs.is_subset(&certain));
            let ranked = ready.map(|at| (self.rank(&steps[at], schedule.is_first[at], &bound), at));
            let best = || ranked.reduce(|best, next| if next.0 < best.0 { next } else { best }).map(|(_, at)| at);
            let Some(next) = start.take().or_else(best) else { return order };
            order.rows = (order.rows * self.fan_out(&steps[next], &bound)).min(1e100);
            order.cost += order.rows;
            order.steps.push(next);
            bound.add(&steps[next].scope.possible);
            certain.add(&steps[next].scope.certain);
            left.retain(|&at| at != next);
            schedule.followers[next].iter().for_each(|&follower| waits_for[follower] -= 1);
        }
    }

    fn rank(&self, step: &Step, is_first: bool, bound: &Variables) -> (Priority, f64) {
        let fan_out = self.fan_out(step, bound);
        let priority = match step.action {
            _ if is_first => Priority::First,
            Action::Optional(_) | Action::LeftJoin(..) | Action::Bind(..) => Priority::Late,
            _ if fan_out > 1.0 && !step.scope.possible.overlaps(bound) => Priority::Last,
            _ => Priority::Normal,
        };
        (priority, fan_out)
    }
}

/// Which steps must keep their written order for the group to keep its meaning.
struct Schedule<'a> {
    steps: &'a [Step],
    /// For each step, those that must come after it.
    followers: Vec<Vec<usize>>,
    /// For each step, how many must come before it.
    waits_for: Vec<usize>,
    is_first: Vec<bool>,
}

impl<'a> Schedule<'a> {
    fn new(steps: &'a [Step]) -> Self {
        let followers: Vec<Vec<usize>> = (0..steps.len())
            .map(|at| (at + 1..steps.len()).filter(|&later| interfere(&steps[at], &steps[later])).collect())
            .collect();
        let mut waits_for = vec![0; steps.len()];
        followers.iter().flatten().for_each(|&follower| waits_for[follower] += 1);
        let clashes = |at: usize, other: usize| at != other && !steps[at].scope.accepts(&steps[other].scope.possible);
        let is_first = |at: usize| steps[at].action.is_join() && (0..steps.len()).any(|other| clashes(at, other));
        Self { steps, followers, waits_for, is_first: (0..steps.len()).map(is_first).collect() }
    }
}

fn interfere(a: &Step, b: &Step) -> bool {
    a.watches.overlaps(&b.scope.possible)
        || b.watches.overlaps(&a.scope.possible)
        || a.action.is_volatile()
        || b.action.is_volatile()
}
