// Finds the third-party test data, which is not part of the project.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = process.env.RECENSION_SHARED ?? fileURLToPath(new URL('../../../shared', import.meta.url));

/** The path of a file or folder in the test data. */
export const shared = (...parts) => join(root, ...parts);

/** The `skip` option of a suite that lacks something. In CI nothing may be lacking. */
export function skipBecause(reason) {
  if (process.env.CI) throw new Error(reason);
  return reason;
}

/** The `skip` option of a suite that reads this part of the test data: `false` when it is there. */
export const skipWithout = (...parts) => !existsSync(shared(...parts)) && skipBecause(`${shared(...parts)} is absent`);
