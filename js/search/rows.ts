// The rows of a prequery that a caller has run for themselves, in whichever form their SPARQL client gives.

import { expectList, expectObject } from '../engine/arguments.js';

/** A cell: its text, an RDF/JS term, or a term of SPARQL's JSON results. */
export type PrequeryCell = string | { value: string } | undefined;

/** A row, by variable name without `?`: a plain object, a `Map`, or RDF/JS bindings. */
export type PrequeryRow = Record<string, PrequeryCell> | { get(name: string): PrequeryCell };

/** The text of each row's cells, in the order of `columns`. */
export function cellsOf(rows: Iterable<PrequeryRow>, columns: string[]): (string | undefined)[][] {
  return expectList(rows, 'the rows').map((row) => {
    expectObject(row, 'a row');
    return columns.map((column) => {
      const cell = hasGetter(row) ? row.get(column) : row[column];
      return typeof cell === 'string' ? cell : cell?.value;
    });
  });
}

function hasGetter(row: PrequeryRow): row is { get(name: string): PrequeryCell } {
  return typeof row.get === 'function';
}
