// An option that guards or restricts a call is honoured or refused, and never dropped. Any other unknown key is
// ignored, since callers share one object between calls.

import { RecensionError } from '../error.js';

/** What one call does with the names that it may be given. */
export interface Rules {
  /** The names that it honours. A near miss of one is refused. */
  takes: readonly string[];
  /** The guards that it cannot honour. They and their near misses are refused, unless they ask for nothing. */
  refuses?: readonly Guard[];
}

interface Advice {
  /** The values, as text in lower case, that ask for what happens anyway. */
  idle?: readonly string[];
  instead: string;
}

const GUARDS = {
  ifVersion: { instead: 'a version guards only an update, a deletion of a record, or a change of status' },
  ifMatch: { instead: 'the guard is called ifVersion' },
  status: { idle: ['published'], instead: 'only an update can be saved as a draft, and no list is filtered by status' },
  revision: { idle: ['true', 'false'], instead: 'a revision is read or deleted by its own IRI' },
  mode: { idle: ['full'], instead: 'only a create can write to the search index alone' },
  asOf: { instead: 'only read takes asOf, for one record' },
  limit: { idle: ['infinity'], instead: 'only lists of records and of history have a limit' },
  before: { instead: 'only lists of history go on before an item' },
  after: { instead: 'only the list of records goes on after an item' },
  page: { idle: ['0'], instead: 'a list goes on from an item, and a search by its OFFSET' },
  offset: { idle: ['0'], instead: 'a list goes on from an item, and a search by its OFFSET' },
  graph: { instead: 'a search is set up with graphs, and SPARQL names its own' },
  graphs: { instead: 'a search is set up with graphs, and a document is loaded into one graph' },
  permissions: { instead: 'a search is set up with its permissions' },
  pageSize: { instead: 'a search is set up with its pageSize' },
  limitToResourceClass: { instead: 'name the class in the query' },
} satisfies Record<string, Advice>;

/** A name that restricts what some call does. */
export type Guard = keyof typeof GUARDS;

/** Names that are one letter from an option, and mean something else if their value is of this type. */
const LOOKALIKES = new Map([
  ['limit', 'number'],
  ['limits', 'object'],
  ['graphs', 'object'],
  ['revisions', 'object'],
]);

/** A wrong or added letter turns a shorter name into too many ordinary words, as `mode` into `more` or `model`. */
const SHORTEST_WITH_ANY_SLIP = 5;

/** So does a slip in the first letter, as `reason` into `season`. */
const SHORTEST_WITH_ANY_START = 8;

/**
 * Throws `invalid` if `call` would drop something in `given` that its caller counts on. `inForce` has the values that
 * hold for the call anyway.
 */
export function refuseDropped(
  call: string,
  { takes, refuses = [] }: Rules,
  given: Readonly<Record<string, unknown>>,
  inForce: Partial<Record<Guard, readonly unknown[]>> = {},
): void {
  const asksFor = (guard: Guard, value: unknown) =>
    !(inForce[guard] ?? (GUARDS[guard] as Advice).idle ?? []).some((idle) => asText(idle) === asText(value));
  const refusal = (key: string, advice: string) =>
    new RecensionError('invalid', `${call} cannot take ${key}: ${advice}`);

  for (const guard of refuses) {
    if (isGiven(given[guard]) && asksFor(guard, given[guard])) throw refusal(guard, GUARDS[guard].instead);
  }
  for (const key of Object.keys(given)) {
    if (takes.includes(key) || refuses.includes(key as Guard) || LOOKALIKES.get(key) === typeof given[key]) continue;
    const meant = takes.find((name) => isNearMiss(key, name) && !isGiven(given[name]));
    if (meant && isGiven(given[key])) throw refusal(key, `did you mean ${meant}?`);
    const guard = refuses.find((name) => isNearMiss(key, name));
    if (guard && isGiven(given[key]) && asksFor(guard, given[key])) throw refusal(key, GUARDS[guard].instead);
  }
}

function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

function asText(value: unknown): string {
  return Array.isArray(value) ? value.map(String).sort().join(' ') : String(value).toLowerCase();
}

/** Whether `key` is `name` in another case or with separators, or has one letter swapped, added, dropped or wrong. */
function isNearMiss(key: string, name: string): boolean {
  const [typed, right] = [key.toLowerCase().replace(/[^\p{L}\d]/gu, ''), name.toLowerCase()];
  if (typed === right) return true;
  let at = 0;
  while (typed[at] === right[at]) at++;
  const [rest, expected] = [typed.slice(at), right.slice(at)];
  const isSwapped = rest === expected.charAt(1) + expected.charAt(0) + expected.slice(2);
  const isAdded = rest.slice(1) === expected;
  const isDropped = rest === expected.slice(1);
  if (isSwapped || (isAdded && rest[0] === right[at - 1])) return true;
  if (at === 0 && right.length < SHORTEST_WITH_ANY_START) return false;
  if (right.length < SHORTEST_WITH_ANY_SLIP) return isDropped && rest !== '';
  return isAdded || isDropped || rest.slice(1) === expected.slice(1);
}
