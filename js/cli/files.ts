// The files that commands read and write, and the options that say how.

import { randomUUID } from 'node:crypto';
import { chmod, readdir, readFile, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { getSystemErrorMap } from 'node:util';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Format, type ReadOptions, RecensionError } from 'recension';
import type { Source } from './report.js';

export const formats: Format[] = ['turtle', 'ntriples', 'trig', 'nquads', 'rdfxml', 'jsonld'];

/** What follows a file's name in that of its next content, until that is whole. */
const DRAFT = /^\.[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** A file's bytes. Its encoding and its syntax are the library's to find out. */
export interface File extends Source {
  data: Uint8Array;
}

/** The flags that {@link withReadFlags} adds. */
export interface ReadFlags {
  format?: Format;
  base?: string;
  context?: [url: string, path: string][];
}

export function withReadFlags(command: Command): Command {
  return command
    .addOption(new Option('--format <syntax>', 'the syntax of the files (default: detected)').choices(formats))
    .option('--base <iri>', 'what relative IRIs are resolved against')
    .option('--context <url=file>', 'a local copy of a remote JSON-LD context; may be repeated', addContext);
}

export async function readOptions({ format, base, context = [] }: ReadFlags): Promise<ReadOptions> {
  const contexts: Record<string, string> = {};
  for (const [url, path] of context) contexts[url] = new TextDecoder().decode((await read(path)).data);
  return { format, baseIri: base, contexts };
}

let input: Promise<Uint8Array> | undefined;

/** Reads the file at `path`, or the standard input for `-`. `name` is what messages call it. */
export async function read(path: string, name = path): Promise<File> {
  if (path === '-') return { name: 'standard input', data: await (input ??= buffer(process.stdin)) };
  return { name, data: await readFile(path).catch(failedTo('read', path)) };
}

/** Writes `text` to the standard output, or to the file at `path`, which is replaced whole or not at all. */
export async function write(text: string, path = '-'): Promise<void> {
  if (path === '-') process.stdout.write(text);
  else await replace(path, text).catch(failedTo('write', path));
}

/** Where `path` leads, past every symbolic link. No file need be there yet. */
export async function resolved(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? join(folder, basename(path)) : resolved(resolve(folder, link));
}

/** Removes what processes that were killed while they wrote to the resolved `path` have left beside it. */
export async function removeDrafts(path: string): Promise<void> {
  const [folder, name] = [dirname(path), basename(path)];
  const drafts = (await readdir(folder)).filter((it) => it.startsWith(name) && DRAFT.test(it.slice(name.length)));
  await Promise.all(drafts.map((draft) => rm(join(folder, draft), { force: true })));
}

async function replace(path: string, text: string): Promise<void> {
  const old = await stat(path).catch(() => undefined);
  if (old && !old.isFile()) return writeFile(path, text);
  const target = await resolved(path);
  const draft = `${target}.${randomUUID()}`;
  try {
    await writeFile(draft, text, { mode: old?.mode });
    if (old) await chmod(draft, old.mode);
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Turns the system's error into one that says what could not be done. */
export function failedTo(verb: string, path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    if (error instanceof RecensionError) throw error;
    const reason = getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
    throw new RecensionError(error.code === 'ENOENT' ? 'not-found' : 'invalid', `cannot ${verb} ${path}: ${reason}`);
  };
}

function addContext(value: string, earlier: ReadFlags['context'] = []): ReadFlags['context'] {
  const at = value.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('Give it as URL=FILE.');
  return [...earlier, [value.slice(0, at), value.slice(at + 1)]];
}
