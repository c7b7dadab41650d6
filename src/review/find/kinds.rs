//! Tells what the changes of each entity amount to: relabelled, moved, obsoleted or merged.

use hashbrown::HashMap;

use super::differences::{Difference, Subject};
use crate::rdf::{Labels, Term, TermId, Terms};
use crate::review::model::{AFTER, BEFORE, Model, Role, Statement};
use crate::review::result::{Action, Kind};
use crate::review::vocabulary::{is_child, is_equivalence, is_name, is_parent, is_replaced_by, local_name, word};

/// What befell an entity.
#[derive(Default)]
pub struct Fate {
    /// The label that it no longer has.
    pub old_label: Option<TermId>,
    /// The parents that it lost, and those that it gained. Both are empty unless it was moved.
    pub parents: [Vec<TermId>; 2],
    pub is_obsoleted: bool,
    pub is_merged: bool,
    pub replaced_by: Vec<TermId>,
}

impl Fate {
    pub fn kinds(&self) -> Vec<Kind> {
        let holds = [self.old_label.is_some(), !self.parents[AFTER].is_empty(), self.is_obsoleted, self.is_merged];
        Kind::ALL.into_iter().zip(holds).filter_map(|(kind, holds)| holds.then_some(kind)).collect()
    }

    /// Whether what is known of its replacements leaves room for `heir`.
    fn allows(&self, heir: &TermId) -> bool {
        self.replaced_by.is_empty() || self.replaced_by.contains(heir)
    }

    fn merge_into(&mut self, heir: TermId) {
        (self.is_merged, self.replaced_by) = (true, vec![heir]);
    }
}

/// A predicate and an object.
type Fact = (TermId, TermId);

/// The fate of each entity that has one. One that was moved only by its parents' statements has no difference.
pub fn fates(model: &Model<'_>, differences: &[Difference], labels: &[Labels; 2]) -> HashMap<TermId, Fate> {
    let terms = model.terms;
    let named =
        differences.iter().filter_map(|it| if let Subject::Named(id) = it.subject { Some((id, it)) } else { None });
    let named: Vec<_> = named.map(|(id, difference)| (id, difference, changed_facts(difference))).collect();
    let mut fates: HashMap<TermId, Fate> = HashMap::new();
    let mut heirs = Heirs::default();
    for (id, difference, facts) in &named {
        for side in [BEFORE, AFTER] {
            fates.entry(*id).or_default().parents[side].extend(parents(model, &difference.statements[side]));
            for &(_, child) in facts[side].iter().filter(|fact| fact.1.is_iri() && is_child(word(terms, fact.0))) {
                fates.entry(child).or_default().parents[side].push(*id);
            }
        }
        if difference.action != Action::Removed {
            heirs.add_redirects(terms, *id, facts);
            heirs.add(terms, *id, &facts[AFTER], &labels[AFTER], difference.action == Action::Added);
        }
    }
    let mut absorbed = Vec::new();
    for (id, difference, facts) in named.iter().filter(|it| it.1.action != Action::Added) {
        let fate = fates.entry(*id).or_default();
        if difference.action != Action::Removed {
            fate.old_label = old_label(model, *id, facts, labels);
            obsolescence(model, *id, &facts[AFTER], fate);
        }
        if difference.action == Action::Removed || fate.is_obsoleted {
            let names = names(terms, *id, &difference.statements[BEFORE], &labels[BEFORE]);
            heirs.settle(*id, &names, fate);
            let new_heir = only_holders(&heirs.new_by_name, &names).find(|heir| fate.allows(heir));
            absorbed.extend(new_heir.filter(|_| !fate.is_merged).map(|heir| (heir, *id)));
        }
        if difference.action == Action::Removed && fate.replaced_by.is_empty() {
            fate.replaced_by.extend(heirs.of_all_links(model, *id));
            fate.is_merged |= !fate.replaced_by.is_empty();
        }
    }
    // A new entity that takes the name of only one other may be a rename that could not be proved.
    absorbed.sort_unstable();
    for &(heir, id) in absorbed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1).flatten() {
        fates.entry(id).or_default().merge_into(heir);
    }
    for (id, label) in replaced_xl_labels(model, labels) {
        fates.entry(id).or_default().old_label.get_or_insert(label);
    }
    for (&id, fate) in &mut fates {
        let is_live = model.versions.iter().all(|version| version.describes(id)) && !fate.is_obsoleted;
        let parents = std::mem::take(&mut fate.parents);
        fate.parents = lost_and_gained(parents).filter(|_| is_live).unwrap_or_default();
    }
    fates.retain(|_, fate| !fate.kinds().is_empty() || !fate.replaced_by.is_empty());
    fates
}

