import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { perRequest } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { checkHealth, LIMIT_MS, PARTS, type Finding } from './health-checks.ts';

const HealthLevel = builder.enumType('HealthLevel', {
  description: 'How a check came out.',
  values: {
    OK: { value: 'ok', description: 'It answers, and no work is held up.' },
    WARNING: { value: 'warning', description: 'Work is late.' },
    PROBLEM: { value: 'problem', description: 'It is down or stuck, or could not be checked.' },
  } as const,
});

const HealthPart = builder.enumType('HealthPart', {
  description: 'A store, or a queue between stores.',
  values: Object.fromEntries(
    Object.entries(PARTS).map(([value, [description]]) => [value, { value, description }]),
  ),
});

const HealthCheck = builder.objectRef<Finding>('HealthCheck').implement({
  description: 'The state of one part.',
  fields: (t) => ({
    part: t.expose('part', { type: HealthPart, description: 'What was checked.' }),
    level: t.expose('level', { type: HealthLevel, description: 'How it came out.' }),
    message: t.exposeString('text', { description: 'What was found, and what to do.' }),
  }),
});

const Health = builder.objectRef<{ checks: Finding[] }>('Health').implement({
  description: 'The stores and queues, as the replica that answers sees them.',
  fields: (t) => ({
    level: t.field({
      type: HealthLevel,
      description: 'The worst of the checks.',
      resolve: ({ checks }) =>
        (['problem', 'warning'] as const).find((bad) =>
          checks.some(({ level }) => level === bad),
        ) ?? 'ok',
    }),
    checks: t.expose('checks', {
      type: [HealthCheck],
      extensions: { listSize: Object.keys(PARTS).length },
      description: 'One for each part.',
    }),
  }),
});

// Aliases share one run.
const checksOf = perRequest(({ platform }) => checkHealth(platform));

builder.queryField('health', (t) =>
  t.field({
    type: Health,
    description: `Checks the stores and queues. It answers within ${LIMIT_MS / 1000} seconds, also when a store is down.`,
    extensions: { ...allow.operator, cost: COST.history, ownTurns: true },
    resolve: async (_, _args, context) => ({ checks: await checksOf(context) }),
  }),
);
