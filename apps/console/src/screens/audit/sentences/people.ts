import { counted } from '../../../display/durations.ts';
import { changes, inWords, say, theListed } from './phrase.ts';
import type { Phrase, Sentences, Subject } from './phrase.ts';

const CONSOLE_ROLES = { admin: 'admin', read_only: 'read-only', audit_only: 'audit-only' };

const consoleRole = ({ text }: Subject, path = 'role'): string | undefined =>
  inWords(text(path), CONSOLE_ROLES);

function groupChanges(e: Subject): Phrase {
  const roles = (verb: string, path: string): Phrase =>
    e.list(path)?.length ? say`. It ${verb} ${theListed(e, 'role', path)}` : [];
  return [...changes(e), ...roles('gained', 'addedRoleIds'), ...roles('lost', 'removedRoleIds')];
}

function consoleUser({ user, text, one }: Subject): Phrase {
  if (user) return [user];
  return text('actor.type') === 'apiKey'
    ? say`Someone with the API key ${one('apiKey', 'actor.id')}`
    : ['Someone'];
}

export const PEOPLE_SENTENCES: Sentences = {
  'user.created': (e) => say`The user ${e.user} was created`,
  'user.updated': (e) => say`The user ${e.user} was changed${changes(e)}`,
  'user.disabled': (e) => say`The user ${e.user} was disabled, and their tokens were revoked`,
  'user.enabled': (e) => say`The user ${e.user} was enabled`,
  'user.revoked': (e) => say`All tokens and sessions of ${e.user} were revoked`,
  'user.erased': (e) => say`The user ${e.one('code', 'userId')} was erased`,
  'password.changed': (e) =>
    say`The password of ${e.user} was set${e.has('userEpoch') ? ', and their tokens were revoked' : ''}`,
  'password.exported': (e) =>
    say`The operator exported ${counted(e.number('count') ?? 0, 'password hash', 'password hashes')}`,

  'role.created': (e) => say`The role ${e.one('role', 'roleId')} was created`,
  'role.updated': (e) => say`The role ${e.one('role', 'roleId')} was changed${changes(e)}`,
  'role.deleted': (e) => say`The role ${e.one('code', 'roleId')} was deleted`,
  'role.assigned': (e) => say`${e.user} was given ${theListed(e, 'role', 'roleIds')}`,
  'role.unassigned': (e) => say`${e.user} lost ${theListed(e, 'role', 'roleIds')}`,
  'group.created': (e) => say`The group ${e.one('group', 'groupId')} was created`,
  'group.updated': (e) => say`The group ${e.one('group', 'groupId')} was changed${groupChanges(e)}`,
  'group.deleted': (e) => say`The group ${e.one('code', 'groupId')} was deleted`,
  'membership.added': (e) => say`${e.user} was added to ${theListed(e, 'group', 'groupIds')}`,
  'membership.removed': (e) => say`${e.user} was removed from ${theListed(e, 'group', 'groupIds')}`,

  'admin.assigned': (e) =>
    say`${e.user} was given the ${consoleRole(e)} role in the console${e.has('previousRole') ? say`, in place of ${consoleRole(e, 'previousRole')}` : ''}`,
  'admin.removed': (e) => say`${e.user} lost the ${consoleRole(e)} role in the console`,
  'console.opened': (e) => say`${consoleUser(e)} signed in to the console as ${consoleRole(e)}`,
  'console.closed': (e) => say`${consoleUser(e)} signed out of the console`,
  'apikey.created': (e) =>
    say`The ${consoleRole(e)} API key ${e.one('apiKey', 'apiKeyId')} was created`,
  'apikey.revoked': (e) => say`The API key ${e.one('apiKey', 'apiKeyId')} was revoked`,
};
