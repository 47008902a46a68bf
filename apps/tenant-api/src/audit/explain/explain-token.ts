import { allow } from '../../graphql/access.ts';
import { builder } from '../../graphql/builder.ts';
import { COST } from '../../graphql/cost.ts';
import { AuditEvent } from '../audit-event.ts';
import { indexIsCurrent, openIssuer } from '../trail.ts';
import { signInOf } from './credential.ts';
import { explain, type Explanation } from './explanation.ts';
import { PRIOR_EVENTS, priorEventsOf } from './prior-events.ts';

const TokenKind = builder.enumType('TokenKind', {
  description: 'What a token or code is for.',
  values: {
    ACCESS_TOKEN: { value: 'access_token', description: 'A JWT or opaque access token.' },
    REFRESH_TOKEN: { value: 'refresh_token', description: 'A refresh token.' },
    AUTHORIZATION_CODE: { value: 'authorization_code', description: 'An authorization code.' },
    DEVICE_CODE: { value: 'device_code', description: 'A device code, or its user code.' },
  } as const,
});

const TokenExplanation = builder.objectRef<Explanation>('TokenExplanation').implement({
  description: 'The status and history of a token or code.',
  fields: (t) => ({
    active: t.boolean({
      description: 'Whether it can be used now.',
      resolve: ({ reason }) => !reason,
    }),
    reason: t.exposeString('reason', {
      nullable: true,
      description:
        'Why it is not active: `expired`, `used`, `denied`, `token_revoked`, `grant_revoked`, `original_token_ended`, `key_revoked`, `domain_removed`, `consent_withdrawn`, `user_cut_off`, `client_cut_off`, `tenant_cut_off`, `api_redefined`, `not_in_allowed_group`, `nothing_left`, `grant_type_removed` or `client_document_invalid`.',
    }),
    issuedBy: t.expose('issuedBy', {
      type: AuditEvent,
      nullable: true,
      description: 'The event that issued it. Null if the audit index does not have that.',
    }),
    endedBy: t.expose('endedBy', {
      type: AuditEvent,
      nullable: true,
      description:
        'The event that revoked, used or denied it. Its `actor` says who did. Null if it expired, or if a change of settings is the reason.',
    }),
    kind: t.field({
      type: TokenKind,
      description: 'What it is.',
      resolve: ({ credential }) => credential.kind,
    }),
    issuer: t.exposeString('issuer', {
      description: 'The issuer identifier that it has, or that the tokens made from it get.',
    }),
    clientId: t.id({
      description: 'The client that got it.',
      resolve: ({ credential }) => credential.clientId,
    }),
    userId: t.id({
      nullable: true,
      description: 'The user who authorized it.',
      resolve: ({ credential }) => credential.userId,
    }),
    grantId: t.id({
      nullable: true,
      description: 'The grant that it belongs to.',
      resolve: ({ credential }) => credential.grantId,
    }),
    acr: t.string({
      nullable: true,
      description: "The level of its user's sign-in: `basic`, `mfa` or `phr`. Null with no user.",
      resolve: ({ credential }) => signInOf(credential)?.acr,
    }),
    amr: t.stringList({
      nullable: true,
      description: 'The methods by which its user signed in. Null with no user.',
      resolve: ({ credential }) => signInOf(credential)?.amr,
    }),
    authTime: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When its user signed in. Null with no user.',
      resolve: ({ credential }) => signInOf(credential)?.time,
    }),
    scopes: t.stringList({
      description: 'What it allows now or, if it is not active, what it was issued with.',
      resolve: ({ scope }) => scope,
    }),
    expiresAt: t.field({
      type: 'DateTime',
      description: 'When it expires, or would have.',
      resolve: ({ credential }) => new Date(credential.expiresAt * 1000),
    }),
    priorEvents: t.field({
      ...PRIOR_EVENTS,
      resolve: ({ events }, _, context) => priorEventsOf(context, events),
    }),
    events: t.expose('events', {
      type: [AuditEvent],
      extensions: { listSize: 100 },
      description:
        'Its own events, those of its grant, and any that revoked it along with other tokens, oldest first.',
    }),
    truncated: t.exposeBoolean('truncated', {
      description:
        'Whether the grant has too many events for all to be here. `auditEvents` pages them.',
    }),
    exchangeChain: t.expose('chain', {
      type: [AuditEvent],
      extensions: { listSize: 5 },
      description:
        'For a token from an exchange, the event that issued each token on the way: the original first, this one last.',
    }),
    voidEventIds: t.exposeIDList('voidEventIds', {
      description:
        'The events whose request got a 503. They do not count as a use, and their tokens were never sent.',
    }),
  }),
});

builder.queryField('explainToken', (t) =>
  t.field({
    type: TokenExplanation,
    nullable: true,
    description:
      'Whether a token is active, why not if it is not, and the events of its grant in order. Null if the tenant has no record of it.',
    extensions: { ...allow.auditors, cost: COST.history },
    args: {
      token: t.arg.string({
        required: true,
        description:
          'An access token, refresh token, authorization code, device code or user code.',
      }),
    },
    async resolve(_, { token }, context) {
      await indexIsCurrent(context);
      return explain(await openIssuer(context), token);
    },
  }),
);
