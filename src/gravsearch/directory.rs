//! What a search needs to know of DSP-API's administrative data: projects' shortcodes, and whose each group is.

use hashbrown::HashMap;
use oxrdf::{NamedNode, Term};

use super::vocab::admin;
use crate::sparql::{Pattern, Select, var};
use crate::store::Solutions;

/// The projects and groups of a store.
#[derive(Clone, Debug, Default)]
pub(super) struct Directory {
    shortcodes: HashMap<String, String>,
    group_projects: HashMap<String, NamedNode>,
}

impl Directory {
    /// The query whose answer [`read`](Self::read) takes.
    pub fn query() -> Select {
        let union = Pattern::Union(vec![
            vec![Pattern::triple(var("project"), admin::PROJECT_SHORTCODE, var("shortcode"))],
            vec![Pattern::triple(var("group"), admin::BELONGS_TO_PROJECT, var("project"))],
        ]);
        Select::new(["project", "shortcode", "group"].map(var), vec![union])
    }

    pub fn read(rows: &Solutions) -> Self {
        let mut directory = Self::default();
        for row in rows.iter() {
            let Some(Term::NamedNode(project)) = row.get("project") else { continue };
            if let Some(shortcode) = row.text("shortcode") {
                directory.shortcodes.insert(project.as_str().into(), shortcode.into());
            }
            if let Some(group) = row.text("group") {
                directory.group_projects.insert(group.into(), project.clone());
            }
        }
        directory
    }

    pub fn shortcode(&self, project: &str) -> Option<&str> {
        self.shortcodes.get(project).map(String::as_str)
    }

    pub fn project_of(&self, group: &NamedNode) -> Option<NamedNode> {
        self.group_projects.get(group.as_str()).cloned()
    }
}
