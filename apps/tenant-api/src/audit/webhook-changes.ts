import { isDeepStrictEqual } from 'node:util';
import {
  createWebhook,
  deleteWebhook,
  lockWebhook,
  MAX_WEBHOOKS,
  rotateWebhookSecret,
  updateWebhook,
} from '@grantlog/audit';
import type { Webhook, WebhookSettings, WebhookWithSecret } from '@grantlog/audit';
import type { Transaction } from '@grantlog/database';
import type { Draft } from '@grantlog/events';
import { randomId } from '@grantlog/keys';
import { DAY_SECONDS } from '@grantlog/runtime';
import { urlMistake } from '@grantlog/tenancy';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { badInput, failure } from '../graphql/errors.ts';
import { checkTypes, TYPES_DESCRIPTION } from './filter.ts';
import { indexIsCurrent } from './trail.ts';
import { DEFAULT_MEDIA_TYPE, WebhookMediaType, WebhookType } from './webhook.ts';

const MAX_DESCRIPTION = 200;
const MAX_OVERLAP_SECONDS = 30 * DAY_SECONDS;
const SETTINGS = ['url', 'description', 'types', 'mediaType', 'enabled'] as const;

const WebhookPayload = builder.objectRef<{ webhook: Webhook }>('WebhookPayload').implement({
  description: 'The result of a change to a webhook.',
  fields: (t) => ({
    webhook: t.expose('webhook', { type: WebhookType, description: 'The webhook.' }),
  }),
});

const WebhookSecretPayload = builder
  .objectRef<WebhookWithSecret>('WebhookSecretPayload')
  .implement({
    description: 'A webhook with its new secret, which is shown once.',
    fields: (t) => ({
      webhook: t.expose('webhook', { type: WebhookType, description: 'The webhook.' }),
      secret: t.exposeString('secret', {
        description: 'Starts with `whsec_`. It verifies deliveries.',
      }),
    }),
  });

const TestWebhookPayload = builder
  .objectRef<{ deliveryId: string }>('TestWebhookPayload')
  .implement({
    description: 'A test that is on its way.',
    fields: (t) => ({
      deliveryId: t.exposeID('deliveryId', {
        description: 'What `delivery` takes. It finds nothing until the test has been queued.',
      }),
    }),
  });

const CreateWebhookInput = builder.inputType('CreateWebhookInput', {
  description: 'A new webhook.',
  fields: (t) => ({
    url: t.string({
      required: true,
      description:
        'A public https URL. The operator can allow private ones in `GRANTLOG_OUTBOUND_ALLOWED_RANGES`.',
    }),
    description: t.string({ required: true, defaultValue: '', description: 'What it is for.' }),
    types: t.stringList({ required: true, defaultValue: [], description: TYPES_DESCRIPTION }),
    mediaType: t.field({
      type: WebhookMediaType,
      required: true,
      defaultValue: DEFAULT_MEDIA_TYPE,
      description: 'How deliveries are labelled.',
    }),
  }),
});

const UpdateWebhookInput = builder.inputType('UpdateWebhookInput', {
  description: 'What is left out, or is null, stays as it is.',
  fields: (t) => ({
    id: t.id({ required: true, description: "The webhook's id." }),
    url: t.string({ description: 'A public https URL. Pending deliveries go there at once.' }),
    description: t.string({ description: 'What it is for.' }),
    types: t.stringList({ description: TYPES_DESCRIPTION }),
    mediaType: t.field({
      type: WebhookMediaType,
      description: 'How deliveries are labelled, pending ones included.',
    }),
    enabled: t.boolean({ description: 'False pauses it, and true resumes it.' }),
  }),
});

const RotateWebhookSecretInput = builder.inputType('RotateWebhookSecretInput', {
  description: 'Which webhook gets a new secret.',
  fields: (t) => ({
    id: t.id({ required: true, description: "The webhook's id." }),
    overlapSeconds: t.int({
      required: true,
      defaultValue: 0,
      description: 'How long deliveries also carry a signature by the previous secret.',
    }),
  }),
});

type SettingsInput = { [Name in keyof WebhookSettings]?: WebhookSettings[Name] | null | undefined };

function settingsOf(
  { platform }: Context,
  input: SettingsInput,
  before: WebhookSettings,
): WebhookSettings {
  const problem = typeof input.url === 'string' && platform.outbound.problemWith(input.url);
  if (problem) throw badInput('url', `cannot be used. ${problem}`);
  if ((input.description?.length ?? 0) > MAX_DESCRIPTION) {
    throw badInput('description', `may have ${MAX_DESCRIPTION} characters at most`);
  }
  return {
    url: input.url ?? before.url,
    description: input.description ?? before.description,
    types: input.types ? checkTypes('types', input.types) : before.types,
    mediaType: input.mediaType ?? before.mediaType,
    enabled: input.enabled ?? before.enabled,
  };
}

