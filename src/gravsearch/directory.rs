//! What a search needs of DSP-API's administrative data: each project's shortcode, and each group's project.

use hashbrown::HashMap;
use oxrdf::{NamedNode, NamedNodeRef, NamedOrBlankNode, Term, Triple};

use super::vocab::admin;

/// The projects and groups of a store.
#[derive(Clone, Debug, Default)]
pub(super) struct Directory {
    shortcodes: HashMap<String, String>,
    group_projects: HashMap<String, NamedNode>,
}

impl Directory {
    /// The properties whose triples [`read`](Self::read) needs.
    pub const PROPERTIES: [NamedNodeRef<'static>; 2] = [admin::PROJECT_SHORTCODE, admin::BELONGS_TO_PROJECT];

    pub fn read(triples: &[Triple]) -> Self {
        let mut directory = Self::default();
        for Triple { subject, predicate, object } in triples {
            let NamedOrBlankNode::NamedNode(subject) = subject else { continue };
            match (predicate.as_ref(), object) {
                (admin::PROJECT_SHORTCODE, Term::Literal(shortcode)) => {
                    directory.shortcodes.insert(subject.as_str().into(), shortcode.value().into());
                }
                (admin::BELONGS_TO_PROJECT, Term::NamedNode(project)) => {
                    directory.group_projects.insert(subject.as_str().into(), project.clone());
                }
                _ => {}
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
