import { catalogue } from '@grantlog/events';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';

const TYPES = Object.entries(catalogue).map(([type, { summary }]) => ({ type, summary }));

const EventType = builder.objectRef<(typeof TYPES)[number]>('EventType').implement({
  description: 'A kind of event that Grantlog publishes.',
  fields: (t) => ({
    type: t.exposeString('type', { description: 'Such as `grantlog.token.issued.v1`.' }),
    description: t.exposeString('summary', { description: 'What it means.' }),
  }),
});

const EventCatalogue = builder.objectRef<typeof TYPES>('EventCatalogue').implement({
  description: 'The events of this release.',
  fields: (t) => ({
    types: t.field({
      type: [EventType],
      description: 'Every type.',
      extensions: { listSize: TYPES.length },
      resolve: (types) => types,
    }),
  }),
});

builder.queryField('eventCatalogue', (t) =>
  t.field({
    type: EventCatalogue,
    description: 'The event types that a webhook or a filter can name.',
    extensions: allow.readers,
    resolve: () => TYPES,
  }),
);
