// The table of DSP-API's routes.

import type { Search } from 'recension';
import { textResponse } from '../media.js';
import type { Route } from '../router.js';

/** The routes that `search` answers. */
export function dspRoutes(search: Search): Route[] {
  return [
    {
      method: 'POST',
      path: '/v2/searchextended',
      async handle(context) {
        await context.allow('search');
        const type = context.negotiate(['application/ld+json', 'application/json']);
        const page = await search.run(await context.text(), { user: context.user, signal: context.request.signal });
        return textResponse(JSON.stringify(page.toJsonLd()), type);
      },
    },
  ];
}
