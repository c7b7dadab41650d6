// The real servers that tests run against.

export { oxigraph } from './oxigraph.js';
