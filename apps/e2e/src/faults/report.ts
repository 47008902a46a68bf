import { RULES, type Operation, type Outcome, type Violation } from './checker/history.ts';
import type { InjectedFault, Run } from './run.ts';
import { isVerdict } from './workload/recorder.ts';

const OUTCOMES: Outcome[] = ['yes', 'no', 'unavailable', 'silent', 'unfit'];
const SHOWN_PER_RULE = 3;
const RELATED = 12;

const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;
const row = (label: string, cells: (string | number)[], width = 34): string =>
  label.padEnd(width) + cells.map((cell) => String(cell).padStart(13)).join('');

export const FAULT_HEADING = row('Fault', ['began at', 'lasted', 'recovered in']);

export function faultLine({ name, startMs, undoneMs, recoveredMs }: InjectedFault): string {
  return row(name, [startMs, undoneMs - startMs, recoveredMs - undoneMs].map(seconds));
}

function operationLines(history: Operation[]): string[] {
  const counts = (operations: Operation[]): number[] =>
    OUTCOMES.map((outcome) => operations.filter((each) => each.outcome === outcome).length);
  const kinds = [...Map.groupBy(history, ({ kind }) => kind)].sort();
  return [
    row('Operation', OUTCOMES, 16),
    ...kinds.map(([kind, operations]) => row(kind, counts(operations), 16)),
    row('all', counts(history), 16),
  ];
}

function describe({ kind, replica, startMs, endMs, outcome, detail, subject }: Operation): string {
  const span = `${startMs.toFixed(0)} to ${endMs.toFixed(0)} ms`;
  return `${span}: ${kind} ${subject?.slice(0, 8) ?? ''} on ${replica}: ${outcome} ${detail ?? ''}`;
}

/** A violation, with what else happened to its token or grant before. */
export function violationText({ rule, message, operation }: Violation, run: Run): string {
  const head = `${rule} (${RULES[rule]}): ${message}`;
  if (!operation) return head;
  const { grant, subject, endMs } = operation;
  const during = run.faults.findLast(({ startMs }) => startMs < endMs)?.name ?? 'no fault';
  const isRelated = (each: Operation): boolean =>
    each === operation ||
    (each.startMs < endMs &&
      (grant ? each.grant === grant : !!subject && each.subject === subject));
  const lines = run.history.filter(isRelated).slice(-RELATED);
  const marked = lines.map((each) => `  ${each === operation ? '>' : ' '} ${describe(each)}`);
  return [`${head}, after ${during}`, ...marked].join('\n');
}

function waitLine(history: Operation[]): string {
  const waits = history
    .filter(({ outcome }) => outcome === 'unavailable')
    .map(({ startMs, endMs }) => endMs - startMs)
    .sort((one, other) => one - other);
  const at = (share: number): string => seconds(waits[Math.floor((waits.length - 1) * share)] ?? 0);
  return `A 503 took ${at(0.5)} at the median, ${at(0.99)} at p99 and ${at(1)} at most.`;
}

export function reportOf(run: Run): string {
  const { history, faults, violations, logRecords } = run;
  const byRule = [...Map.groupBy(violations, ({ rule }) => rule)];
  return [
    '',
    ...operationLines(history),
    waitLine(history),
    '',
    ...byRule.flatMap(([rule, all]) => [
      `${all.length} × ${rule}`,
      ...all.slice(0, SHOWN_PER_RULE).map((violation) => violationText(violation, run)),
      '',
    ]),
    `${history.length} operations (${history.filter(isVerdict).length} with a verdict), ` +
      `${logRecords} log records, ${faults.length} faults, ${violations.length} violations`,
  ].join('\n');
}