function checkNewUrl(url: string): void {
  const mistake = urlMistake(url);
  if (mistake) throw badInput('url', mistake);
}

function change<T>(
  context: Context,
  id: string,
  work: (tx: Transaction, webhook: Webhook, emit: (draft: Draft) => void) => Promise<T>,
): Promise<T> {
  const tenantId = tenantOf(context).id;
  return context.platform.directory.commit(tenantId, authorOf(context), async (tx, emit) => {
    const webhook = await lockWebhook(tx, tenantId, id);
    if (!webhook) throw failure('NOT_FOUND', 'There is no such webhook', 'id');
    return work(tx, webhook, emit);
  });
}

builder.mutationFields((t) => ({
  createWebhook: t.field({
    type: WebhookSecretPayload,
    description: 'Starts sending events to an endpoint, from now on.',
    extensions: allow.admin,
    args: {
      input: t.arg({ type: CreateWebhookInput, required: true, description: 'The webhook.' }),
    },
    async resolve(_, { input }, context) {
      const { directory, cipher } = context.platform;
      const tenantId = tenantOf(context).id;
      const settings = settingsOf(context, input, { ...input, enabled: true });
      checkNewUrl(settings.url);
      await indexIsCurrent(context);
      return directory.commit(tenantId, authorOf(context), async (tx, emit) => {
        const made = await createWebhook(tx, cipher, tenantId, settings);
        if (!made) throw failure('CONFLICT', `A tenant may have ${MAX_WEBHOOKS} webhooks`);
        emit({ type: 'grantlog.webhook.created.v1', data: { webhookId: made.webhook.id } });
        return made;
      });
    },
  }),
  updateWebhook: t.field({
    type: WebhookPayload,
    description: 'Changes, pauses or resumes a webhook.',
    extensions: allow.admin,
    args: {
      input: t.arg({ type: UpdateWebhookInput, required: true, description: 'The change.' }),
    },
    resolve: (_, { input }, context) =>
      change(context, input.id, async (tx, webhook, emit) => {
        const settings = settingsOf(context, input, webhook);
        const changed = SETTINGS.filter(
          (name) => !isDeepStrictEqual(settings[name], webhook[name]),
        );
        if (changed.length === 0) return { webhook };
        if (changed.includes('url')) checkNewUrl(settings.url);
        emit({ type: 'grantlog.webhook.updated.v1', data: { webhookId: webhook.id, changed } });
        return { webhook: await updateWebhook(tx, webhook, settings) };
      }),
  }),
  rotateWebhookSecret: t.field({
    type: WebhookSecretPayload,
    description: "Replaces a webhook's secret.",
    extensions: allow.admin,
    args: {
      input: t.arg({ type: RotateWebhookSecretInput, required: true, description: 'The webhook.' }),
    },
    resolve(_, { input: { id, overlapSeconds } }, context) {
      if (overlapSeconds < 0 || overlapSeconds > MAX_OVERLAP_SECONDS) {
        throw badInput('overlapSeconds', `must be from 0 to ${MAX_OVERLAP_SECONDS}`);
      }
      return change(context, id, (tx, webhook, emit) => {
        emit({ type: 'grantlog.webhook.rotated.v1', data: { webhookId: id, overlapSeconds } });
        return rotateWebhookSecret(tx, context.platform.cipher, webhook, overlapSeconds);
      });
    },
  }),
  testWebhook: t.field({
    type: TestWebhookPayload,
    description: 'Sends a webhook the event `grantlog.webhook.tested.v1`, whatever its types.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The webhook.' }) },
    resolve: (_, { input }, context) =>
      change(context, input.id, (_tx, { id, enabled }, emit) => {
        if (!enabled) throw failure('CONFLICT', 'The webhook is disabled. Enable it first', 'id');
        const deliveryId = randomId();
        emit({ type: 'grantlog.webhook.tested.v1', data: { webhookId: id, deliveryId } });
        return Promise.resolve({ deliveryId });
      }),
  }),
  deleteWebhook: t.field({
    type: WebhookPayload,
    description: 'Deletes a webhook. What was pending for it is not sent.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The webhook.' }) },
    resolve: (_, { input }, context) =>
      change(context, input.id, async (tx, webhook, emit) => {
        await deleteWebhook(tx, webhook);
        emit({ type: 'grantlog.webhook.deleted.v1', data: { webhookId: webhook.id } });
        return { webhook };
      }),
  }),
}));
