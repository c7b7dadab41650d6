// The forms of `recension diff` that are a review, and their flags.

import type { Command } from 'commander';
import { parse, type Rdf, review } from 'recension';
import { read, type ReadFlags, readOptions } from './files.js';
import { withSources } from './report.js';

export const REVIEW_FORMS = ['review', 'markdown', 'html'] as const;
export type ReviewForm = (typeof REVIEW_FORMS)[number];

/** The flags that {@link withReviewFlags} adds. */
export interface ReviewFlags extends ReadFlags {
  language?: string;
  labels?: string[];
  labelsFrom?: string[];
  maxBytes?: number;
}

export function withReviewFlags(command: Command): Command {
  const add = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return command
    .option('--language <tag>', "the language of a review's labels, such as de-CH")
    .option('--labels <property>', 'a property to take labels from, as an IRI or a prefixed name; may be repeated', add)
    .option('--labels-from <file>', 'more RDF to take labels from, such as an import; may be repeated', add)
    .option('--max-bytes <count>', 'shorten Markdown to fit; a comment on GitHub holds 65536', Number);
}

export function isReviewForm(form: unknown): form is ReviewForm {
  return REVIEW_FORMS.includes(form as ReviewForm);
}

export async function reviewAsFlagged(
  before: Rdf,
  after: Rdf,
  form: ReviewForm,
  flags: ReviewFlags,
): Promise<{ isEmpty: boolean; print: () => string }> {
  const { language, labels, labelsFrom = [], maxBytes } = flags;
  const options = await readOptions(flags);
  const context: Rdf[] = [];
  for (const path of labelsFrom) {
    const file = await read(path);
    // The library cannot say which of several contexts a fault is in, so each is first read by itself.
    await withSources({ file }, () => parse(file.data, { ...options, format: undefined }));
    context.push({ data: file.data, onWarning: () => undefined });
  }
  const found = review(before, after, { ...options, language, labels, context });
  const printers = {
    review: () => found.toString(),
    markdown: () => found.toMarkdown({ maxBytes }),
    html: () => found.toHtml(),
  };
  return { isEmpty: found.entities.length === 0, print: printers[form] };
}
