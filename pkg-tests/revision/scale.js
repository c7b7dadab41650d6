// How much the suite does. `npm run test:full` does it all; `npm test` does a little of each thing.

const { RECENSION_FULL, RECENSION_ROUNDS, RECENSION_REVISIONS } = process.env;

export const FULL = Boolean(RECENSION_FULL);

/** How often the writers race. */
export const ROUNDS = Number(RECENSION_ROUNDS ?? (FULL ? 100 : 2));

/** The length of a long history. */
export const REVISIONS = Number(RECENSION_REVISIONS ?? (FULL ? 10_000 : 12));
