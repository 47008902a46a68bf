import { subjectsOf, type GrantlogEvent } from '@grantlog/events';
import { escapeUnsafe } from '../terminal-text.ts';

// Fixed widths, because rows are printed as they come.
const COLUMNS = { TIME: 24, EVENT: 20, ACTOR: 23, CLIENT: 16, USER: 16, GRANT: 16, DETAIL: 0 };
const WIDTHS = Object.values(COLUMNS);

function row(cells: readonly (string | undefined)[]): string {
  const padded = cells.map((cell = '-', index) => escapeUnsafe(cell).padEnd(WIDTHS[index] ?? 0));
  return padded.join('  ').trimEnd();
}

export const TABLE_HEADER = row(Object.keys(COLUMNS));

function detailOf({ data }: GrantlogEvent): string {
  if ('reason' in data) return data.reason ?? '';
  if ('changed' in data) return data.changed.join(' ');
  if ('accessToken' in data) return data.accessToken.scope.join(' ');
  if ('grant' in data) return data.grant.scope.join(' ');
  return 'keyId' in data ? data.keyId : '';
}

export function tableRow(event: GrantlogEvent): string {
  const { type, id } = event.data.actor;
  const { clientId, userId, grantId } = subjectsOf(event);
  const name = event.type.replace(/^grantlog\.|\.v1$/g, '');
  const actor = id === undefined ? type : `${type}:${id}`;
  return row([event.time, name, actor, clientId, userId, grantId, detailOf(event)]);
}

/** The escapes are JSON's own, so the line still parses to the event. */
export function jsonLine(event: GrantlogEvent): string {
  return escapeUnsafe(JSON.stringify(event));
}
