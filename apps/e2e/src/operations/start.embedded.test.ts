import { freePort, scratchFolder } from '@grantlog/local-stores';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { readFileSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { launchChromium } from '../harness/chromium.ts';
import { ConsoleTab, ticketIn } from '../harness/console-tab.ts';
import { runCli, server, startEmbedded } from '../harness/index.ts';
import { postForm, postGraphql } from '../harness/requests.ts';
import { openTab, typeLogin } from '../pages/test-helpers/site.ts';
import { openExample } from './test-helpers/example.ts';
import { tokenByCurlLine } from './test-helpers/installed.ts';

const oneLine = (pattern) => ({
  code: 1,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^grantlog: [^\\n]*${pattern}[^\\n]*\\n$`)),
});

// Names a folder that is to get a picture of each page.
const { PAGE_SCREENSHOTS } = process.env;

function refusesConnections(url) {
  return new Promise((resolve) => {
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    socket.on('error', () => resolve(true)).on('connect', () => resolve(!socket.destroy()));
  });
}

describe('`grantlog start` on one data folder', () => {
  const dataDir = join(scratchFolder('start'), 'a folder');
  const read = (name) => JSON.parse(readFileSync(join(dataDir, name), 'utf8'));
  let env;
  let running;

  beforeAll(async () => {
    env = {
      GRANTLOG_DATA_DIR: dataDir,
      GRANTLOG_PORT: String(await freePort()),
      GRANTLOG_DRAIN_SECONDS: '0',
      GRANTLOG_DEMO: '',
      GRANTLOG_MASTER_KEY: '',
      GRANTLOG_OPERATOR_KEY: '',
    };
    running = await startEmbedded(env);
  });
  afterAll(() => running?.stop());

  test('first makes keys and a demo tenant, and prints a line that gets a token', async () => {
    const { masterKey, operatorKey } = read('keys.json');
    expect(running.output()).toContain(operatorKey);
    expect(running.output()).not.toContain(masterKey);
    expect((await tokenByCurlLine(running.output())).status).toBe(200);
    const modes = ['.', 'keys.json', 'demo.json'].map((name) => statSync(join(dataDir, name)).mode);
    expect(modes.map((mode) => mode & 0o777)).toEqual([0o700, 0o600, 0o600]);
  });

  async function viewerAt(text, label = '') {
    const tab = new ConsoleTab(running.url);
    await tab.signIn({ ticket: ticketIn(RegExp(`${label} *(http\\S+#\\S+)`).exec(text)[1]) });
    return (await tab.graphql('{ viewer { kind tenant { slug } } }')).data.viewer;
  }
  const DEMO_ADMIN = { kind: 'API_KEY', tenant: { slug: 'demo' } };
  const OPERATOR = { kind: 'OPERATOR', tenant: null };

  test('prints links that open the console once, and `grantlog console` prints more', async () => {
    expect(await viewerAt(running.output(), 'As demo admin')).toEqual(DEMO_ADMIN);
    expect(await viewerAt(running.output(), 'As demo admin')).toBeNull();
    expect(await viewerAt(running.output(), 'As operator')).toEqual(OPERATOR);
    const withKey = { ...env, GRANTLOG_API_KEY: read('demo.json').apiKey };
    expect(await viewerAt((await runCli(['console'], withKey)).stdout)).toEqual(DEMO_ADMIN);
    const { stdout } = await runCli(['console', '--operator'], withKey);
    expect(await viewerAt(stdout)).toEqual(OPERATOR);
  });

  test("shows the demo's role in the example: one user may publish, and the other may not", async () => {
    const demo = read('demo.json');
    expect(running.output()).toContain(demo.guest.email);
    const [example, chromium] = await Promise.all([
      openExample(running.url, demo),
      launchChromium(),
    ]);
    try {
      const tab = await openTab(chromium, { viewport: { width: 900, height: 740 } });
      async function textAt(name, landmark) {
        await tab.getByText(landmark).waitFor();
        if (PAGE_SCREENSHOTS) {
          await tab.screenshot({
            path: join(PAGE_SCREENSHOTS, `example-${name}.png`),
            fullPage: true,
          });
        }
        return tab.innerText('main');
      }
      await tab.goto(example.url);
      await tab.click('text=Sign in >> nth=-1');
      await typeLogin(tab, demo.user);
      expect(await textAt('consent', 'This will allow')).toContain('Publish your notes');
      await tab.click('[value=allow]');
      await tab.click('button:text("Publish")');
      expect(await textAt('published', 'were published on')).toMatch(
        /Demo User.*demo@example.com\s+Groups\s+editors\s+Roles\s+publisher/s,
      );

      await tab.click('text=Switch user');
      await typeLogin(tab, demo.guest);
      expect(await textAt('guest-consent', 'This will allow')).not.toContain('Publish your notes');
      await tab.click('[value=allow]');
      await tab.click('button:text("Publish")');
      expect(await textAt('refused', 'You may not publish')).toMatch(
        /Guest User.*Groups\s+none\s+Roles\s+none.*The user demo may publish/s,
      );
      await tab.click('text=Back to your notes');
      expect(await textAt('guest', 'The API says')).toContain('They are not published.');
    } finally {
      await chromium.close();
      await example.close();
    }
  });

  test('refuses a second start in one line', async () => {
    expect(await runCli(['start'], env)).toEqual(oneLine('Another Grantlog is using'));
  });

  test('keeps its keys, tokens and revocations through kill -9', async () => {
    const { issuer, service, resourceServer } = read('demo.json');
    const issue = async () => (await tokenByCurlLine(running.output())).body.access_token;
    const isActive = async (token) =>
      (await postForm(`${issuer}/introspect`, { token }, resourceServer)).body.active;
    const [kept, revoked] = [await issue(), await issue()];
    await postForm(`${issuer}/revoke`, { token: revoked }, service);

    await running.kill();
    running = await startEmbedded(env);

    expect([await isActive(kept), await isActive(revoked)]).toEqual([true, false]);
    const { operatorKey } = read('keys.json');
    expect(running.output()).toContain(service.secret);
    expect(running.output()).not.toContain(operatorKey);
    expect(running.output().match(/#ticket=/g)).toHaveLength(1);
    expect(await viewerAt(running.output(), 'As demo admin')).toEqual(DEMO_ADMIN);
    const { data } = await postGraphql(running.url, operatorKey, '{ tenants { nodes { slug } } }');
    expect(data.tenants.nodes).toEqual([{ slug: 'demo' }]);
  });

  test('stops Postgres too at Ctrl-C, whatever signal follows', async () => {
    process.kill(running.pid, 'SIGINT');
    expect(await running.stop()).toBe(0);
    expect(await refusesConnections(running.databaseUrl)).toBe(true);
  });

  test('refuses a wrong master key in one line', async () => {
    const wrong = { ...env, GRANTLOG_MASTER_KEY: 'w'.repeat(32) };
    expect(await runCli(['start'], wrong)).toEqual(oneLine('master key'));
  });

  test('refuses a taken port in one line', async () => {
    const { port } = new URL(server.url);
    const outcome = await runCli(['start'], { ...env, GRANTLOG_PORT: port });
    expect(outcome).toEqual(oneLine(`Port ${port} is in use`));
  });
});

describe('the command', () => {
  test('lists its commands under --help', async () => {
    const { code, stdout } = await runCli(['--help']);
    expect(code).toBe(0);
    expect(stdout).toMatch(/start[^]*serve <app>[^]*migrate/);
  });

  test.each([
    ['start', 'default: http://127.0.0.1:4000'],
    ['serve', 'required'],
  ])('says under %s --help where it listens, and how to change that', async (name, publicUrl) => {
    const { code, stdout } = await runCli([name, '--help'], { GRANTLOG_PORT: 'not a port' });
    expect(code).toBe(0);
    expect(stdout).toContain('listens on http://127.0.0.1:4000 by default');
    expect(stdout).toMatch(/GRANTLOG_HOST .*default: 127\.0\.0\.1/);
    expect(stdout).toMatch(/GRANTLOG_PORT .*default: 4000/);
    expect(stdout).toMatch(new RegExp(`GRANTLOG_PUBLIC_URL .*${publicUrl}`));
  });

  test('names the apps when asked to serve another', async () => {
    const { code, stderr } = await runCli(['serve', 'tokens']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('introspection, projection')]);
  });

  test('serves with no default secret or store', async () => {
    const { code, stderr } = await runCli(['serve', 'tenant-api']);
    expect(code).toBe(1);
    expect(stderr.match(/(?<=^grantlog: GRANTLOG_)\w+(?= is required$)/gm)).toEqual([
      'PUBLIC_URL',
      'OPERATOR_KEY',
      'MASTER_KEY',
      'DATABASE_URL',
      'REDIS_URL',
      'KAFKA_BROKERS',
    ]);
  });

  test('refuses to serve a cluster at a public address that is not HTTPS', async () => {
    const unused = `127.0.0.1:${await freePort()}`;
    const outcome = await runCli(['serve', 'token'], {
      GRANTLOG_PUBLIC_URL: 'http://id.example.com',
      GRANTLOG_MASTER_KEY: server.masterKey,
      GRANTLOG_DATABASE_URL: `postgres://${unused}/none`,
      GRANTLOG_REDIS_URL: `redis://${unused}`,
      GRANTLOG_KAFKA_BROKERS: unused,
    });
    expect(outcome).toEqual(oneLine('must be HTTPS'));
  });
});