/// The named parents in `statements`. As in an ontology editor's tree, `A and (p some B)` puts a class under `A`.
fn parents(model: &Model<'_>, statements: &[Statement]) -> Vec<TermId> {
    let (terms, structures) = (model.terms, &model.structures);
    let mut parents = Vec::new();
    for statement in
        statements.iter().filter(|it| it.role == Role::Asserted && it.value.term().is_none_or(TermId::is_iri))
    {
        let link = word(terms, statement.predicate);
        parents.extend(statement.value.iri().filter(|_| is_parent(link)));
        if matches!(link, ("rdfs", "subClassOf") | ("owl", "equivalentClass")) {
            let inner = structures.statements(statement.value).iter();
            let lists = inner.filter(|it| word(terms, it.predicate) == ("owl", "intersectionOf"));
            let operands = lists.filter_map(|it| structures.items(it.value, it.graph)).flatten();
            parents.extend(operands.filter_map(|operand| operand.iri()));
        }
    }
    parents
}

/// The parents that only each side has, if both have some. So a link that is now stated in another way is no move.
fn lost_and_gained(mut parents: [Vec<TermId>; 2]) -> Option<[Vec<TermId>; 2]> {
    for side in &mut parents {
        side.sort_unstable();
        side.dedup();
    }
    Some(only_on_each_side(&parents)).filter(|changed| changed.iter().all(|side| !side.is_empty()))
}

/// The items of each of two sorted lists that the other lacks.
fn only_on_each_side<T: Copy + Ord>(sides: &[Vec<T>; 2]) -> [Vec<T>; 2] {
    [BEFORE, AFTER]
        .map(|side| sides[side].iter().copied().filter(|it| sides[1 - side].binary_search(it).is_err()).collect())
}

/// What only one side asserts, in whichever graph and with whichever annotations.
fn changed_facts(difference: &Difference) -> [Vec<Fact>; 2] {
    only_on_each_side(&difference.statements.each_ref().map(|statements| facts(statements).collect()))
}

fn facts(statements: &[Statement]) -> impl Iterator<Item = Fact> {
    statements.iter().filter(|it| it.role == Role::Asserted).filter_map(|it| Some((it.predicate, it.value.term()?)))
}

/// A label whose text is gone while another has taken its place. A new translation, or a new tag, is no relabelling.
fn old_label(model: &Model<'_>, id: TermId, facts: &[Vec<Fact>; 2], labels: &[Labels; 2]) -> Option<TermId> {
    let terms = model.terms;
    let [lost, gained] = [BEFORE, AFTER].map(|side| {
        let named = facts[side].iter().filter(|it| it.1.is_literal() && labels[side].is_label_property(it.0));
        // No entity has this many languages, and the search below is quadratic.
        named.map(|fact| fact.1).take(1000).collect::<Vec<_>>()
    });
    let shown = labels.each_ref().map(|labels| labels.get(id));
    let is_replaced = |&old: &TermId| {
        let takes_its_place =
            |&new: &TermId| language(terms, new) == language(terms, old) || shown == [Some(old), Some(new)];
        gained.iter().all(|&new| terms.value(new) != terms.value(old)) && gained.iter().any(takes_its_place)
    };
    shown[BEFORE].filter(|old| lost.contains(old)).into_iter().chain(lost.iter().copied()).find(is_replaced)
}

