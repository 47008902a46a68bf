import { execFileSync } from 'node:child_process';
import { z } from 'zod';
import { table, withGeneratedPart } from './generated-part.ts';

export const COMMANDS_PAGE = 'docs/reference/commands.md';

const GUIDES: Record<string, string> = {
  start: '[Run one production server](../guides/single-server.md)',
  serve: '[Run a cluster](../guides/cluster.md)',
  migrate: '[Upgrade](../guides/upgrade.md)',
  doctor: '[Check an installation](../guides/troubleshooting.md#check-an-installation)',
  rebuild: '[Rebuild token state](../guides/troubleshooting.md#rebuild-token-state)',
  backup: '[Back up and restore](../guides/backup-and-restore.md)',
  restore: '[Back up and restore](../guides/backup-and-restore.md)',
  reconcile: '[Back up and restore](../guides/backup-and-restore.md)',
  move: '[Move to a cluster](../guides/move-to-a-cluster.md)',
  export: '[Configuration as code](../guides/configuration-as-code.md)',
  apply: '[Configuration as code](../guides/configuration-as-code.md)',
  'users import': '[Move users in and out](../guides/move-users.md)',
  'users export': '[Move users in and out](../guides/move-users.md#export-users)',
  audit: '[Read the audit trail](../guides/audit.md#search-from-a-terminal)',
  'rotate-master-key': '[Replace the master key](../guides/keys.md#replace-the-master-key)',
};

const parameters = z.array(z.object({ term: z.string(), description: z.string() }));
const definition = z.object({
  name: z.string(),
  description: z.string(),
  usage: z.string(),
  arguments: parameters,
  options: parameters,
  notes: z.string(),
});
type Definition = z.infer<typeof definition>;

/** From a process of its own, since no project may import the command. */
function readDefinitions(): Definition[] {
  const json = execFileSync(process.execPath, ['apps/cli/scripts/describe-commands.ts']);
  return z.array(definition).parse(JSON.parse(json.toString()));
}

/** Help is plain text, so what Markdown would interpret is escaped, and names are set as code. */
const markdownOf = (help: string): string =>
  help
    .replace(' (default: false)', '')
    .replace(/[*|<]/g, '\\$&')
    .replace(/(?<!`)\bGRANTLOG_\w+/g, '`$&`');

const verbatim = (text: string): string => `\`\`\`text\n${text}\n\`\`\``;

function sectionOf(command: Definition): string[] {
  const { name, description, options, notes } = command;
  const usage = options.length > 0 ? command.usage : command.usage.replace('[options]', '');
  const rows = [...command.arguments, ...options].map((parameter) => [
    `\`${parameter.term}\``,
    markdownOf(parameter.description),
  ]);
  return [
    `### grantlog ${name}`,
    `${markdownOf(description)}.${GUIDES[name] ? ` See ${GUIDES[name]}.` : ''}`,
    verbatim([`grantlog ${name} ${usage.trim()}`.trim(), notes].filter(Boolean).join('\n\n')),
    ...(rows.length > 0 ? [table(['Argument or option', 'Meaning'], rows)] : []),
  ];
}

/** The command reference, as the commands are defined now. */
export function commandsPage(): Promise<string> {
  return withGeneratedPart(COMMANDS_PAGE, readDefinitions().flatMap(sectionOf));
}
