//! The one rule that names a resource: which of its labels to show to a reader.

use super::{Quad, Term, TermId, Terms};

const RDFS_LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
const SUBPROPERTY_OF: &str = "http://www.w3.org/2000/01/rdf-schema#subPropertyOf";

/// The properties that are tried after `rdfs:label` and its subproperties.
const OTHER_DEFAULTS: [&str; 5] = [
    "http://www.w3.org/2004/02/skos/core#prefLabel",
    "http://purl.org/dc/terms/title",
    "https://schema.org/name",
    "http://schema.org/name",
    "http://xmlns.com/foaf/0.1/name",
];

/// SKOS declares these to be subproperties of `rdfs:label`, but they hold the names that are not to be shown.
const NEVER_PREFERRED: [&str; 2] =
    ["http://www.w3.org/2004/02/skos/core#altLabel", "http://www.w3.org/2004/02/skos/core#hiddenLabel"];

/// SKOS-XL defines the chain of these two to be a `skos:prefLabel`.
const SKOS_XL: [&str; 2] =
    ["http://www.w3.org/2008/05/skos-xl#prefLabel", "http://www.w3.org/2008/05/skos-xl#literalForm"];

/// The rank of a property that gives no labels.
const NO_RANK: u32 = u32::MAX;
const SKOS_XL_RANK: u32 = NO_RANK - 1;

/// How well a label's language suits, and then its property. The lower, the better.
type Rank = (usize, u32);

/// How to choose among the labels of a resource.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LabelOptions {
    /// The reader's language as a BCP 47 tag, or several with commas between them, the best first.
    pub language: Option<String>,
    /// The IRIs of the properties to try, the best first. By default they are `rdfs:label` and its subproperties,
    /// `skos:prefLabel`, `dcterms:title`, `schema:name` and `foaf:name`, and then the text of a `skosxl:prefLabel`.
    pub properties: Option<Vec<String>>,
}

/// The best label of each resource of some quads.
///
/// The language counts first, then the property, then the text, so the order of the quads makes no difference. For
/// `de-CH` the languages are `de-CH`, narrower tags, `de`, other tags under `de`, no tag, English, and then any other.
///
/// ```
/// # use recension::rdf::{LabelOptions, Labels, Terms, parse};
/// let mut terms = Terms::new();
/// let text = "<x:mill> <http://purl.org/dc/terms/title> 'Mill'@en-GB, 'Mühle'@de .";
/// let document = parse(&mut terms, text, Default::default())?;
/// let mill = terms.iri("x:mill");
///
/// let mut options = LabelOptions::default();
/// options.language = Some("de-CH".into());
/// let labels = Labels::new(&terms, &[document.quads.as_slice()], &options);
/// assert_eq!(labels.get(mill).map(|label| terms.value(label)), Some("Mühle"));
/// # Ok::<(), recension::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Labels {
    /// Both are by the index of a term's id.
    property_ranks: Vec<u32>,
    best: Vec<Option<(Rank, TermId)>>,
}

impl Labels {
    /// Finds the labels in `sources`, whose terms are in `terms`.
    pub fn new(terms: &Terms, sources: &[&[Quad]], options: &LabelOptions) -> Self {
        let property_ranks = property_ranks(terms, sources, options);
        let wanted = options.language.as_deref().unwrap_or_default().to_ascii_lowercase();
        let wanted: Vec<_> = wanted.split(',').map(str::trim).filter(|tag| !tag.is_empty()).collect();
        let mut best = vec![None; terms.len()];
        let plain =
            sources.iter().copied().flatten().map(|it| (it.subject, property_ranks[it.predicate.index()], it.object));
        let extended = if options.properties.is_none() { skos_xl_labels(terms, sources) } else { Vec::new() };
        for (subject, property_rank, object) in plain.chain(extended.into_iter().map(|it| (it.0, SKOS_XL_RANK, it.1))) {
            if property_rank != NO_RANK
                && let Term::Literal(label) = terms.get(object)
                && !label.value.trim().is_empty()
            {
                let rank = (language_rank(&wanted, label.language), property_rank);
                let order = |id| match terms.get(id) {
                    Term::Literal(literal) => (literal.language, literal.value),
                    _ => (None, ""),
                };
                let best = &mut best[subject.index()];
                if best.is_none_or(|(other_rank, other)| (rank, order(object)) < (other_rank, order(other))) {
                    *best = Some((rank, object));
                }
            }
        }
        Self { property_ranks, best }
    }

