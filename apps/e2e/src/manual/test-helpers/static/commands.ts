import { execFileSync } from 'node:child_process';
import { dirname } from 'node:path';
import { z } from 'zod';
import { ROOT } from '../../../harness/cli.ts';
import { codeOf, spansOf, type Page } from './page.ts';
import { matchesIn, read, sourceIn } from './repository.ts';

const parameters = z.array(z.object({ term: z.string(), description: z.string() }));
const definitions = z.array(
  z.object({ name: z.string(), arguments: parameters, options: parameters }),
);
const json = execFileSync(process.execPath, [`${ROOT}apps/cli/scripts/describe-commands.ts`]);
export const COMMANDS = definitions.parse(JSON.parse(json.toString()));

const manifest = z.object({ scripts: z.record(z.string(), z.string()) });
const { scripts: SCRIPTS } = manifest.parse(JSON.parse(read('package.json')));

const FLAG = /(?<![^\s,])--?[a-z][\w-]*/g;
// Where a command can stand. As another program's argument, the word is a user or a namespace.
const GRANTLOG =
  /(?:(?:^|[|;&(])\s*(?:\w+=\S*\s+)*(?:sudo (?:-u \S+ )?)?grantlog|bin\/grantlog(?:\.js)?|npm run (?:-s )?grantlog --) +([a-z-][^|;&)#\n]*)/gm;
const NPM = /\bnpm (?:run (?:-s )?([a-z][\w:-]*)|(start|test)\b)(?: -- ([^|;&)#\n]*))?/g;

const flagsIn = (text: string): string[] => matchesIn(text.replace(/'.*?'|".*?"/g, ''), FLAG);

function grantlogFaults(line: string): string[] {
  const [name = '', first = ''] = line.split(/[\s'"]+/);
  if (['--help', '--version', 'help'].includes(name)) return [];
  const command = COMMANDS.find((one) => [name, `${name} ${first}`].includes(one.name));
  if (!command) return [`grantlog ${name} is no command`];

  const known = ['--help', ...command.options.flatMap(({ term }) => flagsIn(term))];
  const unknown = flagsIn(line).filter((flag) => !known.includes(flag));
  const choices = /\(choices: .*/.exec(command.arguments[0]?.description ?? '')?.[0];
  if (choices && /^\w/.test(first) && !choices.includes(`"${first}"`)) unknown.push(first);
  return unknown.map((word) => `grantlog ${command.name} takes no ${word}`);
}

/** A script's flags are looked for in the folder of the program that it runs. */
function npmFaults(name: string, rest: string): string[] {
  const script = SCRIPTS[name];
  if (!script) return [`npm run ${name} is no script`];
  const flags = flagsIn(rest).filter((flag) => flag !== '--help');
  if (flags.length === 0 || name === 'grantlog') return [];
  const program = matchesIn(script, /\S+\.[jt]s\b/g).at(-1) ?? '';
  const known = matchesIn(sourceIn(dirname(program)), /--[\w-]+/g);
  return flags.filter((flag) => !known.includes(flag)).map((flag) => `${name} takes no ${flag}`);
}

/** A flag that stands alone in a sentence is one of ours, or one that the page's blocks use. */
function loneFlagFaults(page: Page): string[] {
  const lone = spansOf(page).flatMap((span) => matchesIn(span, /^--[\w-]+/g));
  if (lone.length === 0) return [];
  const ours = sourceIn('apps/', 'infra/');
  const known = ['--help', ...matchesIn(`${ours}\n${codeOf(page)}`, /--[\w-]+/g)];
  return lone.filter((flag) => !known.includes(flag)).map((flag) => `${flag} is no flag`);
}

export function unknownCommands(page: Page): string[] {
  const text = [...spansOf(page), codeOf(page).replaceAll('\\\n', ' ')].join('\n');
  return [
    ...[...text.matchAll(GRANTLOG)].flatMap(([, line = '']) => grantlogFaults(line)),
    ...[...text.matchAll(NPM)].flatMap(([, run, own = '', rest = '']) =>
      npmFaults(run ?? own, rest),
    ),
    ...loneFlagFaults(page),
  ];
}
