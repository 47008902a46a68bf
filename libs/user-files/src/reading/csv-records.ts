import { isUnclear, targetOf, type Columns } from '../formats/columns.ts';
import type { Note } from '../notes.ts';
import { damageOf, isNullMark, unguarded } from '../spreadsheet.ts';
import type { Header } from './csv-header.ts';
import { csvRows } from './csv-rows.ts';
import { BadRow, type Fields, type FileRecord } from './record.ts';
import { linesOf } from './text.ts';

export interface CsvPlan {
  header: Header;
  columns: Columns;
  /** Auth0 starts every text with an apostrophe. */
  allGuarded: boolean;
  note: Note;
}

/** Whether an id or an e-mail address has an apostrophe that is not the guard of our own export. */
export function guardsEveryText({ names, sample }: Header, columns: Columns): boolean {
  const keys = names.map((name) => ['id', 'email'].includes(targetOf(name, columns) ?? ''));
  const cells = sample.flatMap((row) => row.filter((cell, index) => keys[index] && cell));
  const guarded = cells.length > 0 && cells.every((cell) => cell.startsWith("'"));
  return guarded && cells.some((cell) => unguarded(cell) === cell);
}

/** A row with another number of cells than the header may have them in the wrong columns. */
function widthCheck({ names, sample }: Header): (cells: string[]) => void {
  const least = names.findLastIndex(Boolean) + 1;
  // Some programs end every row but the header with a delimiter.
  const padded = sample.length > 1 && sample.every((row) => row.length === names.length + 1);
  return (cells) => {
    const count = padded && cells.at(-1) === '' ? cells.length - 1 : cells.length;
    if (count >= least && count <= names.length) return;
    const remedy = count < least ? 'Add the missing ones' : 'Quote a cell that holds the delimiter';
    const what = `${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}`;
    throw new BadRow(`the row has ${what}, and the header has ${least}. ${remedy}`);
  };
}

function fieldReader(plan: CsvPlan): (cells: string[], text: string) => Fields {
  const { header, columns, allGuarded, note } = plan;
  const checkWidth = widthCheck(header);
  const targets = header.names.map((name) => targetOf(name, columns));
  const unclear = header.names.map(isUnclear);

  function valueOf(cell: string, index: number, text: string): string {
    const target = targets[index];
    if (allGuarded && cell.startsWith("'")) return cell.slice(1);
    if (target === undefined) return unclear[index] && isNullMark(cell) ? '' : cell;
    if (target === 'ignored' || !cell) return cell;
    if (isNullMark(cell)) {
      note('nullMark', header.names[index]);
      return '';
    }
    const isPassword = target === 'password' || target === 'plainPassword';
    const damage = damageOf(cell.trim(), target === 'id');
    if (damage) {
      const shown = isPassword || target === 'passwordHash' ? '' : ` ${cell},`;
      throw new BadRow(`${header.names[index]} is${shown} ${damage}`);
    }
    if (!isPassword) return unguarded(cell);
    if (text.includes(` ${cell}`) || text.includes(`${cell} `)) note('paddedPassword');
    return cell;
  }

  return (cells, text) => {
    checkWidth(cells);
    const fields = cells.map((cell, index): [string, string] => [
      header.names[index] || `column ${index + 1}`,
      valueOf(cell, index, text),
    ]);
    return Object.fromEntries(fields);
  };
}

/** The rows under a header, by the names of their columns. */
export async function* csvRecords(
  text: AsyncIterable<string>,
  plan: CsvPlan,
): AsyncGenerator<FileRecord> {
  const { names, delimiter, line: headerLine, titles } = plan.header;
  const fieldsOf = fieldReader(plan);
  for (let count = 0; count < titles; count++) plan.note('title');
  for await (const row of csvRows(linesOf(text), delimiter, headerLine + 1)) {
    const { line } = row;
    if ('problem' in row) yield row;
    // Files that were joined repeat their header.
    else if (names.some((name, index) => name !== row.cells[index]?.trim())) {
      try {
        yield { line, fields: fieldsOf(row.cells, row.text) };
      } catch (error) {
        if (!(error instanceof BadRow)) throw error;
        yield { line, problem: error.message };
      }
    }
  }
}
