// Bundles the console into dist/console, and prints the paths of the modules that it holds.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const root = join(import.meta.dirname, '..');
const workspace = join(root, '../..');
const outDir = join(workspace, 'dist/console');

// Under any other value, React's development build would be bundled.
process.env.NODE_ENV = 'production';

const { output } = await build({
  root,
  base: '/console/',
  configFile: false,
  envDir: false,
  logLevel: 'error',
  // The server replaces it for each answer.
  html: { cspNonce: '{nonce}' },
  // Its usual build needs Node's Buffer.
  resolve: { alias: { 'csv-parse/sync': 'csv-parse/browser/esm/sync' } },
  build: {
    outDir,
    emptyOutDir: true,
    assetsInlineLimit: 0,
    cssCodeSplit: false,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    rolldownOptions: {
      // What the frame needs is one file, and not one for each part that a screen shares with it.
      output: { codeSplitting: { groups: [{ name: 'frame', tags: ['$initial'] }] } },
    },
  },
});

for (const { fileName } of output.filter(({ fileName }) => fileName.startsWith('assets/'))) {
  const path = join(outDir, fileName);
  writeFileSync(`${path}.gz`, gzipSync(readFileSync(path), { level: 9 }));
}

const modules = output.flatMap(({ moduleIds = [] }) => moduleIds);
console.log(JSON.stringify(modules.map((id) => relative(workspace, id.replace('\0', '')))));
