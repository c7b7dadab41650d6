//! The rules that a query keeps or breaks whatever the types of its variables.

use hashbrown::HashSet;

use super::{Keyword, Meaning, NamedTree, Purpose};
use crate::gravsearch::analysis::tree::{Block, Call, Callee, Compare, Function, Statement, Term, Test, Tree};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Fix, Report};
use crate::gravsearch::schema::Schema;
use crate::gravsearch::vocab::{RDF_NAMESPACE, RDFS_NAMESPACE, complex, owl, simple};
use crate::sparql::Node;

const SHORTEST_FULLTEXT: usize = 3;

pub fn check(named: &NamedTree<'_>, report: &mut Report) {
    let inference = named.uses_inference();
    report.extend(named.tree.construct.iter().filter_map(|statement| construct_statement(named, statement).err()));
    // A mark that was left out of the tree, or has a wrong name, has been reported already.
    let end = named.statements().map(|statement| statement.span().start).min().unwrap_or(usize::MAX);
    if named.main_resource().is_none() && !report.errors().any(|error| error.start < end) {
        report.add(no_main_resource(named));
    }
    for &(block, _) in &named.blocks {
        report.extend(block.statements.iter().filter_map(|s| where_statement(named, s, inference).err()));
        report.extend(block.comparisons().filter_map(|compare| comparison(named, compare).err()));
        report.extend(block.calls().filter_map(|call| callee(named, call.callee).err()));
        binds(named, block, report);
    }
    let calls = named.blocks.iter().flat_map(|(block, _)| block.calls());
    let fulltext = calls.filter(|call| call.callee.function == Function::MatchFulltext);
    report.extend(fulltext.enumerate().filter_map(|(earlier, call)| match_fulltext(named, call, earlier).err()));
}

fn no_main_resource(named: &NamedTree<'_>) -> Diagnostic {
    let Tree { text, keyword, construct, prefixes, .. } = named.tree;
    let mut subjects = construct.iter().chain(named.statements()).map(|statement| statement.subject);
    let first = subjects.find(|&subject| named.variable(subject).is_some());
    let api = if named.schema == Schema::Simple { simple::NAMESPACE } else { complex::NAMESPACE };
    let mark = prefixes.spell(&format!("{api}isMainResource"));
    let line = format!("{} {mark} true .", first.map_or("?variable", |first| named.text(first)));
    let mistake =
        Diagnostic::invalid(*keyword, format!("CONSTRUCT has to say which variable the results are; add {line}"));
    let (Some(first), Some(inside)) = (first, text[keyword.end..].trim_start().strip_prefix('{')) else {
        return mistake;
    };
    let is_certain = subjects.all(|other| other.id == first.id || named.variable(other).is_none());
    mistake.with_fix_or_suggestion(Fix::insert(text.len() - inside.len(), &format!("\n  {line}")), is_certain)
}

fn construct_statement(named: &NamedTree<'_>, statement: &Statement) -> Checked<()> {
    let Statement { subject, predicate, object } = *statement;
    if named.is(predicate, Keyword::IsMainResource) {
        return match named.main_resource().filter(|_| named.variable(subject).is_some()) {
            None => Err(named.mistake(subject, "is no variable; fix the main resource with BIND(<iri> AS ?main)")),
            Some(main) if main.id != subject.id => {
                let second =
                    named.mistake(subject, &format!("cannot be a second main resource beside {}", named.text(main)));
                Err(second.with_related(main.span, format!("{} is the main resource", named.text(main))))
            }
            Some(_) if named.boolean(object) != Some(true) => {
                Err(named.mistake(object, "has to be true here").with_fix(Fix::replace(object.span, "true")))
            }
            Some(_) => Ok(()),
        };
    }
    if named.literal(object).is_some() && !matches!(named.meaning(predicate), Meaning::Mistake) {
        return Err(named.mistake(object, "is a literal, but CONSTRUCT only says what to return; use a variable"));
    }
    let is_w3c = |&term: &Term| match named.node(term) {
        Node::Iri(iri) => {
            [RDF_NAMESPACE, RDFS_NAMESPACE, owl::NAMESPACE].iter().any(|w3c| iri.as_str().starts_with(w3c))
        }
        _ => false,
    };
    match statement.terms().into_iter().find(is_w3c).filter(|_| named.is_knora()) {
        Some(term) => Err(named.mistake(term, "cannot stand in CONSTRUCT; class and label are always returned")),
        None => Ok(()),
    }
}

