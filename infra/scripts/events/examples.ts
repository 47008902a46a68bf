import { parseEvent, type Actor, type EventType } from '@grantlog/events';
import type { GrantlogEvent } from '@grantlog/events';
import { z } from 'zod';
import { ownFieldsOf } from './schemas.ts';

const NOW = Date.UTC(2030, 0, 31, 9) / 1000;
const CLIENT = 'Hq2mXcT7vLp0aRw4';
const USER = 'n8Yk3sBfD1uZe6Gj';
const GRANT = 'Vd5oK9iWx2MtQb7c';
const SESSION = 'r4JpS0yEh6NgA3lF';
const TOKEN = 'Lw7aC1zUq8PfT5xe';
const ROLE = 'c2FvN7qLs0XhR5wb';
const GROUP = 'y6HkD3tAm8UeZ1pj';
const API = 'https://api.example.com';
const hash = (seed: string): string => seed.padEnd(43, 'Xo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0');

/** By the field's name, or by `object.name` where one name has several meanings. */
const SAMPLES: Record<string, unknown> = {
  actors: [CLIENT],
  addedRoleIds: [ROLE],
  algorithm: 'ES256',
  apiKeyId: 'b6TzR2eHm9WcY4kd',
  audience: [API],
  authTime: NOW - 60,
  browser: 'Firefox on Linux',
  challenge: hash('Ch'),
  changed: ['name'],
  count: 1000,
  clientId: CLIENT,
  clientIds: [CLIENT],
  configVersion: 7,
  messageId: 'm7KdT2wRb9XcN4qa',
  deliveryId: 'x1QeF8jVs3KoL6ny',
  domain: 'id.example.com',
  eventId: 'G0uMd4wXa7ScP2ih',
  expiresAt: NOW + 3600,
  factorId: 'f4QsN1xKd7BwH9ua',
  firstSpentAtMs: NOW * 1000,
  grantId: GRANT,
  grantType: 'authorization_code',
  groupId: GROUP,
  groupIds: [GROUP],
  hash: hash('At'),
  initialTokenId: 't9BnZ5gIr1DvU8mo',
  issuedAt: NOW,
  keyId: 'k3WyE7cOp2HxJ0sa',
  kind: 'totp',
  nonce: 'n-0S6_WzA2Mj',
  overlapSeconds: 3600,
  previousRole: 'read_only',
  recoveryCodeId: 'j2LcV6pYe0RmT8gz',
  redirectUri: 'https://app.example.com/callback',
  redirectUriSent: true,
  remaining: 9,
  removedRoleIds: [],
  removedScopes: [],
  resource: API,
  resources: [API],
  retry: false,
  role: 'admin',
  roleId: ROLE,
  roleIds: [ROLE],
  scope: ['openid', 'reports:read'],
  sealed: hash('Se'),
  sessionId: SESSION,
  slug: 'acme',
  source: 'manual',
  tokenId: TOKEN,
  userCodeHash: hash('Uc'),
  userId: USER,
  webhookId: 'w5AiG1qNt8YbC4re',
  'accessToken.id': TOKEN,
  'code.expiresAt': NOW + 60,
  'code.hash': hash('Co'),
  'device.hash': hash('Dc'),
  'grant.expiresAt': NOW + 30 * 86_400,
  'grant.id': GRANT,
  'lineage.hash': hash('Or'),
  'refreshToken.expiresAt': NOW + 14 * 86_400,
  'refreshToken.hash': hash('Rt'),
  'session.hash': hash('Sc'),
  'session.id': SESSION,
  'spend.hash': hash('Sp'),
};

const REASONS: Partial<Record<EventType, string>> = {
  'grantlog.client.deleted.v1': 'unused',
  'grantlog.client.rejected.v1': 'wrong_secret',
  'grantlog.factor.failed.v1': 'wrong_code',
  'grantlog.grant.revoked.v1': 'refresh_token_reuse',
  'grantlog.session.ended.v1': 'logout',
  'grantlog.signin.failed.v1': 'wrong_password',
};

/** Optional fields that an example leaves out, unless its type is listed. */
const ONLY_IN: Record<string, EventType[]> = {
  actors: ['grantlog.token.exchanged.v1'],
  device: [],
  domain: ['grantlog.issuer.moved.v1'],
  issuer: [],
  leftOutClaims: [],
  limitedScope: [],
  lineage: ['grantlog.token.exchanged.v1'],
  previousDomain: [],
  replaces: [],
  restrictedScopes: [],
  spend: ['grantlog.token.issued.v1'],
  thumbprint: [],
};

const ACTORS: [types: RegExp, actor: Actor][] = [
  [/\.(spend|client\.deleted|key\.(published|activated|retired|removed))\./, { type: 'system' }],
  [/\.(signin|factor\.failed|client\.rejected)\./, { type: 'anonymous' }],
  [/\.(token|device|request|grant\.revoked)\./, { type: 'client', id: CLIENT }],
  [
    /\.(grant|session|recoverycodes|factor\.(added|removed|renamed)|consent)\./,
    { type: 'user', id: USER },
  ],
  [/\.(tenant\.(created|suspended|resumed|deleted)|domain\.released)\./, { type: 'operator' }],
];

function sampleOf(type: EventType, schema: unknown, parent: string, name: string): unknown {
  if (schema instanceof z.ZodOptional) {
    const shown = ONLY_IN[name]?.includes(type) ?? true;
    return shown ? sampleOf(type, schema.unwrap(), parent, name) : undefined;
  }
  if (schema instanceof z.ZodObject) {
    const fields = Object.entries<unknown>(schema.shape);
    return Object.fromEntries(
      fields.map(([key, field]) => [key, sampleOf(type, field, name, key)]),
    );
  }
  const sample =
    name === 'reason' ? REASONS[type] : (SAMPLES[`${parent}.${name}`] ?? SAMPLES[name]);
  if (sample !== undefined) return sample;
  if (schema instanceof z.ZodArray) return [sampleOf(type, schema.element, parent, name)];
  if (schema instanceof z.ZodEnum) return schema.options[0];
  if (schema instanceof z.ZodNumber) return 1;
  return schema instanceof z.ZodBoolean ? false : name;
}

/** Made from the type's schema, so that no type lacks one, and checked against it. */
export function exampleOf(type: EventType): GrantlogEvent {
  const actor = ACTORS.find(([types]) => types.test(type))?.[1];
  const request = { requestId: 'req-7f3a', address: '203.0.113.7', userAgent: 'curl/8.5.0' };
  const origin = {
    actor: actor ?? { type: 'apiKey', id: SAMPLES.apiKeyId },
    ...(actor?.type !== 'system' && request),
  };
  const own = z.object(ownFieldsOf(type));
  const tenantid = 'aZ4fP9dLw2XsK7qm';
  return parseEvent(
    JSON.stringify({
      specversion: '1.0',
      id: 'e2RcU6hYb0OvI9tg',
      source: `/tenants/${tenantid}`,
      type,
      time: new Date(NOW * 1000).toISOString(),
      tenantid,
      data: Object.assign({}, sampleOf(type, own, '', 'data'), origin),
    }),
  );
}
