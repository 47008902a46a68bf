import { counted, progressLine, some } from '../progress-line.ts';
import { escapeUnsafe } from '../terminal-text.ts';
import type { UserFile } from './files.ts';
import type { UsersRead } from './read-users.ts';
import { scratchMap } from './scratch.ts';

/** What became of one batch. */
export interface Outcome {
  created: number;
  existing: number;
  groupsCreated: string[];
  problems: { place: string; problem: string }[];
}

export interface Report {
  add(outcome: Outcome): void;
  /** A lasting line on standard error. */
  warn(text: string): void;
  /** Prints the summary, and gives the number of problems. */
  end(): number;
}

/** Estimates the number of rows from the share of the bytes that `rowsRead` took. */
function expectedRows(files: UserFile[], rowsRead: number): number | undefined {
  if (files.some(({ size }) => size === undefined)) return undefined;
  const size = files.reduce((sum, file) => sum + (file.size ?? 0), 0);
  return Math.round((rowsRead * size) / files.reduce((sum, file) => sum + file.position(), 0));
}

export function createReport({ files, notes, count }: UsersRead, dryRun: boolean): Report {
  const progress = progressLine(dryRun ? 'Checking' : 'Importing', { estimated: true });
  const counts = { created: 0, existing: 0, groups: 0, problems: 0 };
  // In a dry run, each batch finds the same groups missing.
  const groups = scratchMap();
  const warn: Report['warn'] = (text) => {
    progress.clear();
    console.error(escapeUnsafe(text));
  };
  return {
    warn,
    add({ created, existing, groupsCreated, problems }) {
      for (const { place, problem } of problems) warn(`${place}: ${problem}`);
      for (const name of groupsCreated.filter((each) => groups.get(each) === undefined)) {
        groups.set(name, '');
        counts.groups++;
      }
      counts.created += created;
      counts.existing += existing;
      counts.problems += problems.length;
      const done = counts.created + counts.existing + counts.problems;
      progress.update(done, expectedRows(files, count()));
    },
    end() {
      groups.close();
      const kinds = [...Map.groupBy(files, ({ title }) => title)];
      const made = `${some(counts.created, 'user')} and ${some(counts.groups, 'group')}`;
      const lines = [
        ...kinds.map(([title, { length }]) => `Read ${some(length, 'file')} as ${title}`),
        ...notes.lines(),
        `${dryRun ? 'Dry run: would create' : 'Created'} ${made}. ` +
          `Already there: ${counted(counts.existing)}. Bad rows: ${counted(counts.problems)}`,
      ];
      progress.end(lines.map(escapeUnsafe).join('\n'));
      return counts.problems;
    },
  };
}
