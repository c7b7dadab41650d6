// Runs the suite at its full size: see scale.js.

process.env.RECENSION_FULL = '1';
await import('./revision.test.js');
