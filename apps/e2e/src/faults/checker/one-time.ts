import { ONE_TIME_KINDS, type Operation, type Violation } from './history.ts';

const isOneTime = ({ kind }: Operation): boolean => ONE_TIME_KINDS.some((one) => one === kind);

/** A first use may be refused, since a fault can outlast a credential. A second never works. */
export function workedAgain(history: readonly Operation[]): Violation[] {
  const successes = history.filter((each) => isOneTime(each) && each.outcome === 'yes');
  return [...Map.groupBy(successes, ({ subject }) => subject).values()].flatMap(([, ...later]) =>
    later.map((operation): Violation => ({
      rule: 'twice',
      message: 'A one-time credential worked twice',
      operation,
    })),
  );
}

/** `delivered` names the recipients whose message came. */
export function lostMail(
  history: readonly Operation[],
  delivered: ReadonlySet<string | undefined>,
): Violation[] {
  return history
    .filter(({ kind, outcome }) => kind === 'askForMail' && outcome === 'yes')
    .filter(({ subject }) => !delivered.has(subject))
    .map((operation) => ({ rule: 'lost', message: 'A confirmed message never came', operation }));
}
