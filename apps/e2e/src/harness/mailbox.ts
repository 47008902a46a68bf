import { waitFor } from '@grantlog/local-stores';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

export interface Mail {
  subject: string;
  text: string;
  html: string;
  from: { name: string; address?: string | undefined } | undefined;
  /** The button's URL and the typed code. Empty in a message that has none. */
  link: string;
  code: string;
  raw: string;
}

export function mailboxIn(folder: string, recipient: string): string {
  return join(folder, createHash('sha256').update(recipient.toLowerCase()).digest('hex'));
}

async function parse(file: string): Promise<Mail> {
  // It is slow to load, and most test files read no mail.
  const { simpleParser } = await import('mailparser');
  const raw = await readFile(file, 'utf8');
  const { subject = '', text = '', html, from } = await simpleParser(raw);
  const link = /^https?:\/\/\S+$/m.exec(text)?.[0] ?? '';
  const code = /class="code"[^>]*>([^<]+)/.exec(html || '')?.[1] ?? '';
  return { subject, text, html: html || '', from: from?.value[0], link, code, raw };
}

async function filesOf(folder: string, recipient: string): Promise<string[]> {
  const mailbox = mailboxIn(folder, recipient);
  const names = existsSync(mailbox) ? await readdir(mailbox) : [];
  return names.sort().map((name) => join(mailbox, name));
}

/** All that has arrived so far, oldest first. */
export async function allMailIn(folder: string, recipient: string): Promise<Mail[]> {
  return Promise.all((await filesOf(folder, recipient)).map(parse));
}

const taken = new Set<string>();

/** Waits for the oldest message with such a subject that this test file has not had yet. */
export function mailIn(folder: string, recipient: string, subject = /^/): Promise<Mail> {
  async function next(): Promise<Mail | undefined> {
    for (const file of await filesOf(folder, recipient)) {
      const mail = taken.has(file) ? undefined : await parse(file);
      if (!mail || taken.has(file) || !subject.test(mail.subject)) continue;
      taken.add(file);
      return mail;
    }
    return undefined;
  }
  return waitFor(`mail to ${recipient} like ${subject}`, next, { limitMs: 60_000, intervalMs: 25 });
}
