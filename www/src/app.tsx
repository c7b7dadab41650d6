// The frame around the views, and the choice among them.

import { useEffect, useErrorBoundary, useRef } from 'preact/hooks';
import { CompareView } from './compare/view.js';
import { current, refresh } from './data/current.js';
import { settings } from './data/settings.js';
import { EditView } from './edit/view.js';
import { HistoryView } from './history/view.js';
import { type Params, VIEWS, type View, addressOf, route } from './route.js';
import { SearchView } from './search/view.js';
import { SettingsView } from './settings/view.js';
import { Failure, Toast } from './ui/notices.js';

export function App() {
  const { view, params } = route.value;
  const main = useRef<HTMLElement>(null);
  const place = addressOf(view, { record: params.record });
  const shown = useRef(place);

  // Navigation should feel like a page load: set the title, move the focus, and scroll to the top.
  useEffect(() => {
    document.title = `${VIEWS[view]} · Recension`;
    if (shown.current === place) return;
    shown.current = place;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [place]);

  return (
    <>
      <Masthead view={view} params={params} />
      <main ref={main} tabIndex={-1}>
        <Content key={place} view={view} params={params} />
      </main>
      <Toast />
    </>
  );
}

function Masthead({ view, params }: { view: View; params: Params }) {
  // The Search link restores the last search. The Edit and History links keep the record that is open.
  const lastSearch = useRef<Params>({});
  if (view === 'search') lastSearch.current = params;
  const { record } = params;
  const { endpoint } = settings.value;
  const link = (to: View, params?: Params) => (
    <a href={addressOf(to, params)} aria-current={to === view ? 'page' : undefined}>
      {VIEWS[to]}
    </a>
  );
  return (
    <header class="masthead">
      <span class="brand">Recension</span>
      <nav aria-label="Views">
        {link('search', lastSearch.current)}
        {link('edit', view === 'history' ? { record } : {})}
        {link('history', view === 'edit' ? { record } : {})}
        {link('compare')}
        {link('settings')}
      </nav>
      <span class="whereabouts">
        {endpoint ? `Data on ${new URL(endpoint.queryUrl).host}` : 'Data in this browser'}
      </span>
    </header>
  );
}

function Content({ view, params }: { view: View; params: Params }) {
  const [crash] = useErrorBoundary() as [unknown, unknown];
  const { workspace, error } = current.value;
  if (crash) return <Failure error={crash} />;
  if (view === 'compare') return <CompareView />;
  if (view === 'settings') return <SettingsView />;
  if (!workspace && error) {
    return (
      <div class="stack narrow">
        <h1>The data cannot be opened</h1>
        <Failure error={error} />
        <p class="row">
          <button onClick={() => void refresh()}>Try again</button>
          <a href={addressOf('settings')}>Open the settings</a>
        </p>
      </div>
    );
  }
  if (!workspace) return <p class="empty">Opening the collection…</p>;
  const Shown = { search: SearchView, edit: EditView, history: HistoryView }[view];
  return <Shown key={workspace.id} workspace={workspace} params={params} />;
}
