// Writes dist/sbom.cdx.json: npm's CycloneDX list of the workspace's packages, less those that
// are neither in the bundle nor installed beside it.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';

const component = z.looseObject({ 'bom-ref': z.string(), name: z.string(), version: z.string() });
const bomSchema = z.looseObject({
  metadata: z.looseObject({ component }),
  components: z.array(component),
  dependencies: z.array(z.object({ ref: z.string(), dependsOn: z.array(z.string()) })),
});
const ranges = z.record(z.string(), z.string()).default({});
const manifestSchema = z.object({
  name: z.string(),
  version: z.string(),
  dependencies: ranges,
  optionalDependencies: ranges,
});

const readJson = (path: string): unknown => JSON.parse(readFileSync(path, 'utf8'));
const manifestIn = (folder: string): z.infer<typeof manifestSchema> =>
  manifestSchema.parse(readJson(`${folder}/package.json`));

// With --omit=dev, npm would leave out every package that a test uses as well as the server.
const flags = ['--sbom-format=cyclonedx', '--sbom-type=application', '--package-lock-only'];
const listed = execFileSync('npm', ['sbom', ...flags, '--include=dev', '--include=optional'], {
  encoding: 'utf8',
  maxBuffer: Infinity,
});
const bom = bomSchema.parse(JSON.parse(listed));
const needs = new Map(bom.dependencies.map(({ ref, dependsOn }) => [ref, dependsOn]));
const own = manifestIn('.');

const installed = new Set(
  Object.entries({ ...own.dependencies, ...own.optionalDependencies }).map((pair) =>
    pair.join('@'),
  ),
);
for (const ref of installed) needs.get(ref)?.forEach((each) => installed.add(each));

const stamp = z.object({ packages: z.array(z.string()) });
const packages = ['dist/sources.json', 'dist/console/sources.json'].flatMap(
  (path) => stamp.parse(readJson(path)).packages,
);
const bundled = packages.map(manifestIn).map(({ name, version }) => `${name}@${version}`);
const shipped = new Set([...installed, ...bundled]);

// `npm audit --omit=dev` and licence scanners go by the lock file, and must miss none of them.
const lock = z.object({
  packages: z.record(z.string(), z.object({ dev: z.boolean().optional() })),
});
const locked = lock.parse(readJson('package-lock.json')).packages;
const hidden = packages.filter((folder) => locked[folder]?.dev);
if (hidden.length > 0) {
  throw new Error(`The bundle holds development dependencies: ${hidden.join(', ')}`);
}

const shippedOf = (refs: string[] = []): string[] => refs.filter((ref) => shipped.has(ref));
const written = {
  ...bom,
  // npm names it after the folder of the clone.
  metadata: { ...bom.metadata, component: { ...bom.metadata.component, name: own.name } },
  components: bom.components.filter((each) => shipped.has(each['bom-ref'])),
  dependencies: [
    { ref: bom.metadata.component['bom-ref'], dependsOn: [...shipped] },
    ...[...shipped].map((ref) => ({ ref, dependsOn: shippedOf(needs.get(ref)) })),
  ],
};
writeFileSync('dist/sbom.cdx.json', `${JSON.stringify(written, null, 2)}\n`);