/// Each entity whose name is another now, with the old one, if it has that from SKOS-XL and so not in its own statements.
fn replaced_xl_labels(model: &Model<'_>, labels: &[Labels; 2]) -> Vec<(TermId, TermId)> {
    let replaced = |&id: &TermId| {
        let (old, new) = (labels[BEFORE].get(id)?, labels[AFTER].get(id)?);
        let is_replaced = old != new
            && labels[BEFORE].is_from_skos_xl(id)
            && model.terms.value(old) != model.terms.value(new)
            && language(model.terms, old) == language(model.terms, new);
        (is_replaced && id.is_iri()).then_some((id, old))
    };
    model.versions[AFTER].subjects.iter().filter_map(replaced).collect()
}

fn language(terms: &Terms, id: TermId) -> Option<&str> {
    if let Term::Literal(literal) = terms.get(id) { literal.language } else { None }
}

fn obsolescence(model: &Model<'_>, id: TermId, gained: &[Fact], fate: &mut Fate) {
    let terms = model.terms;
    let deprecates = |(predicate, object): Fact| match word(terms, predicate) {
        ("owl", "deprecated") => matches!(terms.value(object), "true" | "1"),
        ("rdf", "type") => matches!(word(terms, object), ("owl", "DeprecatedClass" | "DeprecatedProperty")),
        ("rdfs", "subClassOf" | "subPropertyOf") => {
            matches!(word(terms, object), ("oboInOwl", "ObsoleteClass" | "ObsoleteProperty"))
        }
        (_, "term_status") => matches!(terms.value(object), "deprecated" | "archaic"),
        other => is_replaced_by(other),
    };
    let [before, after] =
        model.versions.each_ref().map(|it| it.about(id).iter().map(|quad| (quad.predicate, quad.object)));
    fate.is_obsoleted = gained.iter().any(|&fact| deprecates(fact)) && !{ before }.any(deprecates);
    fate.is_merged = gained.iter().any(|&(predicate, object)| {
        word(terms, predicate) == ("obo", "IAO_0000231") && word(terms, object) == ("obo", "IAO_0000227")
    });
    if fate.is_obsoleted || fate.is_merged || gained.iter().any(|fact| is_replaced_by(word(terms, fact.0))) {
        let replacements =
            after.filter(|&(predicate, object)| is_replaced_by(word(terms, predicate)) && !object.is_blank());
        fate.replaced_by = replacements.map(|(_, object)| obo_term(terms, object).unwrap_or(object)).collect();
    }
}

/// The term that a literal such as `"GO:0001"` stands for.
fn obo_term(terms: &Terms, id: TermId) -> Option<TermId> {
    let (space, number) = terms.value(id).split_once(':').filter(|_| id.is_literal())?;
    terms.find(Term::Iri(&format!("http://purl.obolibrary.org/obo/{space}_{number}")))
}

/// What entities have newly taken over from others.
#[derive(Default)]
struct Heirs {
    /// By a name, or by an identifier such as `GO_0001`: the entities that gained it.
    by_name: HashMap<String, Vec<TermId>>,
    /// The same for the names that new entities have.
    new_by_name: HashMap<String, Vec<TermId>>,
    /// By an entity: those that now say that they replace it, and whether they say that they are the same.
    of_entity: HashMap<TermId, Vec<(TermId, bool)>>,
    /// By an entity: each subject that has dropped a link to it, with the one link that it has made in its place.
    of_links: HashMap<TermId, Vec<(TermId, Option<TermId>)>>,
}

