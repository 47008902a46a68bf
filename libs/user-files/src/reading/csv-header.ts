import { targetOf, type Columns } from '../formats/columns.ts';
import { cellsOf } from './csv-rows.ts';
import { BadFile } from './record.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_LINES_ABOVE = 30;

export interface Header {
  line: number;
  delimiter: string;
  names: string[];
  /** How many lines of text are above it. */
  titles: number;
  /** The cells of the first few rows. */
  sample: string[][];
}

/** A line's cells, or none if it is no row by itself. */
function cellsOrNone(text: string, delimiter: string): string[] {
  const cells = cellsOf(text, delimiter);
  return typeof cells === 'string' ? [] : cells;
}

/** Excel's `sep=` line names the delimiter. */
export function delimitersOf(lines: string[]): string[] {
  const declared = /^"?sep=(.)/i.exec(lines[0] ?? '')?.[1];
  return declared ? [declared] : DELIMITERS;
}

function refuseRepeats(names: string[], columns: Columns, line: number): void {
  const taken = new Map<string, string>();
  for (const name of names) {
    const target = targetOf(name, columns);
    if (target === undefined || target === 'ignored') continue;
    const other = taken.get(target);
    if (other !== undefined) {
      const remedy = other === name ? 'Rename one' : `Drop one, as in --ignore "${name}"`;
      throw new BadFile(`the columns "${other}" and "${name}" are both ${target}. ${remedy}`, line);
    }
    taken.set(target, name);
  }
}

/** The line near the top that names the most columns, among them a login, under any delimiter. */
export function findHeader(lines: string[], columns: Columns): Header {
  let best: (Omit<Header, 'titles' | 'sample'> & { known: number }) | undefined;
  for (const [index, text] of lines.slice(0, MAX_LINES_ABOVE + 1).entries()) {
    for (const delimiter of delimitersOf(lines)) {
      const names = cellsOrNone(text, delimiter).map((name) => name.trim());
      const targets = new Set(names.map((name) => targetOf(name, columns)).filter(Boolean));
      if (!targets.has('email') && !targets.has('username')) continue;
      if (targets.size <= (best?.known ?? 0)) continue;
      best = { line: index + 1, delimiter, names, known: targets.size };
    }
  }
  // No cell is quoted, because the first line may be a user with a password.
  if (!best) {
    throw new BadFile(
      'no header names a column email or username. Add a header, or say which column that is, ' +
        'as in --column "Correo=email"',
      1,
    );
  }
  const { line, delimiter, names } = best;
  refuseRepeats(names, columns, line);
  const rowsIn = (some: string[]): string[][] =>
    some.map((text) => cellsOrNone(text, delimiter)).filter((cells) => cells.some(Boolean));
  const above = lines.slice(0, line - 1).filter((text) => !/^"?sep=/i.test(text));
  const sample = rowsIn(lines.slice(line, line + 20));
  return { line, delimiter, names, titles: rowsIn(above).length, sample };
}
