// Completions. They leave wasm packed into one string, which crosses much faster than hundreds of objects.

/** What a completion is. */
export type CompletionKind = 'class' | 'property' | 'datatype' | 'variable' | 'function' | 'keyword' | 'prefix';

/** One thing that can be typed. Offsets are in UTF-16 units, and refer to the query before any edit. */
export interface Completion {
  /** The prefixed name, variable, function or keyword, as it would be typed. */
  label: string;
  kind: CompletionKind;
  /** The IRI that it stands for, in the query's schema. */
  iri?: string;
  /** The ontology's label; for a variable its type, and for a function its arguments. */
  detail?: string;
  /** The ontology's comment, or what a function does. */
  documentation?: string;
  /** The text that takes the place of the query from `from` to `to`. */
  insert: string;
  from: number;
  to: number;
  /** The edit that adds a `PREFIX` line, if the query lacks the one for this name. */
  additionalEdits?: { from: number; to: number; insert: string }[];
}

/** @internal */
export interface PackedCompletions {
  from: number;
  to: number;
  declareAt: number;
  fields: string;
}

const FIELDS = 7;

/** @internal */
export function unpackCompletions(packed: PackedCompletions | undefined): Completion[] {
  if (!packed) return [];
  const { from, to, declareAt } = packed;
  const fields = packed.fields.split('\0');
  const completions: Completion[] = [];
  for (let at = 0; at + FIELDS < fields.length; at += FIELDS) {
    const [label = '', kind, insert = '', iri, detail, documentation, line] = fields.slice(at, at + FIELDS);
    const completion: Completion = { label, kind: kind as CompletionKind, insert, from, to };
    if (iri) completion.iri = iri;
    if (detail) completion.detail = detail;
    if (documentation) completion.documentation = documentation;
    if (line) completion.additionalEdits = [{ from: declareAt, to: declareAt, insert: line }];
    completions.push(completion);
  }
  return completions;
}
