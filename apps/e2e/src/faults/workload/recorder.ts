import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster, Service } from '@grantlog/local';
import type { Kind, Operation, Outcome, Target } from '../checker/history.ts';
import type { Random } from '../random.ts';
import { Connections, type Reply, type Result } from './http.ts';

const BACK_OFF_MS = 200;

export const hashOf = (secret: string): string => hash('sha256', secret, 'base64url');

/** Events record the User-Agent, so the log's traffic shows which replica an event came from. */
export const userAgentFor = (replica: string): string => `faults-to-${replica}`;

export interface Call {
  kind: Kind;
  target: Target;
  service: Service;
  path: string;
  headers: Record<string, string>;
  body: string;
}

/** A verdict, with whatever else the answer adds to the operation. */
export interface Reading<T> extends Partial<Operation> {
  outcome: Outcome;
  value?: T;
}

/** Sends each request to a replica chosen at random, and writes down every answer. */
export class Recorder {
  readonly history: Operation[] = [];
  /** All that the servers gave out or were told, and must not keep. */
  readonly secrets: string[] = [];
  /** Only Postgres may hold these. */
  readonly emails: string[] = [];
  /** Requests that found no one listening. They are no part of the history. */
  unsent = 0;
  throughGateway = false;
  readonly #cluster: Cluster;
  readonly #random: Random;
  readonly #connections = new Connections();

  constructor(cluster: Cluster, random: Random) {
    this.#cluster = cluster;
    this.#random = random;
  }

  route(service: Service): { name: string; url: string } {
    if (this.throughGateway) return { name: 'gateway', url: this.#cluster.url };
    return this.#random.pick(this.#cluster.replicas[service]);
  }

  /** Notes a secret, and gives the name that it has in the history. */
  name(secret: string | undefined): string | undefined {
    if (secret === undefined) return undefined;
    this.secrets.push(secret);
    return hashOf(secret);
  }

  /** `read` throws for an answer that is not one of the two verdicts. */
  async call<T>(call: Call, read: (reply: Reply) => Reading<T>): Promise<Reading<T>> {
    const { name, url } = this.route(call.service);
    const headers = { ...call.headers, 'user-agent': userAgentFor(name) };
    const startMs = performance.now();
    const result = await this.#connections.post(url + call.path, headers, call.body);
    return this.note({ ...call.target, kind: call.kind, replica: name, startMs }, result, read);
  }

  async note<T>(
    begun: Omit<Operation, 'endMs' | 'outcome'>,
    result: Result,
    read: (reply: Reply) => Reading<T>,
  ): Promise<Reading<T>> {
    const reading = readingOf(result, read);
    const { value, ...answer } = reading;
    if (result === 'unsent') this.unsent += 1;
    else this.history.push({ ...begun, ...answer, endMs: performance.now() });
    if (!isVerdict(reading)) await sleep(result === 'unsent' ? BACK_OFF_MS / 10 : BACK_OFF_MS);
    return { outcome: reading.outcome, value };
  }

  close(): void {
    this.#connections.close();
  }
}

export function isVerdict({ outcome }: Pick<Operation, 'outcome'>): boolean {
  return outcome === 'yes' || outcome === 'no';
}

function readingOf<T>(result: Result, read: (reply: Reply) => Reading<T>): Reading<T> {
  if (typeof result === 'string') return { outcome: 'silent' };
  if (result.status === 503 && result.retryAfter) return { outcome: 'unavailable' };
  try {
    return read(result);
  } catch {
    return { outcome: 'unfit', detail: `${result.status} ${result.body.slice(0, 200)}` };
  }
}
