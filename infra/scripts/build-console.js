import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { digestOf } from './digest.js';
import { noticesOf, packagesAmong } from './notices.js';
import { inRoot, readJson } from './workspace.js';

const STAMP = 'dist/console/sources.json';
const TYPES = 'apps/console/src/api/introspection.d.ts';
const ALWAYS = [
  'package-lock.json',
  'infra/scripts/build-console.js',
  'apps/console/index.html',
  'apps/console/scripts/bundle.js',
];

// In a process of its own, so that the bundler's memory does not stay with the server.
function run(script) {
  return execFileSync(process.execPath, [inRoot('apps/console/scripts', script)], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    maxBuffer: Infinity,
  });
}

function writeTypes() {
  const header = `// Generated from the schema: ${digestOf([
    'apps/tenant-api/schema.graphql',
    'package-lock.json',
  ])}\n`;
  const path = inRoot(TYPES);
  if (existsSync(path) && readFileSync(path, 'utf8').startsWith(header)) return;
  writeFileSync(path, header + run('print-types.js'));
}

/** Writes the console's types and bundles it into dist/console, each unless nothing has changed. */
export function buildConsole() {
  writeTypes();
  const sources = readdirSync(inRoot('apps/console/src'), { recursive: true })
    .filter((path) => /\.(tsx?|css|svg)$/.test(path) && !/\.(test|d)\.ts$/.test(path))
    .map((path) => `apps/console/src/${path}`);
  const digest = digestOf([...ALWAYS, ...sources.sort()]);
  if (readJson(STAMP)?.digest === digest) return;

  const packages = packagesAmong(JSON.parse(run('bundle.js')));
  writeFileSync(inRoot('dist/console/THIRD-PARTY-NOTICES.txt'), noticesOf(packages));
  writeFileSync(inRoot(STAMP), JSON.stringify({ digest, packages }));
}
