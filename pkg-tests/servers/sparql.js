// What tests need of any running SPARQL server.

/** `endpoint` is the options for `sparqlEndpoint`, and `load` uses the Graph Store protocol at `dataUrl`. */
export function sparqlServer({ dataUrl, ...endpoint }) {
  async function load(body, { graph, type = 'text/turtle' } = {}) {
    const hasGraphs = /trig|n-quads/.test(type);
    const target = graph ? `?graph=${encodeURIComponent(graph)}` : hasGraphs ? '' : '?default';
    const response = await fetch(dataUrl + target, { method: 'POST', headers: { 'content-type': type }, body });
    const answer = await response.text();
    if (!response.ok) throw new Error(`loading failed with ${response.status}: ${answer}`);
  }
  return { ...endpoint, endpoint, load };
}
