// The RDF/JS terms and quads that Recension hands out. Their data is in own properties, so it survives
// `JSON.stringify` and `structuredClone`.

import type * as RDF from '@rdfjs/types';

type Other = RDF.Term | null | undefined;

export class NamedNode implements RDF.NamedNode {
  readonly termType = 'NamedNode';

  constructor(readonly value: string) {}

  equals(other: Other): boolean {
    return other?.termType === this.termType && other.value === this.value;
  }
}

export class BlankNode implements RDF.BlankNode {
  readonly termType = 'BlankNode';

  constructor(readonly value: string) {}

  equals(other: Other): boolean {
    return other?.termType === this.termType && other.value === this.value;
  }
}

export class Literal implements RDF.Literal {
  readonly termType = 'Literal';
  /** The base direction. A literal that has none does not have the property. */
  declare readonly direction?: 'ltr' | 'rtl';

  constructor(
    readonly value: string,
    readonly language: string,
    readonly datatype: RDF.NamedNode,
    direction?: 'ltr' | 'rtl',
  ) {
    if (direction) this.direction = direction;
  }

  equals(other: Other): boolean {
    return (
      other?.termType === this.termType &&
      other.value === this.value &&
      other.language.toLowerCase() === this.language &&
      (other.direction || undefined) === this.direction &&
      this.datatype.equals(other.datatype)
    );
  }
}

class DefaultGraph implements RDF.DefaultGraph {
  readonly termType = 'DefaultGraph';
  readonly value = '';

  equals(other: Other): boolean {
    return other?.termType === this.termType;
  }
}

export class Quad implements RDF.Quad {
  readonly termType = 'Quad';
  readonly value = '';

  constructor(
    readonly subject: RDF.Quad_Subject,
    readonly predicate: RDF.Quad_Predicate,
    readonly object: RDF.Quad_Object,
    readonly graph: RDF.Quad_Graph,
  ) {}

  equals(other: Other): boolean {
    // Quads of older libraries have no `termType`.
    const quad = other as Partial<RDF.BaseQuad> | null | undefined;
    return (
      this.subject.equals(quad?.subject) &&
      this.predicate.equals(quad?.predicate) &&
      this.object.equals(quad?.object) &&
      this.graph.equals(quad?.graph)
    );
  }
}

export const defaultGraph: RDF.DefaultGraph = new DefaultGraph();
export const langString: RDF.NamedNode = new NamedNode('http://www.w3.org/1999/02/22-rdf-syntax-ns#langString');
export const dirLangString: RDF.NamedNode = new NamedNode('http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString');
export const xsdString: RDF.NamedNode = new NamedNode('http://www.w3.org/2001/XMLSchema#string');
