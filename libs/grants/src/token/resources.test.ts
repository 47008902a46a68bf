import { expect, test } from '@jest/globals';
import { tenant } from '../test-helpers/fixtures.ts';
import { resourcesNamed } from './resources.ts';

function named(defined, name) {
  const apis = defined.map((resource) => ({ resource, scopes: [], epoch: 0 }));
  return resourcesNamed({ ...tenant, apis }, [name]);
}

test.each([
  ['https://api.example', 'HTTPS://API.example'],
  ['https://API.example', 'https://api.example/'],
  ['https://api.example/', 'https://api.example'],
  ['https://api.example/v1', 'https://api.example:443/v1'],
  ['http://api.example:80?v=1', 'http://api.example/?v=1'],
  ['urn:example:api', 'URN:example:api'],
])('the API %s is found as %s, and keeps its own spelling', (defined, name) => {
  expect(named([defined], name)).toEqual([defined]);
});

test.each([
  ['https://api.example/v1', 'https://api.example/V1'],
  ['https://api.example/v1', 'https://api.example/v1/'],
  ['https://api.example/v1', 'https://api.example/v2/../v1'],
  ['https://api.example', 'https://api.example:80'],
  ['https://api.example', 'https://api.example:4430'],
  ['https://api.example', 'http://api.example'],
  ['https://api.example', 'https://user@api.example'],
  ['urn:example:api', 'urn:example:API'],
])('the API %s is not %s', (defined, name) => {
  expect(() => named([defined], name)).toThrow('not an API');
});

test('two APIs that are spelled alike each need their own spelling', () => {
  const defined = ['https://API.example', 'https://api.example'];
  expect(defined.flatMap((name) => named(defined, name))).toEqual(defined);
  expect(named(defined, 'https://api.example/')).toEqual(['https://api.example']);
  expect(() => named(defined, 'https://Api.example')).toThrow('not an API');
});
