import { countGrantsUnder } from '@grantlog/audit';
import type { DomainCheck as Check, DomainRecord } from '@grantlog/directory';
import { issuerUrl } from '@grantlog/service';
import { indexIsCurrent } from '../audit/trail.ts';
import { builder } from '../graphql/builder.ts';
import { tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';

const PROBLEMS = {
  no_record: 'DNS has no TXT record with this name. A new record can take some time to appear',
  wrong_value: 'No TXT record with this name has the expected value',
  dns_failure: 'The DNS servers failed, or did not answer',
  in_use:
    'The record is right, but another tenant has this domain or has had it. Only the operator can release it',
};

const DomainProblem = builder.enumType('DomainProblem', {
  description: 'Why a check did not verify a domain.',
  values: {
    NO_RECORD: { value: 'no_record', description: `${PROBLEMS.no_record}.` },
    WRONG_VALUE: { value: 'wrong_value', description: `${PROBLEMS.wrong_value}.` },
    DNS_FAILURE: { value: 'dns_failure', description: `${PROBLEMS.dns_failure}.` },
    IN_USE: { value: 'in_use', description: `${PROBLEMS.in_use}.` },
  } as const,
});

const DomainCheck = builder.objectRef<Check>('DomainCheck').implement({
  description: "What one look-up of a domain's TXT record found.",
  fields: (t) => ({
    time: t.field({
      type: 'DateTime',
      description: 'When it was made.',
      resolve: ({ timeMs }) => new Date(timeMs),
    }),
    seenValues: t.exposeStringList('seenValues', {
      description: 'Up to ten of the values that DNS had under the name of the record.',
    }),
    problem: t.expose('problem', {
      type: DomainProblem,
      nullable: true,
      description: 'Null if it verified the domain.',
    }),
    message: t.string({
      nullable: true,
      description: "The problem in words, with the resolver's error code if there is one.",
      resolve: ({ problem, error }) => problem && PROBLEMS[problem] + (error ? ` (${error})` : ''),
    }),
  }),
});

export const Domain = builder.objectRef<DomainRecord>('Domain').implement({
  description: 'A domain that the tenant has claimed. Once verified, it can be the issuer.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'In lower case and Punycode.' }),
    url: t.string({
      description: 'The issuer identifier at this domain.',
      resolve: ({ name }, _, context) =>
        issuerUrl(context.platform.settings, { slug: tenantOf(context).slug, issuerDomain: name }),
    }),
    recordName: t.exposeString('recordName', { description: 'The name of the TXT record to set.' }),
    recordValue: t.exposeString('recordValue', { description: 'The value that it must have.' }),
    lastCheck: t.expose('lastCheck', {
      type: DomainCheck,
      nullable: true,
      description: 'What `verifyDomain` last found.',
    }),
    verified: t.boolean({
      description: 'Whether the record has proved it. The endpoints then answer at `url`.',
      resolve: ({ verifiedAt }) => verifiedAt !== undefined,
    }),
    verifiedAt: t.expose('verifiedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When the record proved it.',
    }),
    isIssuer: t.exposeBoolean('isIssuer', { description: 'Whether users sign in here.' }),
    grantCount: t.int({
      description:
        'How many grants began under it and have not expired, revoked ones included. It counts up to 10,000.',
      // A page is counted in full, and never has more than ten domains.
      extensions: { cost: COST.search / 5 },
      resolve: ({ name, verifiedAt }, _, context) =>
        verifiedAt
          ? indexIsCurrent(context).then(() =>
              countGrantsUnder(context.platform.database.pool, tenantOf(context).id, name),
            )
          : 0,
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was claimed.' }),
  }),
});
