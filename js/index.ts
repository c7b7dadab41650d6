// The `recension` entry.

export * from './diff.js';
