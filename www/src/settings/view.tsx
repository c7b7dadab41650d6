// The Settings view.

import { useState } from 'preact/hooks';
import { settings } from '../data/settings.js';
import { Field } from '../ui/controls.js';
import { announce } from '../ui/notices.js';
import { BrowserData } from './browser-data.js';
import { EndpointForm } from './endpoint-form.js';

export function SettingsView() {
  return (
    <div class="stack loose narrow centred">
      <h1>Settings</h1>
      <BrowserData />
      <EndpointForm />
      <Signature />
    </div>
  );
}

function Signature() {
  const [performer, setPerformer] = useState(settings.value.performer);
  function save(event: Event) {
    event.preventDefault();
    settings.value = { ...settings.value, performer };
    announce('Your changes are now signed with that IRI.');
  }
  return (
    <form class="card stack" onSubmit={save}>
      <h2>Who you are</h2>
      <div class="row fields">
        <Field label="The IRI that signs your changes" type="url" value={performer} onInput={setPerformer} required />
        <button>Save</button>
      </div>
    </form>
  );
}
