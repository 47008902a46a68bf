import { SCOPES } from './model.ts';
import { RESOURCES } from './walk.ts';

/** Each item with this chance in a hundred. */
export const someOf = (random, items, chance) =>
  items.filter(() => random.between(1, 100) <= chance);

/** One of those that are `preferred`, mostly, so that a walk spends its time where much can happen. */
export function oneOf(random, items, preferred = () => true) {
  const all = [...items];
  const best = all.filter(preferred);
  const from = best.length > 0 && !random.oneIn(6) ? best : all;
  return from.length > 0 ? random.pick(from) : undefined;
}

export function enabledClient({ model }, random) {
  return oneOf(
    random,
    [...model.clients.values()].filter(({ disabled }) => !disabled),
  );
}

/** Whether the client can still authenticate. */
export const isServed = ({ model }, client) =>
  model.clients.get(client.id) === client && !client.disabled;

/** Scopes and resources to ask for. Most requests make sense, and some do not. */
export function requestOf({ model }, random, client) {
  if (random.oneIn(8)) {
    const scope = [...new Set([random.pick(SCOPES), ...someOf(random, SCOPES, 30)])];
    return { scope, resources: someOf(random, RESOURCES, 30) };
  }
  const apis = random.shuffle([...model.apis.values()]).slice(0, random.pick([0, 1, 1, 2, 2, 2]));
  const allowed = (name) => client.scopes.includes(name);
  const needed = apis.flatMap((api) => oneOf(random, api.scopes, allowed) ?? []);
  const scope = [...new Set([...needed, ...someOf(random, client.scopes, 25)])];
  if (scope.length === 0 || random.oneIn(3)) scope.push('openid');
  return { scope: [...new Set(scope)], resources: apis.map(({ resource }) => resource) };
}

export function formOf({ scope, resources = [], resource }, fields) {
  const form = new URLSearchParams(fields);
  if (scope) form.set('scope', scope.join(' '));
  for (const one of resource ? [resource] : resources) form.append('resource', one);
  return form;
}
