// Prints every command's definition as JSON, for the command reference and the manual's checks.
import type { Command } from 'commander';
import { COMMANDS } from '../src/command-table.ts';

/** What `--help` prints after the options. Commander gives it only to an output. */
function notesOf(command: Command): string {
  let printed = '';
  command.configureOutput({ writeOut: (text) => (printed += text) }).outputHelp();
  return printed.replace(command.helpInformation(), '').trim();
}

/** A command with subcommands only groups them, so each is described under both names. */
function describe(command: Command): object | object[] {
  if (command.commands.length > 0) return command.commands.map(describe);
  const help = command.createHelp();
  return {
    name: [command.parent?.name(), command.name()].filter(Boolean).join(' '),
    description: command.description(),
    usage: command.usage(),
    arguments: command.registeredArguments.map((argument) => ({
      term: `<${argument.name()}${argument.variadic ? '...' : ''}>`,
      description: help.argumentDescription(argument),
    })),
    options: command.options.map((option) => ({
      term: option.flags,
      description: help.optionDescription(option),
    })),
    notes: notesOf(command),
  };
}

const loaded = await Promise.all([...COMMANDS.values()].map((load) => load()));
console.log(JSON.stringify(loaded.flatMap(({ command }) => describe(command))));
