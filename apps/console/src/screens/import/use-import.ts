import type { Entry } from '@grantlog/user-files';
import { useEffect, useRef, useState } from 'react';
import { refresh } from '../../api/client.ts';
import { useUnsavedWarning } from '../../navigation/unsaved.ts';
import { runImport, type Report } from './run-import.ts';

export interface Import {
  report: Report | undefined;
  running: boolean;
  start: (dryRun: boolean) => void;
  /** The batch that is under way is finished. Leaving the page stops it too. */
  stop: () => void;
}

export function useImport(entries: Entry[] | undefined): Import {
  const [last, setLast] = useState<{ entries: Entry[]; report: Report }>();
  const [running, setRunning] = useState(false);
  const stopper = useRef<AbortController>(null);
  useUnsavedWarning(running);
  useEffect(() => () => stopper.current?.abort(), [entries]);

  async function run(dryRun: boolean): Promise<void> {
    if (!entries || running) return;
    const { signal } = (stopper.current = new AbortController());
    setRunning(true);
    for await (const report of runImport(entries, dryRun)) {
      setLast({ entries, report });
      if (signal.aborted) break;
    }
    setRunning(false);
    if (!dryRun) await refresh();
  }

  return {
    report: last?.entries === entries ? last?.report : undefined,
    running,
    start: (dryRun) => void run(dryRun),
    stop: () => stopper.current?.abort(),
  };
}