    /// The literal that names `resource`, if it has one.
    pub fn get(&self, resource: TermId) -> Option<TermId> {
        self.best.get(resource.index())?.map(|(_, label)| label)
    }

    pub(crate) fn is_from_skos_xl(&self, resource: TermId) -> bool {
        matches!(self.best.get(resource.index()), Some(Some(((_, SKOS_XL_RANK), _))))
    }

    /// Whether labels are taken from `property`.
    pub fn is_label_property(&self, property: TermId) -> bool {
        self.property_ranks.get(property.index()).is_some_and(|&rank| rank != NO_RANK)
    }
}

/// Each resource with the text of each of its preferred labels in SKOS-XL, which gives a label just one.
fn skos_xl_labels(terms: &Terms, sources: &[&[Quad]]) -> Vec<(TermId, TermId)> {
    let [Some(pref_label), Some(literal_form)] = SKOS_XL.map(|iri| terms.find(Term::Iri(iri))) else {
        return Vec::new();
    };
    let with = |predicate| sources.iter().copied().flatten().filter(move |quad| quad.predicate == predicate);
    let mut texts = vec![None; terms.len()];
    for quad in with(literal_form) {
        let text = &mut texts[quad.subject.index()];
        *text = Some(text.filter(|&other| terms.value(other) < terms.value(quad.object)).unwrap_or(quad.object));
    }
    with(pref_label).filter_map(|quad| Some((quad.subject, texts[quad.object.index()]?))).collect()
}

fn property_ranks(terms: &Terms, sources: &[&[Quad]], options: &LabelOptions) -> Vec<u32> {
    let find = |iri: &str| terms.find(Term::Iri(iri));
    let mut ranks = vec![NO_RANK; terms.len()];
    let listed = match &options.properties {
        Some(properties) => properties.iter().map(String::as_str).collect(),
        None => OTHER_DEFAULTS.to_vec(),
    };
    for (property, rank) in listed.into_iter().filter_map(find).zip(2..) {
        ranks[property.index()] = rank.min(ranks[property.index()]);
    }
    let (None, Some(label)) = (&options.properties, find(RDFS_LABEL)) else { return ranks };

    ranks[label.index()] = 0;
    let (subproperty_of, never_preferred) = (find(SUBPROPERTY_OF), NEVER_PREFERRED.map(find));
    let links = sources.iter().copied().flatten().filter(|quad| Some(quad.predicate) == subproperty_of);
    let mut links: Vec<_> = links.map(|quad| (quad.object, quad.subject)).collect();
    links.sort_unstable();
    let mut waiting = vec![label];
    while let Some(parent) = waiting.pop() {
        let children = links[links.partition_point(|link| link.0 < parent)..].iter();
        for &(_, child) in children.take_while(|link| link.0 == parent) {
            if ranks[child.index()] == NO_RANK && !never_preferred.contains(&Some(child)) {
                ranks[child.index()] = 1;
                waiting.push(child);
            }
        }
    }
    ranks
}

/// How well `tag` suits a reader of the languages `wanted`: the lower, the better. All tags are in lower case.
fn language_rank(wanted: &[&str], tag: Option<&str>) -> usize {
    let is_under = |tag: &str, range| tag.strip_prefix(range).is_some_and(|rest| rest.starts_with('-'));
    let mut rank = 0;
    for &language in wanted {
        // BCP 47's lookup drops one subtag after another. Each step here also takes the tags that are narrower.
        for range in std::iter::successors(Some(language), |range| Some(range.rsplit_once('-')?.0)) {
            match tag {
                Some(tag) if tag == range => return rank,
                Some(tag) if is_under(tag, range) => return rank + 1,
                _ => rank += 2,
            }
        }
    }
    match tag {
        None => rank,
        // With no language asked for, the property decides between these two.
        Some("en") if wanted.is_empty() => rank,
        Some("en") => rank + 1,
        Some(tag) if is_under(tag, "en") => rank + 2,
        Some(_) => rank + 3,
    }
}
