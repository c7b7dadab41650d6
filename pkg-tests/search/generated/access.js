// Users, random permissions, and an account of who sees what that owes nothing to the library's.

import { PROJECTS } from './herbarium.js';

const user = (name) => `http://rdfh.ch/users/${name}`;
const group = (name) => `http://rdfh.ch/groups/${name}`;
const [CURATORS, EMERITI, GUESTS] = ['0ABC/curators', '0ABC/curators-emeriti', '0DEF/guests'].map(group);

/** The project of each group. One group's name is the start of another's. */
export const GROUPS = { [CURATORS]: PROJECTS[0], [EMERITI]: PROJECTS[0], [GUESTS]: PROJECTS[1] };

export const USERS = {
  'an anonymous user': undefined,
  'a visitor': { iri: user('visitor') },
  'a creator': { iri: user('keeper') },
  'a project member': { iri: user('member'), projects: [PROJECTS[0]] },
  'a group member': { iri: user('curator'), groups: [CURATORS, GUESTS] },
  'a project administrator': { iri: user('moderator'), projects: PROJECTS, adminOf: [PROJECTS[1]] },
  'a system administrator': { iri: user('operator'), systemAdmin: true },
};

const builtIn = (name) => `knora-admin:${name}`;
const EVERYBODY = builtIn('UnknownUser');
const GRANTEES = [
  ...['KnownUser', 'Creator', 'ProjectMember', 'ProjectAdmin', 'SystemAdmin', 'UnknownUsers'].map(builtIn),
  ...Object.keys(GROUPS),
];
const LEVELS = ['RV', 'V', 'M', 'D', 'CR'];
const FLAWS = ['|', '\n', ' ', `|X ${EVERYBODY}`];

/** `{ project, creator, literal, groups }`, where `groups` are those that the literal really grants something. */
export function protection(random, project) {
  const grant = () => [random.pick(LEVELS), random.times(1, 2, () => random.pick(GRANTEES))];
  const grants = random.times(1, 2, grant);
  if (random.chance(0.75)) grants.splice(random.between(0, 2), 0, [random.pick(LEVELS), [EVERYBODY]]);
  const flaw = random.chance(0.04) ? random.pick(FLAWS) : '';
  return {
    project,
    creator: user(random.pick(['keeper', 'editor'])),
    literal: grants.map(([level, groups]) => `${level} ${groups.join(',')}`).join('|') + flaw,
    groups: flaw ? [] : [...new Map(grants).values()].flat(),
  };
}

export function maySee(viewer, { project, creator, groups }) {
  if (viewer?.systemAdmin || viewer?.adminOf?.includes(project)) return true;
  const own = [
    EVERYBODY,
    viewer && builtIn('KnownUser'),
    viewer?.iri === creator && builtIn('Creator'),
    viewer?.projects?.includes(project) && builtIn('ProjectMember'),
    ...(viewer?.groups ?? []).filter((name) => GROUPS[name] === project),
  ];
  return groups.some((name) => own.includes(name));
}
