import type { ConfigurationStep as Step } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';

const ConfigurationStep = builder.objectRef<Step>('ConfigurationStep').implement({
  description: 'One thing that applying a configuration does.',
  fields: (t) => ({
    action: t.exposeString('action', { description: '`create`, `update` or `delete`.' }),
    kind: t.exposeString('kind', {
      description: '`tenant`, `api`, `role`, `group`, `client`, `domain` or `mail`.',
    }),
    id: t.exposeID('id', {
      description:
        'A slug, a resource indicator, the name of a role, a group or a domain, a client_id, or for mail `server`.',
    }),
    fields: t.exposeStringList('fields', { description: 'For an update, what changes.' }),
    clientSecret: t.exposeString('clientSecret', {
      nullable: true,
      description: 'A client secret that the step generated, shown once.',
    }),
    signingSecret: t.exposeString('signingSecret', {
      nullable: true,
      description: 'An HS256 key that the step generated, shown once.',
    }),
  }),
});

const ApplyInput = builder.inputType('ApplyConfigurationInput', {
  description: 'A configuration to apply.',
  fields: (t) => {
    const off = { required: true, defaultValue: false } as const;
    return {
      configuration: t.field({
        type: 'JSON',
        required: true,
        description: 'A document in the form that `configuration` returns.',
      }),
      dryRun: t.boolean({ ...off, description: 'Makes every check and changes nothing.' }),
      prune: t.boolean({ ...off, description: 'Deletes what a list in the document leaves out.' }),
    };
  },
});

const ApplyPayload = builder.objectRef<{ steps: Step[] }>('ApplyConfigurationPayload').implement({
  description: 'What was done, or in a dry run would be.',
  fields: (t) => ({
    steps: t.expose('steps', {
      type: [ConfigurationStep],
      extensions: { listSize: 100 },
      description: 'Empty when the tenant already matches the document.',
    }),
  }),
});

builder.queryField('configuration', (t) =>
  t.field({
    type: 'JSON',
    description:
      "The tenant's settings, APIs, roles, groups, own clients, domains and mail server as one document, with no secret.",
    extensions: { ...allow.readers, cost: COST.bulk },
    resolve: (_, _args, context) =>
      context.platform.directory.configurations.export(tenantOf(context).id),
  }),
);

builder.mutationField('applyConfiguration', (t) =>
  t.field({
    type: ApplyPayload,
    description: 'Makes the tenant match a document, in one transaction.',
    extensions: { ...allow.admin, cost: COST.bulk },
    args: { input: t.arg({ type: ApplyInput, required: true, description: 'The document.' }) },
    async resolve(_, { input: { configuration, ...flags } }, context) {
      const { configurations } = context.platform.directory;
      const { id } = tenantOf(context);
      const options = { ...flags, mailGuard: context.platform.outbound.problemWithPeer };
      return { steps: await configurations.apply(id, configuration, options, authorOf(context)) };
    },
  }),
);
