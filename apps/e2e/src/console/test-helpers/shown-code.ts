import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@grantlog/local-stores';
import { ROOT, spawnProgram } from '../../harness/cli.ts';
import { waitFor } from '../../harness/index.ts';

const started = [];

export const codeIn = (tab, title) =>
  tab.page.getByRole('group', { name: title, exact: true }).innerText();

/** Runs the command that the page shows, beside its app.mjs if it has one, and else in the clone. */
export async function runShownCode(tab) {
  const command = await codeIn(tab, 'Run');
  let cwd = ROOT;
  if (command.endsWith('app.mjs')) {
    cwd = scratchFolder('quick-start');
    symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
    writeFileSync(join(cwd, 'app.mjs'), await codeIn(tab, 'app.mjs'));
  }
  const running = spawnProgram('bash', ['-c', command], {}, { cwd });
  started.push(running);
  let ended = false;
  void running.exited.then(() => (ended = true));
  return {
    async prints(pattern) {
      await waitFor(() => ended || pattern.test(running.stdout()));
      const match = pattern.exec(running.stdout());
      if (!match) throw new Error(`It printed: ${running.stdout()}${running.stderr()}`);
      return match[0];
    },
  };
}

export async function stopShownCode() {
  for (const { child, exited } of started.splice(0)) {
    child.kill();
    await exited;
  }
}
