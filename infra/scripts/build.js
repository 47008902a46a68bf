import { build as bundle, stop } from 'esbuild';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { buildConsole } from './build-console.js';
import { digestOf } from './digest.js';
import { lazyPackages } from './lazy-packages.js';
import { noticesOf, packagesAmong } from './notices.js';
import { inRoot, readJson, ROOT } from './workspace.js';

const STAMP = 'dist/sources.json';
const ALWAYS = [
  'package.json',
  'package-lock.json',
  'infra/scripts/build.js',
  'infra/scripts/lazy-packages.js',
];

// Bundled CommonJS packages call require() for Node's own modules.
const BANNER = `import { createRequire as bundleRequire } from 'node:module';
const require = bundleRequire(import.meta.url);`;

/** Generates the Prisma client and bundles the command into dist/, unless nothing has changed. */
async function buildServer() {
  await import('../../libs/database/scripts/generate.js');
  const stamp = readJson(STAMP);
  if (stamp?.digest === digestOf(stamp?.sources ?? []) && existsSync(inRoot('dist/main.js'))) {
    return;
  }

  for (const name of existsSync(inRoot('dist')) ? readdirSync(inRoot('dist')) : []) {
    if (name !== 'console') rmSync(inRoot('dist', name), { recursive: true, force: true });
  }
  const { metafile } = await bundle({
    absWorkingDir: ROOT,
    entryPoints: ['apps/cli/src/main.ts'],
    outdir: 'dist',
    bundle: true,
    // Each lazy import becomes a file of its own, so a service loads no other service's code.
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node24',
    external: Object.keys(readJson('package.json').dependencies),
    banner: { js: BANNER },
    plugins: [lazyPackages],
    metafile: true,
    logLevel: 'error',
  });
  // Its process would otherwise stay beside the server that starts next.
  await stop();
  const inputs = Object.keys(metafile.inputs);
  const sources = [...ALWAYS, ...inputs.filter((path) => !path.includes('node_modules/'))];
  const packages = packagesAmong(inputs);
  writeFileSync(inRoot('dist/THIRD-PARTY-NOTICES.txt'), noticesOf(packages));
  writeFileSync(inRoot(STAMP), JSON.stringify({ digest: digestOf(sources), sources, packages }));
}

/** Each half has a stamp of its own, so that a change to one does not rebuild the other. */
export async function build() {
  await buildServer();
  buildConsole();
}
