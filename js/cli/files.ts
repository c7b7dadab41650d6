// The files that commands read and write, and the options that say how.

import { randomUUID } from 'node:crypto';
import { chmod, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { getSystemErrorMap } from 'node:util';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Format, type ReadOptions, RecensionError } from 'recension';
import type { Source } from './report.js';

export const formats: Format[] = ['turtle', 'ntriples', 'trig', 'nquads', 'rdfxml', 'jsonld'];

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

async function replace(path: string, text: string): Promise<void> {
  const old = await stat(path).catch(() => undefined);
  if (!old?.isFile()) return writeFile(path, text);
  const target = await realpath(path);
  const draft = `${target}.${randomUUID()}`;
  try {
    await writeFile(draft, text, { mode: old.mode });
    await chmod(draft, old.mode);
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

function failedTo(verb: string, path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    const reason = getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
    throw new RecensionError(error.code === 'ENOENT' ? 'not-found' : 'invalid', `cannot ${verb} ${path}: ${reason}`);
  };
}

function addContext(value: string, earlier: ReadFlags['context'] = []): ReadFlags['context'] {
  const at = value.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('Give it as URL=FILE.');
  return [...earlier, [value.slice(0, at), value.slice(at + 1)]];
}
