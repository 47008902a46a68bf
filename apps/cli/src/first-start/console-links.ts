import { localUrl, type Settings } from '@grantlog/service';
import { createConsoleLink } from '../console-link.ts';
import type { Demo } from './demo.ts';
import type { Keys } from './keys.ts';

export interface ConsoleLinks {
  demo?: string | undefined;
  operator?: string | undefined;
}

/**
 * Output that is not a terminal often ends up in a log. There a link is printed only beside the key
 * that it stands for: the demo tenant's, or an operator key that is new.
 */
export async function consoleLinksOf(
  settings: Settings,
  keys: Keys,
  demo: Demo | undefined,
  isTerminal = process.stdout.isTTY,
): Promise<ConsoleLinks> {
  if (!settings.console) return {};
  const linkOf = (key: string): Promise<string> =>
    createConsoleLink({ url: localUrl(settings), key });
  return {
    demo: demo && (await linkOf(demo.apiKey)),
    operator: isTerminal || keys.source === 'new' ? await linkOf(keys.operatorKey) : undefined,
  };
}
