// What consumers/common/scenario.js gives in every runtime.

export const EXPECTED = {
  added: ['1843'],
  revision: ['published', true],
  found: ['urn:algae'],
  served: ['urn:algae', 400],
  errors: ['syntax', 'syntax'],
};

/** The folders of the consumer `name`, for `createProject`. */
export const consumer = (name) => ['common', name].map((folder) => `pkg-tests/runtimes/consumers/${folder}`);
