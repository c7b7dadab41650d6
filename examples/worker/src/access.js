// @ts-check
// Who sent a request, and what they may do. Two bearer tokens stand in for an identity provider.

import { HttpError } from 'recension/http';

/** @typedef {import('recension/http').Action} Action */
/** @typedef {{ iri: string, actions: Action[] }} Member */

/** @type {Action[]} */
const PUBLIC = ['search', 'read'];

/** The user behind each secret. @type {['EDITOR_TOKEN' | 'MODERATOR_TOKEN', Member][]} */
const MEMBERS = [
  ['EDITOR_TOKEN', { iri: 'https://example.org/users/editor', actions: ['history', 'draft'] }],
  [
    'MODERATOR_TOKEN',
    {
      iri: 'https://example.org/users/moderator',
      actions: ['history', 'draft', 'create', 'update', 'publish', 'delete'],
    },
  ],
];

/**
 * @param {Request} request
 * @param {import('./index.js').Env} env
 * @returns {Promise<Member | undefined>}
 */
export async function authenticate(request, env) {
  const header = request.headers.get('authorization');
  if (header === null) return undefined;
  const given = await digest(header);
  for (const [secret, member] of MEMBERS) {
    if (env[secret] && given === (await digest(`Bearer ${env[secret]}`))) return member;
  }
  throw new HttpError(401, 'The token is not valid');
}

/** @type {(access: import('recension/http').Access<Member>) => boolean} */
export const authorize = ({ user, action, operation, proposal }) => {
  if (PUBLIC.includes(action)) return true;
  if (!user?.actions.includes(action)) return false;
  // A proposal is a request for a second opinion, so whoever wrote any of it cannot approve it.
  return !(operation === 'changes.approve' && proposal?.authors.includes(user.iri));
};

/**
 * Tokens are compared by their digests, so that the timing of the comparison reveals nothing about them.
 * @param {string} text
 * @returns {Promise<string>}
 */
async function digest(text) {
  return new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))).join();
}
