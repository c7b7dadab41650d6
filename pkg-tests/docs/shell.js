// Runs shell samples. Commands that build, test or install cannot run inside a test, so what they name must exist.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { inRepository } from '../support/project.js';

const manifest = JSON.parse(readFileSync(inRepository('package.json'), 'utf8'));
const RUN = ['recension', 'curl', 'echo', 'git', 'sed'];
const SERVE_ADDRESS = '127.0.0.1:3333';

/** How the manual names the file that `npm pack` writes. */
export const TARBALL_IN_MANUAL = `/path/to/${manifest.name}-${manifest.version}.tgz`;

/** The commands of a sample, without its comments. */
export const commandsOf = (code) =>
  code
    .replaceAll('\\\n', '')
    .split('\n')
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean);

/** Gives what the sample printed. */
export async function runShell({ code }, desk) {
  let printed = '';
  for (const command of commandsOf(code)) {
    const [program, ...words] = command.replace(/^(\w+=\S*\s+)*/, '').split(/\s+/);
    if (program === 'recension' && words[0] === 'serve') await serve(await desk.connect(command), desk);
    else if (RUN.includes(program)) printed += await run(await desk.connect(command), desk);
    else assert.ok(NAMES_WHAT_EXISTS[program]?.(words), `this names something unknown: ${command}`);
  }
  return printed;
}

export async function run(command, { options }) {
  const child = spawn(command, { ...options, shell: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const [printed, complaint, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  const foundChanges = status === 1 && command.includes('recension diff');
  assert.ok(status === 0 || foundChanges, `${command}\nexited with ${status}: ${complaint}`);
  return printed;
}

/** The server takes a free port, and stays for the rest of the page. */
async function serve(command, desk) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  const child = spawn(`exec env ${command} --port 0`, { ...desk.options, shell: true, stdio });
  desk.after(() => child.kill('SIGKILL'));
  for await (const line of createInterface(child.stdout)) {
    const [, address] = /^Listening on http:\/\/(.*)/.exec(line) ?? [];
    if (address) return void desk.addresses.set(SERVE_ADDRESS, address);
  }
  assert.fail(`the server did not start: ${command}`);
}

const exists = (...paths) => paths.some((path) => existsSync(inRepository(path)));
const isName = (word) => !/^(-|\d)/.test(word);

const NAMES_WHAT_EXISTS = {
  node(words) {
    return words.filter((word) => word.includes('/')).every((path) => exists(path));
  },
  cargo(words) {
    const [option, name] = words.slice(words.findIndex((word) => /^--(test|example)$/.test(word)));
    if (option === '--test') return exists(`tests/${name}`, `tests/${name}.rs`);
    return option === '--example' ? exists(`examples/${name}.rs`) : ['test', 'doc'].includes(words[0]);
  },
  npm([verb, ...words]) {
    const [script, ...topics] = words.filter(isName);
    const packages = [TARBALL_IN_MANUAL, ...Object.keys(manifest.devDependencies)];
    if (verb === 'install') return words.filter(isName).every((name) => packages.includes(name));
    if (verb !== 'run') return verb === 'pack' || verb === 'ci' || verb in manifest.scripts;
    return script === 'bench'
      ? topics.every((topic) => exists(`bench/topics/${topic}.js`))
      : script in manifest.scripts;
  },
};
