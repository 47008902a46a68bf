import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheFolder, exclusively } from './cache.ts';
import { runToEnd } from './local-process.ts';
import { ensureSystemPackages, systemProgram } from './system-packages.ts';

const FETCH_ATTEMPTS = 3;

async function fetchInto(folder: string, name: string, pom: string): Promise<void> {
  await ensureSystemPackages(['maven']);
  process.stderr.write(`Fetching ${name} with Maven, once, into ${folder}\n`);
  const draft = `${folder}.draft`;
  const goal = ['dependency:copy-dependencies', `-DoutputDirectory=${draft}`];
  for (let attempt = 1; ; attempt++) {
    await rm(draft, { recursive: true, force: true });
    try {
      await runToEnd(
        `Fetching ${name}`,
        [systemProgram('maven'), '-B', '-q', '-U', '-f', pom, ...goal],
        { logFile: join(cacheFolder(), 'maven.log') },
      );
      return await rename(draft, folder);
    } catch (error) {
      if (attempt === FETCH_ATTEMPTS) throw error;
    }
  }
}

/** The folder of a pom's dependencies. They are fetched on first use, once for each version of it. */
export async function mavenArtifacts(name: string, pom: string): Promise<string> {
  await ensureSystemPackages(['java']);
  const version = createHash('sha256').update(await readFile(pom));
  const folder = join(cacheFolder(), `${name.toLowerCase()}-${version.digest('hex').slice(0, 12)}`);
  if (!existsSync(folder)) {
    await exclusively(`${name.toLowerCase()}-jars`, async () => {
      if (!existsSync(folder)) await fetchInto(folder, name, pom);
    });
  }
  return folder;
}
