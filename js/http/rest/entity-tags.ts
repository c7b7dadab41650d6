// Entity tags. A record's tag is its version, with a suffix for any format but the default one.

import { RDF_TYPES, type RdfType } from '../media.js';

/** Each format has a tag of its own, so that a cache does not serve one in place of another. */
const FORMAT_SUFFIXES = new Map(Object.keys(RDF_TYPES).map((type) => [type, `.${type.replace(/^.*\/|\W/g, '')}`]));
FORMAT_SUFFIXES.delete('text/turtle');

/** What Apache, Caddy, Jetty and others append to the tag of a response that they compress. Several may do so. */
const CODINGS = ['gzip', 'br', 'deflate', 'zstd', 'compress', 'dcb', 'dcz', 'df', 'gz'];
const COMPRESSED = new RegExp(`(?:[-;]{1,2}(?:${CODINGS.join('|')})){1,3}$`, 'i');

/** The tag of `version` as `type`, without its quotation marks. */
export function tagOf(version: string, type?: RdfType): string {
  return version + (FORMAT_SUFFIXES.get(type ?? '') ?? '');
}

/** The `ETag` header for `version`. */
export function entityTag(version: string, type?: RdfType): { etag: string } {
  return { etag: `"${tagOf(version, type)}"` };
}

/** Recovers the tag that the handler sent. A proxy that compresses a response weakens its tag or appends to it. */
export function originalTag(sent: string): string {
  return sent.trim().replace(/^W\//, '').replaceAll('"', '').replace(COMPRESSED, '');
}

/** The version that a tag of any format stands for. */
export function versionOf(sent: string): string {
  const tag = originalTag(sent);
  const suffix = [...FORMAT_SUFFIXES.values()].find((it) => tag.endsWith(it));
  return suffix ? tag.slice(0, -suffix.length) : tag;
}
