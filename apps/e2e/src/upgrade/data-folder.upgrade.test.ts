import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { runCli } from '../harness/cli.ts';
import { postForm, postGraphql } from '../harness/requests.ts';
import { TODAY } from './build.ts';
import { readReleases } from './releases.ts';
import { startBuild } from './server.ts';
import { sideAt } from './stories/side.ts';
import { beginStories, finishStory } from './stories/stories.ts';
import { builtBeforeAll, lastingStoriesOf, STEP_MS } from './test-helpers/release.ts';

// As after a plain `grantlog start`: the folder holds the keys, and a demo tenant.
const FIRST_START = { GRANTLOG_MASTER_KEY: '', GRANTLOG_OPERATOR_KEY: '', GRANTLOG_DEMO: 'true' };

const demoRequestIn = (banner) => /curl -u (\S+):(\S+) .*(\/t\/\S+\/token)/.exec(banner).slice(1);

describe.each(readReleases())("today's build on a data folder of release $name", (release) => {
  const released = builtBeforeAll(release);
  const stories = lastingStoriesOf(release);
  let old, server, operatorKey, begun;

  beforeAll(async () => {
    old = await startBuild(released(), FIRST_START);
    ({ operatorKey } = JSON.parse(readFileSync(join(old.dataDir, 'keys.json'), 'utf8')));
    const side = sideAt({ ...old, operatorKey }, released());
    begun = await beginStories(stories, side).finally(old.stop);
    server = await startBuild(TODAY, old.env);
  }, STEP_MS);
  afterAll(() => server?.stop());

  test.each(stories.map(({ name }) => name))('%s', (name) =>
    finishStory(name, begun, sideAt({ url: server.url, operatorKey }, TODAY)),
  );

  test('the generated operator key works', async () => {
    const query = '{ tenantBySlug(slug: "demo") { slug } }';
    const { data } = await postGraphql(server.url, operatorKey, query);
    expect(data).toEqual({ tenantBySlug: { slug: 'demo' } });
  });

  test("the demo's credentials are the same, and get a token", async () => {
    const [id, secret, path] = demoRequestIn(old.output());
    expect(server.output()).toContain(`${id}:${secret}`);
    const form = { grant_type: 'client_credentials' };
    expect((await postForm(server.url + path, form, { id, secret })).status).toBe(200);
  });

  test('`grantlog doctor` finds no problem', async () => {
    await server.stop();
    expect(await runCli(['doctor'], server.env)).toMatchObject({ code: 0 });
  });
});
