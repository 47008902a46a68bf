// What spreadsheets do to a cell, and the apostrophe that stops them.

const FORMULA = /^[\s=+\-@＝＋－＠]/;
const ERROR_VALUE = /^#(?:N\/A|NAME\?|REF!|VALUE!|DIV\/0!|NUM!|NULL!|SPILL!|ERROR!)$/;
const SCIENTIFIC = /^\d(?:[.,]\d+)?E\+\d+$/i;
const FORMATTED_NUMBER = /^(?:\d{1,3}(?:[,.' \u00a0\u202f]\d{3}){1,2}|\d+[.,]0+)$/;
// A spreadsheet drops leading zeros, and rounds long numbers.
const FRAGILE_NUMBER = /^(?:0\d+|\d{12,})$/;

/** How databases write a missing value in CSV. */
export const isNullMark = (cell: string): boolean => cell === 'NULL' || cell === '\\N';

/** Why a cell is not what was typed, if a spreadsheet has changed it. */
export function damageOf(cell: string, isId: boolean): string | undefined {
  if (ERROR_VALUE.test(cell)) return "a spreadsheet's error. Put the value back";
  if (!SCIENTIFIC.test(cell) && !(isId && FORMATTED_NUMBER.test(cell))) return undefined;
  return 'a number that a spreadsheet has rewritten. Load the original with that column as text';
}

function needsGuard(text: string): boolean {
  if (text.startsWith("'") || FORMULA.test(text) || FRAGILE_NUMBER.test(text)) return true;
  return isNullMark(text) || damageOf(text, true) !== undefined;
}

/** A cell that stays text, both in a spreadsheet and in an import. */
export const guarded = (text: string): string => (needsGuard(text) ? `'${text}` : text);

/** Undoes `guarded`, and Excel's own `="0042"`. A name such as 't Hooft keeps its apostrophe. */
export function unguarded(cell: string): string {
  if (cell.startsWith("'")) return needsGuard(cell.slice(1)) ? cell.slice(1) : cell;
  return /^="([^"]*)"$/.exec(cell)?.[1] ?? cell;
}
