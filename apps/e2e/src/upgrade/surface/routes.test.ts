import { expect, test } from '@jest/globals';
import { routeBreaks } from './routes.ts';

const METADATA = { token_endpoint: '/token', grant_types_supported: ['password'] };
const routes = (served, metadata) => ({ served, discovery: { '/.well-known': metadata } });
const breaksOf = (...today) => routeBreaks(routes(['POST /token'], METADATA), routes(...today));

test('a removed route is a break', () => {
  expect(breaksOf(['PUT /token'], METADATA)).toEqual(['POST /token is gone']);
});

test.each([
  ['token_endpoint is gone', { token_endpoint: undefined }],
  ['token_endpoint changed from "/token" to "/t"', { token_endpoint: '/t' }],
  ['grant_types_supported no longer lists password', { grant_types_supported: ['implicit'] }],
])('it is a break in discovery that %s', (message, changes) => {
  expect(breaksOf(['POST /token'], { ...METADATA, ...changes })).toEqual([
    `/.well-known: ${message}`,
  ]);
});

test('new routes, members and listed values break nothing', () => {
  const metadata = { ...METADATA, grant_types_supported: ['ciba', 'password'], acr: ['mfa'] };
  expect(breaksOf(['GET /console', 'POST /token'], metadata)).toEqual([]);
});

test('a feature may become supported, but neither unsupported nor required', () => {
  const flags = (value) => routes([], { claims_parameter_supported: value, require_par: value });
  expect(routeBreaks(flags(false), flags(true))).toEqual([
    '/.well-known: require_par changed from false to true',
  ]);
  expect(routeBreaks(flags(true), flags(false))).toHaveLength(2);
});
