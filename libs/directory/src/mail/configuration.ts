import type { ConfigurationStep } from '../configuration.ts';
import { under } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { mailServerOf, removeMailServer, writeMailServer, type MailGuard } from './server.ts';

/** A file that says nothing leaves the server, and `null` removes it. */
export async function applyMailServer(
  change: Change,
  input: unknown,
  guard: MailGuard | undefined,
): Promise<ConfigurationStep[]> {
  if (input === undefined) return [];
  const step = { kind: 'mail', id: 'server' } as const;
  if (input === null) {
    return (await removeMailServer(change)) ? [{ ...step, action: 'delete', fields: [] }] : [];
  }
  const fields = await under('mailServer', () => writeMailServer(change, {}, input, guard));
  if (mailServerOf(change.row)) return [{ ...step, action: 'update', fields }];
  return [{ ...step, action: 'create', fields: [] }];
}
