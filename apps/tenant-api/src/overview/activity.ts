import { busiestClients, countedSince, lastPeriods, readSeries } from '@grantlog/audit';
import type { ClientFigures, Figures, PeriodFigures, Periods } from '@grantlog/audit';
import { indexIsCurrent } from '../audit/trail.ts';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';

const BUSIEST = 10;
const RANGES = {
  LAST_24_HOURS: ['hour', 24],
  LAST_7_DAYS: ['day', 7],
  LAST_30_DAYS: ['day', 30],
  LAST_90_DAYS: ['day', 90],
} as const;

const ActivityRange = builder.enumType('ActivityRange', {
  description: 'A number of UTC hours or days, of which the last is still running.',
  values: {
    LAST_24_HOURS: { description: '24 hours.' },
    LAST_7_DAYS: { description: '7 days.' },
    LAST_30_DAYS: { description: '30 days.' },
    LAST_90_DAYS: { description: '90 days.' },
  } as const,
});

// Floats, because a count can pass GraphQL's 32-bit Int.
const ActivityFigures = builder.objectRef<Figures>('ActivityFigures').implement({
  description: 'Counts of events in the audit trail. Each is a whole number.',
  fields: (t) => ({
    tokens: t.exposeFloat('tokens', { description: 'Access tokens issued, by any grant.' }),
    signIns: t.exposeFloat('signIns', {
      description:
        'New browser sessions and password grants. A step-up is not one. For a client, the grants that users gave it, also from a session that they already had.',
    }),
    failures: t.exposeFloat('failures', {
      description: 'Refused passwords, second factors, passkeys and client authentications.',
    }),
  }),
});

const ActivityPeriod = builder.objectRef<PeriodFigures>('ActivityPeriod').implement({
  description: 'One UTC hour or day.',
  fields: (t) => ({
    start: t.expose('start', { type: 'DateTime', description: 'When it begins.' }),
    figures: t.field({ type: ActivityFigures, description: 'Its counts.', resolve: (it) => it }),
  }),
});

const ClientActivity = builder.objectRef<ClientFigures>('ClientActivity').implement({
  description: "One client's part of a range.",
  fields: (t) => ({
    clientId: t.exposeID('clientId', { description: 'The client, which may have been deleted.' }),
    figures: t.field({ type: ActivityFigures, description: 'Its counts.', resolve: (it) => it }),
  }),
});

interface Range {
  periods: Periods;
  series: PeriodFigures[];
  isCurrent: boolean;
}

const sum = (series: Figures[], name: keyof Figures): number =>
  series.reduce((total, figures) => total + figures[name], 0);

const Activity = builder.objectRef<Range>('Activity').implement({
  description: "A tenant's tokens, sign-ins and failures over a range.",
  fields: (t) => ({
    series: t.expose('series', {
      type: [ActivityPeriod],
      extensions: { listSize: 90 },
      description: 'Every period of the range, oldest first.',
    }),
    totals: t.field({
      type: ActivityFigures,
      description: 'The sum of the series.',
      resolve: ({ series }) => ({
        tokens: sum(series, 'tokens'),
        signIns: sum(series, 'signIns'),
        failures: sum(series, 'failures'),
      }),
    }),
    busiestClients: t.field({
      type: [ClientActivity],
      extensions: { listSize: BUSIEST, cost: COST.history },
      description: `The ${BUSIEST} clients with the most tokens. Only the first 250 clients of each period are told apart.`,
      resolve: ({ periods }, _, context) =>
        busiestClients(context.platform.database.pool, tenantOf(context).id, periods, BUSIEST),
    }),
    completeSince: t.field({
      type: 'DateTime',
      nullable: true,
      description:
        'Figures before this time are missing or too low, because a release that keeps none indexed events until then. Null if every event was counted.',
      resolve: (_, _args, context) =>
        countedSince(context.platform.database.pool, tenantOf(context).id),
    }),
    isCurrent: t.exposeBoolean('isCurrent', {
      description: 'False if the audit index is behind, so that the latest events are missing.',
    }),
  }),
});

builder.queryField('activity', (t) =>
  t.field({
    type: Activity,
    description: 'Figures from rollups, whose cost does not depend on the number of events.',
    extensions: allow.readers,
    args: { range: t.arg({ type: ActivityRange, description: 'By default, the last 24 hours.' }) },
    async resolve(_, { range }, context) {
      const isCurrent = await indexIsCurrent(context);
      const [unit, count] = RANGES[range ?? 'LAST_24_HOURS'];
      const periods = { unit, starts: lastPeriods(unit, count, Date.now()) };
      const { pool } = context.platform.database;
      return { periods, isCurrent, series: await readSeries(pool, tenantOf(context).id, periods) };
    },
  }),
);
