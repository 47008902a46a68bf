import { CsvError, parse } from 'csv-parse/sync';
import { BadFile, MAX_ROW_LENGTH, ROW_TOO_LONG } from './record.ts';

const MAX_ROW_LINES = 200;
const STRAY_QUOTE = 'a quote is not closed, or is not doubled within a quoted cell';

export type CsvRow = { line: number } & ({ cells: string[]; text: string } | { problem: string });

/** A row's cells, less the spaces outside quotes. `open` means that it ends within quotes. */
export function cellsOf(text: string, delimiter: string): string[] | 'open' | 'malformed' {
  if (!text.includes('"')) return text.split(delimiter).map((cell) => cell.trim());
  // A quote within a cell that has none around it is plain text, as it is to a spreadsheet.
  for (const relax_quotes of [false, true]) {
    try {
      const rows = parse(text, { delimiter, record_delimiter: '\n', trim: true, relax_quotes });
      const [cells = []] = rows;
      return rows.length > 1 || (relax_quotes && text.includes('\n')) ? 'malformed' : cells;
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      // Its message is not used, since it quotes the cell.
      if (error.code === 'CSV_QUOTE_NOT_CLOSED') return 'open';
      if (error.code !== 'INVALID_OPENING_QUOTE') break;
    }
  }
  return 'malformed';
}

/**
 * The rows that are not empty, from a line on. Each is parsed alone, so that a bad one costs no
 * other. Where the end of a row is unknown, reading stops: the text of a cell could pass for rows.
 */
export async function* csvRows(
  lines: AsyncIterable<string>,
  delimiter: string,
  firstLine: number,
): AsyncGenerator<CsvRow> {
  let last = 0;
  let open: string[] = [];
  const unclosed = (): BadFile => new BadFile('a quote is not closed', last - open.length + 1);
  for await (const next of lines) {
    if (++last < firstLine) continue;
    const line = last - open.length;
    const text = open.push(next) === 1 ? next : open.join('\n');
    if (next.length > MAX_ROW_LENGTH) throw new BadFile(ROW_TOO_LONG, line);
    if (text.length > MAX_ROW_LENGTH || open.length > MAX_ROW_LINES) throw unclosed();
    const cells = line < last && !next.includes('"') ? 'open' : cellsOf(text, delimiter);
    if (cells === 'open') continue;
    open = [];
    if (cells === 'malformed') {
      const lost = line < last ? `. Lines ${line} to ${last} are left out` : '';
      yield { line, problem: STRAY_QUOTE + lost };
    } else if (cells.some((cell) => cell.trim())) yield { line, cells, text };
  }
  if (open.length > 0) throw unclosed();
}
