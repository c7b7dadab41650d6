// Merging and patching files in their own text.

import { call } from '../engine/engine.js';
import { checkOptions } from '../engine/options.js';
import { packRdf, type Rdf, type RdfSource } from '../rdf/input.js';
import { type PackedQuads, unpackTerms } from '../rdf/packed.js';
import { placed, type Warning, type WarningOptions } from '../rdf/warnings.js';
import { type ApplyOptions, packPatch } from './apply.js';
import type { Diff } from './diff.js';
import { type Conflict, type MergeOptions, type PackedConflict, unpackConflict } from './merge.js';

/** A document as text or bytes. */
export type RdfText = string | Uint8Array | RdfSource;

/** How to read and merge three files. */
export interface MergeTextOptions extends MergeOptions {
  /** The side that settles every conflict. Without it, the text has both versions between git's markers. */
  prefer?: 'ours' | 'theirs';
  /** How many characters a conflict marker has. 7 by default. */
  markerSize?: number;
  /** Throws if a version cannot be read. By default the texts are then merged by lines, with a warning. */
  strict?: boolean;
}

/** The outcome of {@link mergeText}. */
export interface MergeTextResult {
  /** Our text with their changes. Keeping one side of every conflict block gives the text that `prefer` would. */
  text: string;
  /** The same in our file's encoding, if that was given as bytes. */
  bytes?: Uint8Array;
  /** The changes that could not both be made, whether or not `prefer` has settled them. */
  conflicts: (Conflict | LineConflict)[];
  /** All that `onWarning` is told. */
  warnings: Warning[];
}

/** A conflict of which RDF says nothing: in a comment, a key of JSON, or the lines of a file that cannot be read. */
export interface LineConflict {
  kind: 'lines';
  /** The line of our text on which it starts, counted from 1. */
  line: number;
  /** The text there in the base. */
  base: string;
  /** Ours. */
  ours: string;
  /** Theirs. */
  theirs: string;
  /** What happened, on one line. */
  message: string;
  /** The message and the three versions, for people. */
  text: string;
}

/** What `file_to_js` in src/wasm/edit.rs writes. */
interface PackedFile {
  text: string;
  bytes?: Uint8Array;
  warnings: { warning: Warning; side?: string }[];
}

/** What `merge_text` there writes. */
interface PackedTextMerge extends PackedQuads {
  file: PackedFile;
  conflicts: PackedConflict[];
  lineConflicts: Pick<LineConflict, 'line' | 'base' | 'ours' | 'theirs'>[];
}

/**
 * Makes the changes from `base` to `theirs` in our text, and leaves every other byte of it alone. The result says what
 * {@link merge} does.
 *
 * @throws {RecensionError} `unsupported`, if the text would have to be written anew and lose something.
 */
export function mergeText(base: RdfText, ours: RdfText, theirs: RdfText, options?: MergeTextOptions): MergeTextResult {
  checkOptions('mergeText', options);
  const inputs = [packRdf(base, options, 'base'), packRdf(ours, options, 'ours'), packRdf(theirs, options, 'theirs')];
  const packed = call((wasm) => wasm.mergeText(inputs[0], inputs[1], inputs[2], options ?? {}) as PackedTextMerge);
  const terms = unpackTerms(packed);
  const conflicts = [
    ...packed.conflicts.map((conflict) => unpackConflict(terms, conflict)),
    ...packed.lineConflicts.map(describe),
  ];
  const { text, bytes } = packed.file;
  const warnings = packed.file.warnings.map(({ warning, side }) => placed(warning, side));
  const sources: Record<string, RdfText> = { base, ours, theirs };
  for (const warning of warnings) listener(sources[warning.side ?? 'ours']!, options)?.(warning);
  return { text, ...(bytes && { bytes }), conflicts, warnings };
}

/**
 * The text of a file after the changes that {@link apply} would make. Only those statements are different in it.
 *
 * @throws {RecensionError} `conflict`, as `apply` does, and `unsupported`, as {@link mergeText} does.
 */
export function applyToText(text: RdfText, patch: Diff | Rdf, options?: ApplyOptions): string {
  checkOptions('applyToText', options);
  return applyToFile(text, patch, options).text;
}

/** Like {@link applyToText}, but gives bytes in the file's own encoding. */
export function applyToBytes(bytes: Uint8Array | RdfSource, patch: Diff | Rdf, options?: ApplyOptions): Uint8Array {
  checkOptions('applyToBytes', options);
  const file = applyToFile(bytes, patch, options);
  return file.bytes ?? new TextEncoder().encode(file.text);
}

function applyToFile(source: RdfText, patch: Diff | Rdf, options?: ApplyOptions): PackedFile {
  const input = packRdf(source, options, 'the text');
  const { packed, isDiff } = packPatch(patch, options);
  const file = call((wasm) => wasm.applyToText(input, packed, isDiff, Boolean(options?.lenient)) as PackedFile);
  // The result has no place for a warning, and a file must not be written anew in silence.
  const warn = listener(source, options) ?? (({ message }): void => console.warn(`warning: ${message}`));
  for (const { warning } of file.warnings) warn(placed(warning));
  return file;
}

function listener(source: RdfText, options?: WarningOptions): WarningOptions['onWarning'] {
  return (source as Partial<RdfSource>).onWarning ?? options?.onWarning;
}

function describe(conflict: PackedTextMerge['lineConflicts'][number]): LineConflict {
  const message = `line ${conflict.line}: both sides changed the text`;
  const version = (side: 'base' | 'ours' | 'theirs'): string[] =>
    (conflict[side].trim() || '(nothing)').split(/\r\n?|\n/).map((line) => `  ${side.padEnd(8)}${line}\n`);
  const text = [`${message}\n`, ...version('base'), ...version('ours'), ...version('theirs')].join('');
  return { kind: 'lines', ...conflict, message, text };
}
