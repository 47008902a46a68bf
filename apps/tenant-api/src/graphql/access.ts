import { defaultFieldResolver, isObjectType } from 'graphql';
import type { GraphQLField, GraphQLFieldResolver, GraphQLSchema } from 'graphql';
import type { Context, Principal } from './context.ts';
import { failure } from './errors.ts';
import { checkText } from './text.ts';

interface Access {
  roles: readonly Principal['role'][];
  /** Ends the field's description, and the refusal of a caller who lacks it. */
  needs: string;
}

function access(needs: string, ...roles: Access['roles']): { access: Access } {
  return { access: { roles, needs } };
}

const HOLDERS = ['admin', 'read_only', 'audit_only', 'operator'] as const;
const EVERYONE = [...HOLDERS, 'anonymous', 'rejected'] as const;

/** Every root field names one of these as its `extensions`. Any other field may. */
export const allow = {
  admin: access('an admin API key', 'admin'),
  readers: access('an admin or read-only API key', 'admin', 'read_only'),
  auditors: access('an API key of any role', 'admin', 'read_only', 'audit_only'),
  operator: access('the operator key', 'operator'),
  readersAndOperator: access(
    'an admin or read-only API key, or the operator key',
    'admin',
    'read_only',
    'operator',
  ),
  signUp: access('the operator key, unless sign-up is open', 'operator', 'anonymous'),
  keys: access('an API key of any role, or the operator key', ...HOLDERS),
  anyone: access('no key', ...EVERYONE),
  /** The resolver checks where the request came from. */
  consolePage: access("a request from the console's own page", ...EVERYONE),
};

export function checkAccess({ roles, needs }: Access, principal: Principal): void {
  if (roles.includes('rejected')) return;
  if (principal.role === 'rejected') throw failure('UNAUTHENTICATED', principal.reason);
  if (!roles.includes(principal.role)) {
    if ('userId' in principal) throw failure('FORBIDDEN', 'Your role does not allow this');
    throw principal.role === 'anonymous'
      ? failure('UNAUTHENTICATED', `This needs ${needs}, sent as Authorization: Bearer <key>`)
      : failure('FORBIDDEN', `This needs ${needs}`);
  }
  if ('tenant' in principal && principal.tenant.suspended) {
    throw failure('FORBIDDEN', 'The tenant is suspended');
  }
}

function accessOf({ extensions }: GraphQLField<unknown, Context>): Access | undefined {
  return Object.values(allow).find((known) => known.access === extensions.access)?.access;
}

type Resolver = GraphQLFieldResolver<unknown, Context, Record<string, unknown>>;

function guardField(field: GraphQLField<unknown, Context>): void {
  const required = accessOf(field);
  if (!required && field.args.length === 0) return;
  const guarded =
    (resolve: Resolver): Resolver =>
    (source, args, context, info) => {
      if (required) checkAccess(required, context.principal);
      if (field.extensions.checksOwnText !== true) checkText(args);
      return resolve(source, args, context, info);
    };
  field.resolve = guarded(field.resolve ?? defaultFieldResolver);
  field.subscribe &&= guarded(field.subscribe);
  if (required) field.description &&= `${field.description} Needs ${required.needs}.`;
}

/** Puts the checks in front of every resolver. A root field that names none cannot be built. */
export function guard(schema: GraphQLSchema): GraphQLSchema {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields())) {
      if (roots.includes(type) && !accessOf(field)) {
        throw new Error(`${type.name}.${field.name} does not say who may call it`);
      }
      guardField(field);
    }
  }
  return schema;
}
