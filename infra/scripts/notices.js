import { readdirSync, readFileSync } from 'node:fs';
import { inRoot, readJson } from './workspace.js';

/** The folders of the installed packages that these files belong to. */
export function packagesAmong(paths) {
  const folders = paths.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort();
}

/** The licences of the packages that a bundle holds, which ask to travel with their code. */
export function noticesOf(folders) {
  const sections = folders.map((folder) => {
    const { name, version, license } = readJson(folder, 'package.json');
    const texts = readdirSync(inRoot(folder), { withFileTypes: true })
      .filter((file) => file.isFile() && /^(licen[cs]e|notice)/i.test(file.name))
      .map((file) => readFileSync(inRoot(folder, file.name), 'utf8').trim());
    return [`== ${name} ${version} (${license}) ==`, ...texts].join('\n\n');
  });
  return `${sections.join('\n\n')}\n`;
}
