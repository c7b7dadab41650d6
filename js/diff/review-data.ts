// The plain data of a review, from the string that `pack` in src/wasm/review.rs writes.

const ACTIONS = ['added', 'removed', 'changed', 'renamed'] as const;
const KINDS = ['relabelled', 'moved', 'obsoleted', 'merged'] as const;

/** How many entities had each action. */
export type ReviewSummary = Record<(typeof ACTIONS)[number], number>;

/** A subject that differs. */
export interface ReviewEntity {
  /** Its IRI. That is empty for what has none, such as a general class axiom or a rule. */
  iri: string;
  label?: string;
  action: (typeof ACTIONS)[number];
  /** The IRI that it had before it was renamed. */
  from?: string;
  /** What its changes amount to. */
  kinds: (typeof KINDS)[number][];
  /** The IRIs of what replaces it, if it was obsoleted or merged. */
  replacedBy?: string[];
  /** Its statements that differ. If it was added or removed, that is all of them. */
  changes: ReviewChange[];
}

/** A statement that was added, removed or replaced. Its values are in words, as the review prints them. */
export interface ReviewChange {
  /** The property's name. Inside a node or an annotation, the way there comes first: `property age › minCount`. */
  property: string;
  /** The IRI of the last property in `property`. */
  propertyIri?: string;
  before?: string;
  after?: string;
  /** What the values alone would not tell, such as `only reordered`. */
  note?: string;
}

/** A link left dangling, or an annotation of a statement that is gone. */
export interface ReviewWarning {
  /** The entity that is gone but still linked to, or the subject of the statement. */
  iri: string;
  message: string;
}

export interface ReviewData {
  summary: ReviewSummary;
  entities: ReviewEntity[];
  warnings: ReviewWarning[];
}

/** Where a change is nested. */
interface Place {
  property: string;
  propertyIri: string;
  value: string;
}

/** The most characters of a value that say where a nested change is. */
const MAX_PLACE = 60;

export function unpackReview(packed: string): ReviewData {
  const reader = new Reader(packed.split('\0'));
  const entities = reader.list(() => reader.entity());
  const warnings = reader.list(() => ({ iri: reader.string(), message: reader.text() }));
  const summary = { added: 0, removed: 0, changed: 0, renamed: 0 };
  for (const { action } of entities) summary[action]++;
  return { summary, entities, warnings };
}

class Reader {
  #at = 0;

  constructor(readonly fields: string[]) {}

  string(): string {
    return this.fields[this.#at++] ?? '';
  }

  list<T>(read: () => T): T[] {
    const items = [];
    for (let left = Number(this.string()); left > 0; left--) items.push(read());
    return items;
  }

  text(): string {
    let text = '';
    // Each span has one more field, which only the printers need.
    for (let left = Number(this.string()); left > 0; left--, this.#at++) text += this.string();
    return text;
  }

  entity(): ReviewEntity {
    const [iri, label] = [this.string(), this.string(), this.text()];
    const [action, from] = [this.#oneOf(ACTIONS), this.string()];
    const kinds = this.list(() => this.#oneOf(KINDS));
    const replacedBy = this.list(() => this.string());
    this.list(() => this.text());
    const changes: ReviewChange[] = [];
    this.list(() => this.#change(changes));
    const replacement = replacedBy.length > 0 && { replacedBy };
    return { iri, ...(label && { label }), action, ...(from && { from }), kinds, ...replacement, changes };
  }

  #oneOf<T>(choices: readonly T[]): T {
    return choices[Number(this.string())] as T;
  }

  /** Adds a change and those nested in it to `changes`. An item of a list has the property of the list. */
  #change(changes: ReviewChange[], outer?: Place): void {
    let [property, propertyIri] = [this.string(), this.string()];
    const isItem = outer !== undefined && !property;
    if (outer && property) property = `${outer.property} ${abbreviated(outer.value)} › ${property}`;
    else if (outer) ({ property, propertyIri } = outer);
    const [before] = this.list(() => this.text());
    const [after] = this.list(() => this.text());
    // Without a note, an operand that was added to a union would pass for an axiom of its own.
    const note = this.string() || (isItem ? 'an item of its list' : '');
    const change: ReviewChange = { property };
    if (propertyIri) change.propertyIri = propertyIri;
    if (before !== undefined) change.before = before;
    if (after !== undefined) change.after = after;
    if (note) change.note = note;
    const count = Number(this.string());
    if (before !== after || count === 0) changes.push(change);
    for (let left = count; left > 0; left--)
      this.#change(changes, { property, propertyIri, value: after ?? before ?? '' });
  }
}

function abbreviated(value: string): string {
  return value.length > MAX_PLACE ? `${[...value.slice(0, MAX_PLACE)].slice(0, -1).join('')}…` : value;
}
