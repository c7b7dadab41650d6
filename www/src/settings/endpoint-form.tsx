// Connecting to a SPARQL endpoint. The settings change only once it has answered.

import { batch } from '@preact/signals';
import { useState } from 'preact/hooks';
import type { Dialect } from 'recension';
import { current, refreshAfter } from '../data/current.js';
import { type Endpoint, onEndpoint } from '../data/endpoint.js';
import { password, settings } from '../data/settings.js';
import { persistedSignal } from '../data/web-storage.js';
import type { Workspace } from '../data/workspace.js';
import { COLLECTION, fillWithCollection } from '../examples/collection.js';
import { Field, Menu } from '../ui/controls.js';
import { useAction, useLoaded } from '../ui/hooks.js';
import { Failure, announce } from '../ui/notices.js';

const DIALECTS: Record<Dialect, string> = {
  generic: 'Any SPARQL 1.1 server',
  oxigraph: 'Oxigraph',
  fuseki: 'Fuseki',
  virtuoso: 'Virtuoso',
  graphdb: 'GraphDB',
};
const MODELS: Record<Endpoint['model'], string> = { rdf: 'Plain RDF', knora: 'Knora' };
const BLANK: Endpoint = {
  queryUrl: '',
  updateUrl: '',
  dialect: 'generic',
  dataset: COLLECTION,
  model: 'rdf',
  user: '',
};

export function EndpointForm() {
  const connected = settings.value.endpoint;
  const { workspace } = current.value;
  const [form] = useState(() => persistedSignal('sessionStorage', 'endpoint-form', connected ?? BLANK));
  const [secret, setSecret] = useState(password.value);
  const action = useAction();

  const bind = (name: keyof Endpoint) => (value: string) => (form.value = { ...form.value, [name]: value });
  const field = (name: keyof Endpoint) => ({ value: form.value[name], onInput: bind(name) });
  const use = (endpoint: Endpoint | undefined, secret: string) =>
    batch(() => {
      settings.value = { ...settings.value, endpoint };
      password.value = secret;
    });

  function connect(event: Event) {
    event.preventDefault();
    action.run(async () => {
      const endpoint = form.value;
      if ([endpoint.queryUrl, endpoint.updateUrl].some((url) => url && new URL(url).username)) {
        throw new Error('Put the user name and password in their own fields. An address is stored for later visits.');
      }
      await onEndpoint(endpoint, secret).open();
      use(endpoint, secret);
      announce('Connected.');
    });
  }

  return (
    <form class="card stack" onSubmit={connect}>
      <div class="row">
        <h2>SPARQL endpoint</h2>
        {connected && workspace && <span class="badge strong">Connected</span>}
      </div>
      <p>Work on a server instead. It must allow requests from {location.origin} (CORS).</p>
      <Field
        label="Query address"
        type="url"
        placeholder="http://127.0.0.1:7878/query"
        required
        {...field('queryUrl')}
      />
      <Field label="Update address, if it differs" type="url" {...field('updateUrl')} />
      <Field label="Graph of the records" type="url" required {...field('dataset')} />
      <div class="row fields">
        <Menu label="Server" value={form.value.dialect} options={Object.entries(DIALECTS)} onChange={bind('dialect')} />
        <Menu label="Data model" value={form.value.model} options={Object.entries(MODELS)} onChange={bind('model')} />
      </div>
      <div class="row fields">
        <Field label="User name" autocomplete="username" {...field('user')} />
        <Field
          label="Password, kept for this tab only"
          type="password"
          autocomplete="current-password"
          value={secret}
          onInput={setSecret}
        />
      </div>
      <p class="row">
        <button class="primary">{action.isBusy ? 'Connecting…' : 'Connect'}</button>
        {connected && (
          <button type="button" onClick={() => use(undefined, '')}>
            Disconnect
          </button>
        )}
      </p>
      <Failure error={action.error} />
      {connected?.dataset === COLLECTION && workspace && <ExampleOffer workspace={workspace} />}
    </form>
  );
}

function ExampleOffer({ workspace }: { workspace: Workspace }) {
  const action = useAction();
  const { value: records } = useLoaded(
    () => workspace.dataset.records({ limit: 1, includeDeleted: true }),
    [workspace],
  );
  const copy = () =>
    refreshAfter(fillWithCollection(workspace.store)).then(() => announce('Copied the example collection.'));
  return (
    <>
      {records?.length === 0 && (
        <div class="notice row spread">
          <p>That graph has no records yet.</p>
          <button type="button" class="small" onClick={() => action.run(copy)}>
            {action.isBusy ? 'Copying…' : 'Copy the example collection into it'}
          </button>
        </div>
      )}
      <Failure error={action.error} />
    </>
  );
}
