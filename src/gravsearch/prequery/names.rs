//! Names the variables that translation adds. Each name contains `__`, which is forbidden in a query, so none can
//! clash.

use hashbrown::{HashMap, HashSet};
use oxrdf::Variable;

use crate::gravsearch::query::{Block, Filter, Group, Query, Statement};
use crate::sparql::var;

/// `?variable__aspect`: a variable whose value depends on `variable` alone, and so can have one name in every block.
pub fn derived(variable: &Variable, aspect: &str) -> Variable {
    var(format!("{}__{aspect}", variable.as_str()))
}

/// `?__name`
pub fn generated(name: impl std::fmt::Display) -> Variable {
    var(format!("__{name}"))
}

/// A number for each distinct statement of a query, so that naming a variable needs no counter.
#[derive(Debug)]
pub struct Names<'a> {
    numbers: HashMap<&'a Statement, usize>,
    affirmed: Vec<&'a Statement>,
    filters: Vec<&'a Filter>,
}

impl<'a> Names<'a> {
    pub(super) fn of(query: &'a Query) -> Self {
        let mut names = Self { numbers: HashMap::new(), affirmed: Vec::new(), filters: query.block.all_filters() };
        names.number_statements(&query.block, true);
        let mut seen = HashSet::new();
        names.affirmed.retain(|statement| seen.insert(*statement));
        names
    }

    fn number_statements(&mut self, block: &'a Block, affirmed: bool) {
        for statement in &block.statements {
            let next = self.numbers.len() + 1;
            self.numbers.entry(statement).or_insert(next);
            if affirmed {
                self.affirmed.push(statement);
            }
        }
        for group in &block.groups {
            let affirmed = affirmed && !matches!(group, Group::Minus(_));
            group.blocks().iter().for_each(|nested| self.number_statements(nested, affirmed));
        }
        for filter in &block.filters {
            if let Filter::NotExists(nested) = filter {
                self.number_statements(nested, false);
            }
        }
    }

    /// `?__role3`: the variable that has `role` in a statement of `WHERE`, in whichever block that stands.
    pub fn variable(&self, role: &str, statement: &Statement) -> Variable {
        generated(format_args!("{role}{}", self.numbers.get(statement).unwrap_or(&0)))
    }

    /// `?__role_2`: the variable that has `role` in one `call` of a function. Equal calls do not share it.
    pub fn of_call(&self, role: &str, call: &Filter) -> Variable {
        let position = self.filters.iter().position(|filter| std::ptr::eq(*filter, call));
        generated(format_args!("{role}_{}", position.map_or(0, |position| position + 1)))
    }

    /// The statements of `WHERE` that stand outside every negation, each once.
    pub fn affirmed(&self) -> &[&'a Statement] {
        &self.affirmed
    }
}
