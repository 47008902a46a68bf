import type { Operation, Violation } from './history.ts';
import { revokedTenants, unlogged } from './logged.ts';
import { lostMail, workedAgain } from './one-time.ts';
import { presentationsIn, usedTwice } from './spends.ts';
import { wrongVerdicts } from './verdicts.ts';

function wrongInItself(operation: Operation): Violation[] {
  const { outcome, foreign } = operation;
  if (outcome === 'unfit') {
    return [{ rule: 'unfit', message: 'The answer was neither a verdict nor a 503', operation }];
  }
  if (foreign && outcome === 'yes') {
    return [{ rule: 'crossed', message: "Another tenant's credential worked", operation }];
  }
  return [];
}

/**
 * Holds a history, and the records of the log after it, against the promises. `trimsMs` are the
 * times at which the suite deleted records that were still needed, and `delivered` names the
 * recipients whose mail came.
 */
export function check(
  history: readonly Operation[],
  records: readonly string[],
  trimsMs: readonly number[] = [],
  delivered: ReadonlySet<string> = new Set(),
): Violation[] {
  // What is shown to another tenant must change nothing, so it excuses nothing.
  const own = history.filter(({ foreign }) => !foreign);
  const spends = presentationsIn(own);
  return [
    ...history.flatMap(wrongInItself),
    ...unlogged(own, records),
    ...usedTwice(spends),
    ...workedAgain(own),
    ...lostMail(own, delivered),
    ...wrongVerdicts(own, spends, { timesMs: trimsMs, tenants: revokedTenants(records) }),
  ];
}
