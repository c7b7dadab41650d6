// Entity tags. A record's tag is its version, followed by a mark of the format unless that is the default one.

import { RDF_TYPES, type RdfType } from '../media.js';

/** The mark of each format. A cache that has one must not take another for it. */
const MARKS = new Map(Object.keys(RDF_TYPES).map((type) => [type, `.${type.replace(/^.*\/|\W/g, '')}`]));
MARKS.delete('text/turtle');

/** What Apache, Caddy, Jetty and others append to the tag of a response that they compress, each in its turn. */
const CODINGS = ['gzip', 'br', 'deflate', 'zstd', 'compress', 'dcb', 'dcz', 'df', 'gz'];
const COMPRESSED = new RegExp(`(?:[-;]{1,2}(?:${CODINGS.join('|')})){1,3}$`, 'i');

/** The tag of `version` as `type`, without its quotation marks. */
export function tagOf(version: string, type?: RdfType): string {
  return version + (MARKS.get(type ?? '') ?? '');
}

/** The `ETag` header for `version`. */
export function entityTag(version: string, type?: RdfType): { etag: string } {
  return { etag: `"${tagOf(version, type)}"` };
}

/** A tag as the handler gave it out. A proxy that compresses a response weakens its tag or adds to it. */
export function ownTag(sent: string): string {
  return sent.trim().replace(/^W\//, '').replaceAll('"', '').replace(COMPRESSED, '');
}

/** The version that a tag of any format stands for. */
export function versionOf(sent: string): string {
  const tag = ownTag(sent);
  const mark = [...MARKS.values()].find((it) => tag.endsWith(it));
  return mark ? tag.slice(0, -mark.length) : tag;
}
