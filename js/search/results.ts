// What a search finds, as plain data.

/** A JSON value. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** One page of results. */
export interface Page {
  /** The main resources, in order. */
  resources: Resource[];
  /** Whether the page was full when it was cut, so that the next one is worth asking for. */
  mayHaveMoreResults: boolean;
  /** Which page this is, from 0. */
  number: number;
  /** The document that DSP-API would send; for the `rdf` model, ordinary JSON-LD in the same envelope. */
  toJsonLd(): Record<string, Json>;
}

/** A user's permission: restricted view, view, modify, delete or change rights. Each includes those before it. */
export type PermissionLevel = 'RV' | 'V' | 'M' | 'D' | 'CR';

/** What the `knora` model keeps about a resource or a value. The `rdf` model has none of it. */
export interface Metadata {
  /** The IRI of the project. */
  project?: string;
  /** The IRI of the user who created it. */
  creator?: string;
  /** Its permission literal, as stored. */
  permissions?: string;
  /** What the user who asked may do with it. */
  userPermission?: PermissionLevel;
  /** When it was created, in UTC, as ISO 8601 writes it. */
  created?: string;
  /** The authors of a resource, or of a file. */
  authorship?: string[];
  /** Its permanent address. */
  arkUrl?: string;
  /** The permanent address of this version. */
  versionArkUrl?: string;
}

/** A resource, with the values that CONSTRUCT asks for, that matched, and that the user may see. */
export interface Resource extends Metadata {
  /** Its IRI. A blank node has a label such as `_:b0`, which holds for one page. */
  iri: string;
  /** Its class, or the first of several. In the `knora` model there is always exactly one. */
  type?: string;
  /** All its classes. */
  types: string[];
  /** Its `rdfs:label`, or of several the one that suits the user's language best. */
  label?: string;
  /** Its values, by the full IRI of the property that they are stored with, in the schema of the response. */
  properties: Record<string, Value[]>;
  /** The links that point at it. */
  incoming: IncomingLink[];
  /** When it was last changed. */
  modified?: string;
}

/** What the `knora` model keeps about a value. */
export interface ValueMetadata extends Metadata {
  /** The IRI of this version of the value. */
  iri?: string;
  /** Its value class, in the complex schema. */
  type?: string;
  /** What all its versions share. */
  uuid?: string;
  /** A remark on it. */
  comment?: string;
}

/** A link, seen from its target. */
export interface IncomingLink extends ValueMetadata {
  /** The link property. */
  property: string;
  /** The resource that has the link. */
  source: Resource;
}

/** One value of a property. `kind` says what it is, and `value` always holds its main datum. */
export type Value = ValueMetadata &
  (
    | TextContent
    | NumberContent
    | { kind: 'boolean'; value: boolean }
    | { kind: 'uri' | 'time' | 'color' | 'geometry' | 'geoname' | 'regionPreview'; value: string }
    | DateContent
    | { kind: 'interval'; value: string; start: number; end: number }
    | { kind: 'listNode'; value: string; label?: string }
    | LinkContent
    | FileContent
    | { kind: 'literal'; value: string; datatype: string }
    | { kind: 'collection'; value: Value[] }
    | { kind: 'triple'; value: { subject: string; predicate: string; object: Value } }
  );

/** A text. */
export interface TextContent {
  kind: 'text';
  /** The text, without markup. */
  value: string;
  language?: string;
  /** Its base direction, if it has one. */
  direction?: 'ltr' | 'rtl';
  /** The text with its markup, as an XML document. Only the complex schema has it. */
  xml?: string;
  /** The IRI of the mapping that names the elements of `xml`. */
  mapping?: string;
  /** Which markup a text with `xml` is meant to have: none, the standard mapping's, or a project's own. */
  textType?: 'unformatted' | 'formatted' | 'customFormatted';
}

/** A number. */
export interface NumberContent {
  kind: 'integer' | 'decimal';
  /** The nearest JavaScript number. */
  value: number;
  /** The exact digits. */
  lexical: string;
  /** The IRI of its XSD datatype. */
  datatype: string;
}

/** A range of days. */
export interface DateContent {
  kind: 'date';
  /** The date as a query writes it, such as `GREGORIAN:1848 CE:1850-06 CE`. */
  value: string;
  calendar: 'GREGORIAN' | 'JULIAN' | 'ISLAMIC';
  start: DatePoint;
  end: DatePoint;
}

/** One end of a date, as far as it is known. An Islamic date has no era. */
export interface DatePoint {
  year: number;
  month?: number;
  day?: number;
  era?: 'CE' | 'BCE';
}

/** A link to another resource. */
export interface LinkContent {
  kind: 'link';
  /** The IRI of the target. */
  value: string;
  /** The target, unless it is shown elsewhere. */
  target?: Resource;
}

/** A file. */
export interface FileContent {
  kind: 'file';
  /** Its URL. */
  value: string;
  filename: string;
  mimeType?: string;
  /** The IIIF server of a still image. */
  iiifBase?: string;
  width?: number;
  height?: number;
  copyrightHolder?: string;
  /** The IRI of its licence. */
  license?: string;
}
