import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export interface Program {
  /** Names on the PATH, or whole paths. */
  commands: string[];
  apt: string;
  /** Absent when Homebrew does not have it. */
  brew?: string;
  fits?: (path: string) => boolean;
}

const OLDEST_JAVA = 17;
// An ordinary user's PATH leaves out sbin, where nginx is.
const EXTRA_FOLDERS = ['/usr/sbin', '/usr/local/sbin', '/opt/homebrew/opt/openjdk/bin'];

function isRecentJava(path: string): boolean {
  const { stderr } = spawnSync(path, ['-version'], { encoding: 'utf8' });
  return Number(/version "(\d+)/.exec(stderr)?.[1]) >= OLDEST_JAVA;
}

export const PROGRAMS = {
  java: {
    commands: [join(process.env.JAVA_HOME ?? '/usr', 'bin/java'), 'java'],
    apt: 'default-jre-headless',
    brew: 'openjdk',
    fits: isRecentJava,
  },
  maven: { commands: ['mvn'], apt: 'maven', brew: 'maven' },
  redis: { commands: ['redis-server'], apt: 'redis-server', brew: 'redis' },
  pgbouncer: { commands: ['pgbouncer'], apt: 'pgbouncer', brew: 'pgbouncer' },
  // Debian keeps the server's programs off the PATH, in a folder for each version.
  postgres: {
    commands: [
      ...[18, 17, 16, 15, 14].map((major) => `/usr/lib/postgresql/${major}/bin/postgres`),
      'postgres',
    ],
    apt: 'postgresql',
    brew: 'postgresql',
  },
  nginx: { commands: ['nginx'], apt: 'nginx-light', brew: 'nginx' },
  // The program alone: the package dnsmasq would add a system service.
  dnsmasq: { commands: ['dnsmasq'], apt: 'dnsmasq-base', brew: 'dnsmasq' },
  caddy: { commands: ['caddy'], apt: 'caddy', brew: 'caddy' },
  // The headless shell opens no windows, and takes half the time of a whole browser.
  chromium: {
    commands: [
      '/usr/lib/chromium/chromium-headless-shell',
      'chromium',
      'chromium-browser',
      'google-chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ],
    apt: 'chromium-headless-shell',
    brew: 'google-chrome',
  },
  oathtool: { commands: ['oathtool'], apt: 'oathtool', brew: 'oath-toolkit' },
  zbarimg: { commands: ['zbarimg'], apt: 'zbar-tools', brew: 'zbar' },
  openssl: { commands: ['openssl'], apt: 'openssl', brew: 'openssl' },
  ps: { commands: ['ps'], apt: 'procps', brew: 'procps' },
  wrk: { commands: ['wrk'], apt: 'wrk', brew: 'wrk' },
  go: { commands: ['go', '/usr/local/go/bin/go'], apt: 'golang-go', brew: 'go' },
  python: { commands: ['python3'], apt: 'python3-venv', brew: 'python' },
  promtool: { commands: ['promtool'], apt: 'prometheus', brew: 'prometheus' },
  javac: {
    commands: [join(process.env.JAVA_HOME ?? '/usr', 'bin/javac'), 'javac'],
    apt: 'default-jdk-headless',
    brew: 'openjdk',
  },
  curl: { commands: ['curl'], apt: 'curl', brew: 'curl' },
  // The program alone: the package apache2 would add a system service.
  apache: { commands: ['apache2'], apt: 'apache2-bin' },
  mod_auth_openidc: {
    commands: ['/usr/lib/apache2/modules/mod_auth_openidc.so'],
    apt: 'libapache2-mod-auth-openidc',
  },
  'systemd-analyze': { commands: ['systemd-analyze'], apt: 'systemd' },
} satisfies Record<string, Program>;

export type ProgramName = keyof typeof PROGRAMS;

export function findCommand(commands: string[], fits?: Program['fits']): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...EXTRA_FOLDERS];
  return commands
    .flatMap((name) => (name.startsWith('/') ? name : folders.map((each) => join(each, name))))
    .find((path) => existsSync(path) && (fits?.(path) ?? true));
}

const found = new Map<ProgramName, string | undefined>();

export function findProgram(name: ProgramName): string | undefined {
  const { commands, fits }: Program = PROGRAMS[name];
  if (!found.get(name)) found.set(name, findCommand(commands, fits));
  return found.get(name);
}