fn where_statement(named: &NamedTree<'_>, statement: &Statement, inference: bool) -> Checked<()> {
    let Statement { subject, predicate, object } = *statement;
    let wrong = |term, what| Err(named.mistake(term, what));
    match (named.purpose(statement), named.meaning(predicate), named.meaning(object)) {
        (_, Meaning::Mistake, _) | (_, _, Meaning::Mistake) => Ok(()),
        (Purpose::Option, Meaning::Keyword(Keyword::UseInference), _) => {
            named.boolean(object).map_or_else(|| wrong(object, "has to be true or false here"), |_| Ok(()))
        }
        (Purpose::Option, ..) => wrong(predicate, "is not an option; the only one is knora-api:useInference"),
        (Purpose::ObjectType(None), ..) if named.is_knora() => {
            wrong(object, "is no type for an annotation; use knora-api:Resource or a value type such as xsd:string")
        }
        (Purpose::Class, _, Meaning::Variable) if inference && named.is_knora() => {
            wrong(object, "cannot be a variable while inference is on; name a class")
        }
        (Purpose::Class, _, Meaning::Literal | Meaning::Property(_) | Meaning::Data | Meaning::Keyword(_)) => {
            wrong(object, "is not a class")
        }
        (Purpose::Pattern, Meaning::Keyword(Keyword::IsMainResource), _) => wrong(predicate, "belongs in CONSTRUCT"),
        (Purpose::Pattern, Meaning::Keyword(Keyword::UseInference), _) => {
            wrong(subject, "has no options; they are set on knora-api:GravsearchOptions")
        }
        (Purpose::Pattern, Meaning::Class(_) | Meaning::Type(_) | Meaning::Keyword(Keyword::Options), _) => {
            wrong(predicate, "is not a property; to name a class, write a before it")
        }
        (Purpose::Pattern, _, Meaning::Class(_) | Meaning::Type(_)) if named.is_knora() => {
            wrong(object, "is a class, which can only follow a or rdf:type")
        }
        _ => Ok(()),
    }
}

fn comparison(named: &NamedTree<'_>, compare: &Compare) -> Checked<()> {
    compare.function.map_or(Ok(()), |function| callee(named, function))?;
    let is_comparable = match (named.meaning(compare.right), named.node(compare.right)) {
        (Meaning::Data, Node::Iri(iri)) => is_resource_iri(iri.as_str()),
        (Meaning::Variable | Meaning::Literal | Meaning::Property(_) | Meaning::Mistake, _) => true,
        _ => !named.is_knora(),
    };
    if is_comparable {
        return Ok(());
    }
    Err(named
        .mistake(compare.right, "is neither a resource nor a property of a Knora ontology, so it cannot be compared"))
}

/// Whether a data IRI is `http://rdfh.ch/{project}/{id}`.
fn is_resource_iri(iri: &str) -> bool {
    let path = iri.strip_prefix("http://rdfh.ch/").and_then(|path| path.split_once('/'));
    path.is_some_and(|(project, id)| !matches!(project, "lists" | "users" | "groups" | "projects") && !id.contains('/'))
}

fn callee(named: &NamedTree<'_>, callee: Callee) -> Checked<()> {
    let (name, own) = (callee.span.of(named.tree.text), named.schema.name());
    let message = match (callee.function.only_in(), callee.schema) {
        (Some(schema), _) if schema != named.schema && callee.function == Function::Lang => {
            format!("{name} is only in the simple schema; in this one, use knora-api:textValueHasLanguage")
        }
        (Some(schema), _) if schema != named.schema => format!("{name} is only in the {} schema", schema.name()),
        (_, Some(schema)) if schema != named.schema && named.is_knora() => {
            format!("{name} is in the {} schema, but the query is in the {own} one", schema.name())
        }
        _ => return Ok(()),
    };
    Err(Diagnostic::invalid(callee.span, message))
}

fn match_fulltext(named: &NamedTree<'_>, call: &Call, earlier_calls: usize) -> Checked<()> {
    let terms = call.arguments[1];
    let words = named.literal(terms).map_or("", |literal| literal.value());
    if earlier_calls > 0 {
        Err(Diagnostic::invalid(
            call.callee.span,
            "a query can have only one matchFulltext; use matchText or matchLabel",
        ))
    } else if words.chars().count() < SHORTEST_FULLTEXT {
        Err(named.mistake(terms, &format!("is too short; matchFulltext needs {SHORTEST_FULLTEXT} characters")))
    } else if words.contains('\r') {
        Err(named.mistake(terms, "has a carriage return in it"))
    } else {
        Ok(())
    }
}

fn binds(named: &NamedTree<'_>, block: &Block, report: &mut Report) {
    for (position, bind) in block.binds.iter().enumerate() {
        let fits = match named.meaning(bind.value) {
            Meaning::Data | Meaning::Mistake => true,
            Meaning::Foreign => !named.is_knora(),
            _ => false,
        };
        if !fits {
            report.add(named.mistake(bind.value, "is not the IRI of a resource, and BIND takes nothing else"));
        } else if block.binds[..position].iter().any(|earlier| earlier.variable.id == bind.variable.id) {
            report.add(named.mistake(bind.variable, "is bound twice"));
        }
    }
}

/// A branch is evaluated alone, so its filters see only what it binds itself.
pub fn check_branches(named: &NamedTree<'_>, report: &mut Report) {
    for (branch, _) in named.blocks.iter().filter(|(_, nesting)| nesting.is_branch) {
        branch_scope(named, branch, report);
    }
}

fn branch_scope(named: &NamedTree<'_>, branch: &Block, report: &mut Report) {
    let stated = named.patterns(branch).flat_map(Statement::terms);
    let bound: HashSet<usize> =
        stated.chain(branch.binds.iter().map(|bind| bind.variable)).map(|term| term.id).collect();
    let tested = branch.tests().into_iter().flat_map(Test::operands);
    for term in tested.chain(branch.calls().flat_map(|call| call.arguments.iter().copied())) {
        if named.variable(term).is_some() && !bound.contains(&term.id) {
            let what = "is in no statement of this branch of the UNION; repeat its statement here";
            report.add(named.mistake(term, what));
        }
    }
}
