import { beforeAll, describe, expect, test } from '@jest/globals';
import { getNamedType, getNullableType, isEnumType } from 'graphql';
import { isInputObjectType, isListType, isNonNullType, isObjectType } from 'graphql';
import { createTenant } from '../harness/index.ts';
import { createKey } from '../token/test-helpers/issuer.ts';
import { dataOf, mutate, unique } from './test-helpers/furnished.ts';
import { schema, variablesFor } from './test-helpers/operations.ts';

const mutations = schema.getMutationType().getFields();
const fieldsOf = (type) => Object.values(getNamedType(type).getFields());
const isList = (type) => isListType(getNullableType(type));
const jwks = { keys: [(await createKey()).jwk] };
let tenant, group, role;

/** What a new object is given, where a value of the right type will not do. */
const CREATED_WITH = {
  Client: { accessTokenFormat: 'TENANT_DEFAULT' },
  User: { email: 'first@example.com' },
  Webhook: { url: 'https://hooks.example.com/first' },
};
/** Likewise for the value that a field is changed to, and for the fields that must go with it. */
const SAMPLES = {
  color: () => '#1a56db',
  email: () => `${unique()}@example.com`,
  grantTypes: () => ['CLIENT_CREDENTIALS'],
  jwks: () => jwks,
  allowedGroupIds: () => [group.id],
  roleIds: () => [role.id],
  permissions: () => [{ scope: 'read', resource: null }],
  signUpDomains: () => ['example.com'],
  types: () => ['grantlog.user.erased.v1'],
};
const COMPANIONS = { servedResource: { resourceServer: true }, profile: { jwks } };

function sampleOf({ name, type }, current) {
  if (name in SAMPLES) return SAMPLES[name]();
  if (isList(type)) return [sampleOf({ name, type: getNullableType(type).ofType })];
  const named = getNamedType(type);
  if (isInputObjectType(named)) {
    return Object.fromEntries(fieldsOf(named).map((field) => [field.name, sampleOf(field)]));
  }
  if (isEnumType(named)) return named.getValues().find((value) => value.name !== current).name;
  if (/ur[il]s?$|resource$|origins$/i.test(name)) return `https://${unique()}.example.com`;
  return { Int: 42, Boolean: !current, JSON: { team: 'blue' } }[named.name] ?? `a${unique()}`;
}

const isGroup = ({ type }) => !isList(type) && isInputObjectType(getNamedType(type));
const leavesOf = (type, path = []) =>
  fieldsOf(type)
    .filter((field) => !isNonNullType(field.type))
    .flatMap((field) =>
      isGroup(field)
        ? leavesOf(field.type, [...path, field.name])
        : [{ field, path: [...path, field.name] }],
    );
const nested = (path, value) => path.reduceRight((inner, name) => ({ [name]: inner }), value);
const at = (path, object) => path.reduce((inner, name) => inner[name], object);

/** Selects what the input sets. A field that cannot be read back fails the query. */
const selectionOf = (input) =>
  fieldsOf(input)
    .map(({ name, type }) => {
      if (name === 'roleIds') return 'roleIds: roles { id }';
      return isInputObjectType(getNamedType(type)) ? `${name} { ${selectionOf(type)} }` : name;
    })
    .join(' ');

beforeAll(async () => {
  tenant = await createTenant();
  ({ group } = await mutate(tenant, 'createGroup', { name: 'Staff' }, 'group { id }'));
  ({ role } = await mutate(tenant, 'createRole', { name: 'Reader' }, 'role { id }'));
});

describe.each(Object.keys(mutations).filter((name) => name.startsWith('update')))('%s', (name) => {
  const noun = name.slice('update'.length);
  const input = mutations[name].args[0].type;
  const creation = mutations[`create${noun}`];
  const holder = fieldsOf(mutations[name].type).find(({ type }) =>
    isObjectType(getNamedType(type)),
  );
  const keys = fieldsOf(input).filter(({ type }) => isNonNullType(type));
  const selection = `it: ${holder.name} { ${selectionOf(input)} }`;
  const query = `mutation ($input: ${input}) { result: ${name}(input: $input) { ${selection} } }`;
  let given, fresh, key;

  async function send(patch) {
    const answer = await tenant.graphql(query, { input: { ...key, ...patch } });
    const it = answer.data?.result.it;
    if (it?.roleIds) it.roleIds = it.roleIds.map(({ id }) => id);
    return answer;
  }
  const update = async (patch) => (await dataOf(send(patch))).result.it;

  beforeAll(async () => {
    given = { ...variablesFor(creation.args, {}).input, ...CREATED_WITH[noun] };
    // The tenant exists, and its key says which it is.
    if (keys.length > 0) {
      const { it } = await mutate(tenant, creation.name, given, selection);
      key = Object.fromEntries(keys.map((field) => [field.name, it[field.name]]));
    }
    fresh = await update({});
  });

  test.each(leavesOf(input).map((leaf) => [leaf.path.join('.'), leaf]))(
    '%s stays when it is absent, is replaced as a whole, and has its default after null',
    async (_, { field, path }) => {
      const companions = COMPANIONS[field.name] ?? {};
      const value = sampleOf(field, at(path, fresh));
      const changed = await update({ ...nested(path, value), ...companions });
      expect(at(path, changed)).toEqual(value);
      expect(await update(nested(path.slice(0, -1), {}))).toEqual(changed);
      if (isList(field.type)) {
        expect(at(path, await update(nested(path, [])))).toEqual([]);
        await update(nested(path, value));
      }

      const cleared = Object.keys(companions).map((companion) => [companion, null]);
      const { data, errors } = await send({
        ...nested(path, null),
        ...Object.fromEntries(cleared),
      });
      if (noun === 'Webhook') {
        expect(data.result.it).toEqual(changed);
      } else if (errors) {
        // Only a field that an object cannot be made without has no default.
        expect(given).toHaveProperty(path);
        expect(errors[0].extensions).toEqual({ code: 'BAD_USER_INPUT', field: path.join('.') });
      } else {
        expect(data.result.it).toEqual(fresh);
      }
      if (errors || noun === 'Webhook') await update(nested(path, at(path, fresh)));
    },
  );
});
