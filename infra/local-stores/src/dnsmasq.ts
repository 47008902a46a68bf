import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exclusively } from './cache.ts';
import { localProcess } from './local-process.ts';
import { isListening, LOOPBACK } from './ports.ts';
import { scratchFolder } from './scratch.ts';
import { ensureSystemPackages, systemProgram } from './system-packages.ts';

/** A record's name, and the strings that make up its one value. */
export type TxtRecord = [name: string, ...strings: string[]];

function configuration(port: number, records: readonly TxtRecord[]): string {
  return [
    ...[`port=${port}`, `listen-address=${LOOPBACK}`, 'bind-interfaces'],
    // It forwards nothing, and says of any other name that there is none.
    ...['no-resolv', 'no-hosts', 'address=/#/'],
    ...records.map(
      ([name, ...strings]) => `txt-record=${name},${strings.map((text) => `"${text}"`).join()}`,
    ),
  ].join('\n');
}

/**
 * Runs dnsmasq with these records for as long as `work` takes. It reads them only at its start,
 * so callers that share a port take turns, also across processes.
 */
export async function withTxtRecords<T>(
  port: number,
  records: readonly TxtRecord[],
  work: () => Promise<T>,
): Promise<T> {
  await ensureSystemPackages(['dnsmasq']);
  const folder = scratchFolder('dnsmasq');
  const file = join(folder, 'dnsmasq.conf');
  writeFileSync(file, `${configuration(port, records)}\n`);
  const dnsmasq = localProcess({
    name: 'dnsmasq',
    command: systemProgram('dnsmasq'),
    args: ['--no-daemon', `--conf-file=${file}`],
    logFile: join(folder, 'dnsmasq.log'),
    // Without a daemon's handlers, it has nothing to finish.
    stopSignal: 'SIGKILL',
    ready: () => isListening(port),
  });
  return exclusively(`dnsmasq-${port}`, async () => {
    try {
      await dnsmasq.start();
      return await work();
    } finally {
      await dnsmasq.stop();
    }
  });
}
