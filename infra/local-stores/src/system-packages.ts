import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { exclusively } from './cache.ts';
import { findCommand, findProgram, PROGRAMS } from './system-programs.ts';
import type { Program, ProgramName } from './system-programs.ts';

const FOR_TESTS: ProgramName[] = [
  'java',
  'maven',
  'redis',
  'pgbouncer',
  'nginx',
  'dnsmasq',
  'chromium',
  'oathtool',
  'zbarimg',
  'openssl',
  'ps',
];

// Debian starts and enables a server as it installs it, unless policy-rc.d forbids that.
// We want the programs alone. A failed update is let pass: one broken source is enough to cause it.
const APT_INSTALL = `
export DEBIAN_FRONTEND=noninteractive
policy=/usr/sbin/policy-rc.d
if [ ! -e $policy ]; then
  trap 'rm -f $policy' EXIT
  trap 'exit 1' HUP INT TERM
  printf '#!/bin/sh\\nexit 101\\n' >$policy && chmod 755 $policy
fi
apt='apt-get -qq -o Acquire::Retries=3 -o DPkg::Lock::Timeout=600'
for try in 1 2 3; do
  $apt update
  $apt install -y --no-install-recommends "$@" >/dev/null && break
done
for package; do
  case $package in nginx* | caddy | redis-server | pgbouncer | postgresql | prometheus)
    systemctl disable "\${package%-light}" >/dev/null 2>&1 ;;
  esac
done`;

function installLine(names: ProgramName[]): string {
  const programs: Program[] = names.map((name) => PROGRAMS[name]);
  const packages = (source: 'apt' | 'brew'): string =>
    programs.map((program) => program[source]).join(' ');
  return process.platform === 'darwin' && programs.every(({ brew }) => brew)
    ? `brew install ${packages('brew')}`
    : `sudo apt-get update && sudo apt-get install -y ${packages('apt')}`;
}

function missingError(names: ProgramName[]): Error {
  const java = names.includes('java') ? ' Java must be 17 or later.' : '';
  return new Error(`Missing: ${names.join(', ')}.${java} Install with:\n  ${installLine(names)}`);
}

async function install(names: ProgramName[]): Promise<void> {
  if (names.length === 0 || !findCommand(['apt-get'])) return;
  const packages = names.map((name) => PROGRAMS[name].apt);
  const script = ['-c', APT_INSTALL, 'install', ...packages];
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && !findCommand(['sudo'])) return;
  process.stderr.write(`Installing system packages with apt-get: ${packages.join(' ')}\n`);
  // With -n, sudo fails at once where it would ask for a password.
  const installer = spawn(
    isRoot ? '/bin/sh' : 'sudo',
    isRoot ? script : ['-n', '/bin/sh', ...script],
    { stdio: ['ignore', 'inherit', 'inherit'] },
  );
  await once(installer, 'exit');
}

/** Installs what is missing where that is possible, and otherwise fails with the line to run. */
export async function ensureSystemPackages(names: ProgramName[] = FOR_TESTS): Promise<void> {
  const missing = (): ProgramName[] => names.filter((name) => !findProgram(name));
  if (missing().length === 0) return;
  await exclusively('system-packages', () => install(missing()));
  if (missing().length > 0) throw missingError(missing());
}

/** The path of an installed program. */
export function systemProgram(name: ProgramName): string {
  const path = findProgram(name);
  if (!path) throw missingError([name]);
  return path;
}
