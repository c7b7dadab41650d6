// Numbers, Unicode and SERVICE in the in-memory store, as the wasm file evaluates them.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { memoryStore } from 'recension';

const XSD = 'PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>';

/** What `expression` gives for each `?text`. */
async function evaluate(expression, texts) {
  const rows = texts.map((text, n) => `(${n} ${JSON.stringify(text)})`).join(' ');
  const query = `${XSD} SELECT (${expression} AS ?result) { VALUES (?n ?text) { ${rows} } } ORDER BY ?n`;
  return (await memoryStore().select(query)).map(({ result }) => result?.value);
}

describe('the in-memory evaluator', () => {
  it('reads and writes doubles of every magnitude exactly', async () => {
    const digits = ['1.2345678901234567', '9.007199254740993', '4.9406564584124654'];
    const texts = Array.from({ length: 631 }, (_, n) => digits.map((it) => `${it}e${n - 323}`)).flat();
    assert.deepEqual((await evaluate('xsd:double(?text)', texts)).map(Number), texts.map(Number));
  });

  it('casts between floats, decimals and strings', async () => {
    const expression = 'CONCAT(STR(xsd:float(?text)), " ", STR(xsd:decimal(xsd:double(?text))))';
    assert.deepEqual(await evaluate(expression, ['1.5', '-2e3']), ['1.5 1.5', '-2000 -2000']);
  });

  it('knows the categories and cases of Unicode', async () => {
    const expression = String.raw`REGEX(?text, "^\\p{Lu}\\p{Nd}$") && REGEX(?text, LCASE(?text), "i")`;
    assert.deepEqual(await evaluate(expression, ['É7', 'Ω٣', '𐐀𝟘', 'é7']), ['true', 'true', 'true', 'false']);
  });

  it('refuses SERVICE wherever it stands, before the evaluator sees it', async () => {
    const store = memoryStore();
    const service = 'SERVICE <urn:elsewhere> { ?s ?p ?o }';
    for (const query of [
      `SELECT * { ${service} }`,
      `SELECT * { FILTER EXISTS { ${service} } }`,
      `SELECT (COUNT(EXISTS { ${service} }) AS ?n) {}`,
      `SELECT * {} ORDER BY EXISTS { ${service} }`,
    ]) {
      await assert.rejects(store.select(query), { code: 'unsupported' }, query);
    }
    assert.deepEqual(await store.select('SELECT ?s { SERVICE SILENT <urn:elsewhere> { ?s ?p ?o } }'), [{}]);
  });
});