impl Heirs {
    fn add(&mut self, terms: &Terms, id: TermId, gained: &[Fact], labels: &Labels, is_new: bool) {
        for &(predicate, object) in gained {
            let (holders, name) = match word(terms, predicate) {
                ("oboInOwl", "hasAlternativeId") => (&mut self.by_name, terms.value(object).replace(':', "_")),
                link if link == ("dcterms", "replaces") || is_equivalence(link) => {
                    self.of_entity.entry(object).or_default().push((id, is_equivalence(link) && !is_new));
                    continue;
                }
                // An entity with the same label is only a namesake.
                name if is_name(name) && !labels.is_label_property(predicate) => {
                    (if is_new { &mut self.new_by_name } else { &mut self.by_name }, terms.value(object).to_lowercase())
                }
                _ => continue,
            };
            let heirs = holders.entry(name).or_default();
            heirs.extend((heirs.last() != Some(&id)).then_some(id));
        }
    }

    fn add_redirects(&mut self, terms: &Terms, id: TermId, [lost, gained]: &[Vec<Fact>; 2]) {
        // A parent simply drops its link to a child that is gone.
        for &(predicate, object) in lost.iter().filter(|fact| fact.1.is_iri() && !is_child(word(terms, fact.0))) {
            let from = gained.partition_point(|fact| fact.0 < predicate);
            let mut same = gained[from..].iter().take_while(|fact| fact.0 == predicate).map(|fact| fact.1);
            self.of_links.entry(object).or_default().push((id, same.next().filter(|_| same.next().is_none())));
        }
    }

    /// The older entity to which two or more subjects, and all that linked to the removed `id`, now link. Children that
    /// go up to their grandparent show no merge.
    fn of_all_links(&self, model: &Model<'_>, id: TermId) -> Option<TermId> {
        let (links, [before, after]) = (self.of_links.get(&id)?, &model.versions);
        let heir = links.iter().find_map(|link| link.1)?;
        let others: Vec<_> = links.iter().filter(|link| link.0 != heir).collect();
        let is_unanimous =
            others.iter().all(|link| link.1 == Some(heir)) && others.iter().any(|link| link.0 != others[0].0);
        let was_parent =
            before.about(id).iter().any(|it| it.object == heir && is_parent(word(model.terms, it.predicate)));
        let is_older = before.describes(heir) && after.describes(heir);
        (is_unanimous && is_older && !was_parent && after.uses(id) == 0).then_some(heir)
    }

    /// Notes who has taken the place of the entity `id`, which had `names`.
    fn settle(&self, id: TermId, names: &[String], fate: &mut Fate) {
        let claims = self.of_entity.get(&id).map_or(&[][..], Vec::as_slice);
        if fate.replaced_by.is_empty() {
            fate.replaced_by.extend(claims.iter().map(|claim| claim.0));
            fate.replaced_by.dedup();
        }
        let equals = claims.iter().filter(|claim| claim.1).map(|claim| claim.0);
        if let Some(heir) = equals.chain(only_holders(&self.by_name, names)).find(|it| *it != id && fate.allows(it)) {
            fate.merge_into(heir);
        }
    }
}

/// What an heir could take over from the entity `id`: its identifier, and the labels in its `statements`.
fn names(terms: &Terms, id: TermId, statements: &[Statement], labels: &Labels) -> Vec<String> {
    let identifier = Some(local_name(terms.value(id))).filter(|it| it.contains('_')).map(str::to_owned);
    let own_labels = facts(statements).filter(|fact| labels.is_label_property(fact.0));
    identifier.into_iter().chain(own_labels.map(|fact| terms.value(fact.1).to_lowercase())).collect()
}

/// The entities that alone hold one of `names`.
fn only_holders(holders: &HashMap<String, Vec<TermId>>, names: &[String]) -> impl Iterator<Item = TermId> {
    names.iter().filter_map(|name| holders.get(name)).filter(|it| it.len() == 1).map(|it| it[0])
}
