import { setTimeout as sleep } from 'node:timers/promises';
import { createTenantOn, type TestTenant } from '@grantlog/e2e/driver';
import { many } from '../calls.ts';
import { newCaller, withCluster, type Target } from '../grantlog.ts';
import { atMost, type Findings } from '../report.ts';
import { medianBy, millisecondsOf, type Plan } from '../rounds.ts';

const COSTLY = {
  password: 'a costly password',
  passwordHash: '$2b$14$zgxye2SnHYDd.xhpQhyXIukoT4G/S89KVONX9XqAz0GZpoie3mLwW',
};
const PAUSE_MS = 25;
const ALONE_MS = 1000;

/** Resolves to whether tokens were issued. */
type Request = () => Promise<boolean>;

interface Sample {
  ms: number;
  served: boolean;
}

interface Requests {
  token: Request;
  /** Makes a user, and gives the request that signs them in. */
  newSignIn(imported?: typeof COSTLY): Promise<Request>;
}

async function requestsOf(target: Target, tenant: TestTenant): Promise<Requests> {
  const client = await newCaller(tenant, { grantTypes: ['PASSWORD', 'CLIENT_CREDENTIALS'] });
  const url = `${target.originOf('token')}/t/${tenant.slug}/token`;
  const posting =
    (form: Record<string, string>): Request =>
    async () =>
      (await tenant.post(url, form, client)).status === 200;
  return {
    token: posting({ grant_type: 'client_credentials' }),
    async newSignIn(imported) {
      const { email, password } = imported
        ? { ...imported, ...(await tenant.importUser(imported.passwordHash)) }
        : await tenant.createUser();
      return posting({ grant_type: 'password', username: email, password });
    },
  };
}

/** Sends one request after another for as long as `load` lasts. */
async function sample(request: Request, load: Promise<unknown>): Promise<Sample[]> {
  const state = { over: false };
  const ended = load.finally(() => (state.over = true));
  const samples: Sample[] = [];
  do {
    const start = performance.now();
    const served = await request();
    samples.push({ served, ms: performance.now() - start });
    await Promise.race([sleep(PAUSE_MS), ended]);
  } while (!state.over);
  return samples;
}

const median = (samples: Sample[]): number => medianBy(samples, ({ ms }) => ms).ms;

function spreadOf(samples: Sample[]): Record<string, number> {
  const times = samples.map(({ ms }) => ms).sort((a, b) => a - b);
  const p95 = times[Math.ceil(times.length * 0.95) - 1] ?? NaN;
  return { median: median(samples), p95, slowest: times.at(-1) ?? NaN };
}

/** What one tenant sees while another's sign-ins arrive all at once. */
export function hashing({ rounds }: Plan): Promise<Findings> {
  return withCluster(async (target) => {
    const busy = await requestsOf(target, await createTenantOn(target));
    const quiet = await requestsOf(target, await createTenantOn(target));
    const quietSignIn = await quiet.newSignIn();
    const crowd = await many(150, () => busy.newSignIn());
    const bursts = {
      '150 sign-ins': () => Promise.resolve(crowd),
      // A sign-in replaces an imported hash, so each round needs new users.
      '5 sign-ins with bcrypt at cost 14': () => many(5, () => busy.newSignIn(COSTLY)),
    };
    const watch = (load: Promise<unknown>): Promise<[Sample[], Sample[]]> =>
      Promise.all([sample(quietSignIn, load), sample(quiet.token, load)]);
    await watch(Promise.all(crowd.map((signIn) => signIn())));

    const { goals, figures }: Required<Pick<Findings, 'goals' | 'figures'>> = {
      goals: [],
      figures: {},
    };
    for (const [name, prepare] of Object.entries(bursts)) {
      const alone: [Sample[], Sample[]][] = [];
      const during: typeof alone = [];
      const rates: number[] = [];
      let ownRefusals = 0;
      for (let round = 1; round <= rounds; round += 1) {
        const signIns = await prepare();
        alone.push(await watch(sleep(ALONE_MS)));
        const answers = Promise.all(signIns.map((signIn) => signIn()));
        const [ms, seen] = await Promise.all([millisecondsOf(() => answers), watch(answers)]);
        const served = (await answers).filter(Boolean).length;
        during.push(seen);
        rates.push((served * 1000) / ms);
        ownRefusals += signIns.length - served;
        console.error(`  round ${round} ${name}: ${Math.round(ms)} ms`);
      }
      const signInsOf = (all: typeof alone): Sample[] => all.flatMap(([samples]) => samples);
      const tokensOf = (all: typeof alone): Sample[] => all.flatMap(([, samples]) => samples);
      const refusals = during.flat(2).filter(({ served }) => !served).length;
      const slowdown = median(signInsOf(during)) / median(signInsOf(alone));
      goals.push(
        atMost(`${name}: another tenant's median sign-in, over its time alone`, slowdown, 3),
        atMost(`${name}: another tenant's refusals`, refusals, 0),
      );
      Object.assign(figures, {
        [`${name}: another tenant's sign-in alone, ms`]: spreadOf(signInsOf(alone)),
        [`${name}: its sign-in in the burst, ms`]: spreadOf(signInsOf(during)),
        [`${name}: its token request alone, ms`]: spreadOf(tokensOf(alone)),
        [`${name}: its token request in the burst, ms`]: spreadOf(tokensOf(during)),
        [`${name}: the burst's hashes a second`]: medianBy(rates, (rate) => rate),
        [`${name}: the burst's refusals`]: ownRefusals,
      });
    }
    return { goals, figures };
  });
}
