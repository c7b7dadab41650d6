// The table of what each function and method does with the options that guard or restrict a call.

import { RecensionError } from '../error.js';
import { type Guard, rejectIgnoredOptions, type Rules } from './guards.js';

const WRITING = ['performer', 'reason', 'signal', 'beforeWrite'];
/** Only a change can be proposed, so every other write refuses `draft`. */
const NEVER_FOR_WRITES: Guard[] = ['ifMatch', 'asOf', 'draft', 'dryRun'];
const NEVER_FOR_CHANGES: Guard[] = ['ifMatch', 'asOf', 'at', 'status', 'mode', 'hard', 'dryRun'];
const CHANGE: Rules = { takes: [...WRITING, 'draft', 'limits'], refuses: [...NEVER_FOR_CHANGES, 'ifVersion'] };
const PLAIN_WRITE: Rules = { takes: WRITING, refuses: [...NEVER_FOR_CHANGES, 'ifVersion', 'draft'] };
const GUARDED_WRITE: Rules = { takes: [...WRITING, 'ifVersion'], refuses: [...NEVER_FOR_WRITES, 'status', 'mode'] };
const PRUNING: Guard[] = [...NEVER_FOR_WRITES, 'ifVersion', 'status', 'mode'];

/** A read rejects these, unless a `performer` shows that its options object is shared with a write. */
const WRITE_GUARDS: Guard[] = ['ifVersion', 'status', 'revision'];
const PAGING: Guard[] = ['page', 'offset'];
const HISTORY: Rules = { takes: ['limit', 'before', 'signal'], refuses: [...WRITE_GUARDS, ...PAGING, 'asOf', 'after'] };

const SEARCHING = ['user', 'limitToProject', 'signal'];
const SETUP_ONLY: Guard[] = ['asOf', 'graph', 'graphs', 'permissions'];
const PAGE: Rules = { takes: [...SEARCHING, 'page'], refuses: [...SETUP_ONLY, 'pageSize', 'limit', 'offset', 'after'] };

const SPARQL: Rules = { takes: ['signal', 'limits'], refuses: ['asOf', 'graph', 'graphs'] };
const COMPARING = ['limits', 'literals', 'maxSteps'];

