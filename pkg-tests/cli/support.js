// Runs the packed package's command in a folder of its own.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const bin = fileURLToPath(new URL('../node_modules/.bin', import.meta.url));

/** A folder that holds `files` and lasts as long as the test `t`. */
export function folder(t, files = {}) {
  const path = mkdtempSync(join(tmpdir(), 'recension-cli-'));
  t.after(() => rmSync(path, { recursive: true, force: true }));
  const env = { PATH: bin + delimiter + process.env.PATH, HOME: path, GIT_CONFIG_NOSYSTEM: '1' };
  const here = {
    path,
    env,
    write: (more) => Object.entries(more).forEach(([name, data]) => writeFileSync(join(path, name), data)),
    read: (name) => readFileSync(join(path, name), 'utf8'),
    /** Runs a line of shell. */
    run: (line) => spawnSync(line, { shell: true, cwd: path, env, encoding: 'utf8' }),
    /** Runs a line that must succeed without a warning, and gives what it printed. */
    ok(line) {
      const { status, stdout, stderr } = here.run(line);
      assert.deepEqual([status, stderr], [0, ''], line);
      return stdout;
    },
    /** Runs a line that must fail, print nothing, and say `message`. */
    fails(line, message) {
      const { status, stdout, stderr } = here.run(line);
      assert.deepEqual([status, stdout], [2, ''], line);
      assert.match(stderr, message, line);
    },
  };
  here.write(files);
  return here;
}
