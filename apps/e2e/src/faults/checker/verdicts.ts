import type { Kind, OneTimeKind, Operation, Violation } from './history.ts';
import { reusePossibleFrom, type Presentations } from './spends.ts';

type Part = 'subject' | 'grant' | 'client' | 'user';

/** What a request of each kind asks to end. */
export const ENDS: Partial<Record<Kind, Part>> = {
  revokeToken: 'subject',
  revokeGrant: 'grant',
  disableClient: 'client',
  disableUser: 'user',
};

/** What a refusal shows to have ended, for good. */
const SHOWS_ENDED: Partial<Record<Kind, Part>> = {
  introspect: 'subject',
  redeem: 'grant',
  refresh: 'grant',
};

/** The answer is yes exactly while all of these stand. */
const RESTS_ON: Record<Exclude<Kind, OneTimeKind | 'askForMail'>, Part[]> = {
  issue: ['client'],
  authorize: ['client', 'user'],
  redeem: ['grant', 'client', 'user'],
  refresh: ['grant', 'client', 'user'],
  introspect: ['subject', 'grant', 'client', 'user'],
  revokeToken: ['client'],
  revokeGrant: ['client'],
  createClient: [],
  createUser: [],
  disableClient: [],
  disableUser: [],
};

/** A trim excuses the refusal of what was issued before it, where the log says that it was revoked. */
export interface Trims {
  timesMs: readonly number[];
  tenants: ReadonlySet<string>;
}

/** The earliest time noted for each token, grant, client and user. */
class Earliest {
  readonly #times = new Map<string | undefined, number>();

  note(name: string | undefined, ms: number): void {
    if (name !== undefined && ms < this.of(name)) this.#times.set(name, ms);
  }

  of(name: string | undefined): number {
    return this.#times.get(name) ?? Infinity;
  }
}

/**
 * Nothing that has ended ever stands again, so each thing has two moments: before the first it must
 * work, and after the second it must not. Either answer is right only in between.
 */
export function wrongVerdicts(
  history: readonly Operation[],
  spends: Presentations,
  trims: Trims,
): Violation[] {
  const mayHaveEnded = new Earliest();
  const hasEnded = new Earliest();
  for (const operation of history) {
    const { kind, outcome, startMs, endMs } = operation;
    const asked = ENDS[kind];
    const shown = SHOWS_ENDED[kind];
    if (asked && outcome !== 'no') mayHaveEnded.note(operation[asked], startMs);
    if (asked && outcome === 'yes') hasEnded.note(operation[asked], endMs);
    if (shown && outcome === 'no') hasEnded.note(operation[shown], endMs);

    const trimMs = trims.timesMs.find((ms) => ms > startMs);
    if (trimMs !== undefined && trims.tenants.has(operation.tenant)) {
      mayHaveEnded.note(operation.given?.code, trimMs);
      mayHaveEnded.note(operation.given?.accessToken, trimMs);
    }
  }
  for (const uses of spends.values()) {
    mayHaveEnded.note(uses[0]?.grant, reusePossibleFrom(uses, spends));
  }

  const restsOn: Partial<Record<Kind, Part[]>> = RESTS_ON;
  return history.flatMap((operation): Violation[] => {
    const { kind, outcome, startMs, endMs } = operation;
    const parts = restsOn[kind];
    if (!parts) return [];
    const ended = parts.find((part) => hasEnded.of(operation[part]) < startMs);
    if (outcome === 'yes' && ended) {
      const message = `The answer was yes after its ${ended === 'subject' ? 'token' : ended} had ended`;
      return [{ rule: 'revived', message, operation }];
    }
    if (outcome === 'no' && parts.every((part) => mayHaveEnded.of(operation[part]) > endMs)) {
      return [{ rule: 'refused', message: 'The answer was no, and nothing had ended', operation }];
    }
    return [];
  });
}
