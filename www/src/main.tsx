// Starts the editor.

import { render } from 'preact';
import { App } from './app.js';
import { followWorkspace } from './data/current.js';

followWorkspace();
render(<App />, document.getElementById('app')!);