const CALLS = {
  openDataset: { takes: ['index', 'clock', 'limits', 'validate'], refuses: ['asOf'] },
  commit: { takes: [...CHANGE.takes, 'ifVersion'], refuses: NEVER_FOR_CHANGES },
  sync: CHANGE,
  rename: CHANGE,
  restore: CHANGE,
  export: { takes: ['at', 'only', 'signal'], refuses: ['asOf', 'limit'] },
  'dataset.diff': { takes: ['signal'], refuses: ['asOf', 'at'] },
  create: { takes: [...WRITING, 'mode', 'limits'], refuses: [...NEVER_FOR_WRITES, 'ifVersion', 'status'] },
  update: { takes: [...WRITING, 'ifVersion', 'status', 'revision', 'limits'], refuses: [...NEVER_FOR_WRITES, 'mode'] },
  delete: { ...GUARDED_WRITE, takes: [...GUARDED_WRITE.takes, 'hard'] },
  read: { takes: ['asOf', 'signal'], refuses: [...WRITE_GUARDS, 'before'] },
  records: {
    takes: ['limit', 'after', 'includeDeleted', 'asOf', 'signal'],
    refuses: [...WRITE_GUARDS, ...PAGING, 'at', 'before'],
  },
  recordsIn: { takes: ['limits'] },
  reindex: { takes: ['signal'], refuses: ['asOf'] },

  'revisions.list': HISTORY,
  'revisions.log': HISTORY,
  'revisions.pending': HISTORY,
  'revisions.get': { takes: ['signal'], refuses: ['asOf'] },
  'revisions.read': { takes: ['signal'], refuses: ['asOf'] },
  'revisions.diff': { takes: ['signal'], refuses: ['asOf'] },
  'revisions.blame': { takes: ['signal'], refuses: [...WRITE_GUARDS, 'asOf', 'before', 'limit'] },
  'revisions.setStatus': GUARDED_WRITE,
  'revisions.delete': { takes: WRITING, refuses: PRUNING },
  'revisions.deleteAll': { takes: WRITING, refuses: [...PRUNING, 'revision', 'before', 'after', 'limit'] },

  'changes.list': {
    takes: ['limit', 'before', 'after', 'state', 'performer', 'signal'],
    refuses: ['status', ...PAGING, 'asOf', 'at'],
  },
  'changes.get': { takes: ['signal'], refuses: ['asOf', 'at'] },
  'changes.review': {
    takes: ['language', 'labels', 'context', 'mayRead', 'limits', 'signal'],
    refuses: ['asOf', 'at'],
  },
  'changes.amend': { takes: [...WRITING, 'ifVersion', 'limits'], refuses: NEVER_FOR_CHANGES },
  'changes.approve': { takes: [...WRITING, 'ifVersion', 'merge'], refuses: [...NEVER_FOR_CHANGES, 'draft'] },
  'changes.reject': PLAIN_WRITE,
  'changes.comment': PLAIN_WRITE,
  'changes.revert': CHANGE,
  'tags.set': PLAIN_WRITE,
  'tags.list': { takes: ['signal'], refuses: ['asOf', 'at', 'limit', 'before', 'after'] },
  'tags.delete': PLAIN_WRITE,
  'claims.list': { takes: ['signal'] },
  'claims.clear': { takes: ['idleMs', 'signal'] },

  gravsearch: { takes: ['model', 'graphs', 'permissions', 'pageSize', 'limitToProject'], refuses: ['asOf', 'graph'] },
  'search.run': PAGE,
  'search.all': PAGE,
  'search.compile': PAGE,
  'search.count': { takes: SEARCHING, refuses: SETUP_ONLY },
  'search.list': { takes: ['signal'], refuses: ['asOf'] },
  'search.ontology': { takes: [], refuses: ['asOf'] },
  'search.refresh': { takes: ['signal'], refuses: SETUP_ONLY },

  'a connection': { takes: ['updateUrl', 'headers', 'timeoutMs', 'dialect', 'limits'] },
  'store.select': SPARQL,
  'store.construct': SPARQL,
  'store.update': { ...SPARQL, refuses: ['ifVersion', 'graph', 'graphs'] },
  'store.load': { takes: ['graph', 'limits'], refuses: ['graphs'] },
  'store.dump': { takes: [], refuses: SPARQL.refuses },

  parse: { takes: ['limits'] },
  serialize: { takes: ['limits'] },
  diff: { takes: COMPARING },
  review: { takes: ['limits', 'language', 'labels', 'context'] },
  toMarkdown: { takes: ['maxBytes'] },
  merge: { takes: [...COMPARING, 'prefer'] },
  mergeText: { takes: [...COMPARING, 'prefer', 'markerSize', 'strict'] },
  apply: { takes: ['limits'] },
  applyToText: { takes: ['limits'] },
  applyToBytes: { takes: ['limits'] },
  toSparqlUpdate: { takes: ['graph'], refuses: ['graphs'] },
} satisfies Record<string, Rules>;

/** A function or method that takes options. */
export type Call = keyof typeof CALLS;

/** The modes that every write honours. */
const MODES = ['full', 'triplestore'];

/**
 * Rejects `options` that `call` would ignore, and throws if their `signal` is already aborted. `inForce` lists the
 * values that apply to the call anyway, such as those that its search was set up with.
 */
export function checkOptions(call: Call, options: unknown, inForce?: Partial<Record<Guard, readonly unknown[]>>): void {
  // In `texts.map(parse)`, the second argument is an index and not options.
  if (typeof options !== 'object' || options === null) return;
  if (options instanceof Date) throw new RecensionError('invalid', `the options of ${call} cannot be a Date`);
  const given = options as Record<string, unknown>;
  const { takes, refuses }: Rules = CALLS[call];
  const isSharedWithWrite = given.performer !== undefined && !takes.includes('performer');
  const rejected = isSharedWithWrite ? refuses?.filter((guard) => !WRITE_GUARDS.includes(guard)) : refuses;
  rejectIgnoredOptions(call, { takes, refuses: rejected }, given, { mode: MODES, ...inForce });
  if (given.signal instanceof AbortSignal) given.signal.throwIfAborted();
}
