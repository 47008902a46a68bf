import { createLogger, loadSettings } from '@grantlog/service';
import { Command } from 'commander';
import { APPS } from '../app-table.ts';
import { bannerOf } from '../first-start/banner.ts';
import { consoleLinksOf } from '../first-start/console-links.ts';
import { loadDemo, readDemo } from '../first-start/demo.ts';
import { unwantedDemo } from '../first-start/unwanted-demo.ts';
import { openInstallation } from '../installation.ts';
import { START_HELP } from '../listening-help.ts';
import { runApps } from '../run-apps.ts';
import { watchSignals } from '../stopping.ts';

async function start(): Promise<void> {
  const stopping = watchSignals();
  const given = loadSettings(process.env);
  const logger = createLogger(given, 'embedded');
  const { settings, keys, postgres, stores, close } = await openInstallation(given, logger);

  const lost = `The embedded Postgres stopped. See ${settings.dataDir}/postgres/postgres.log`;
  void postgres.exited.then(() => stopping.abort(new Error(lost)));

  const { openInbox } = stores.directory.mail;
  function withoutDemo(err: unknown): undefined {
    logger.warn({ err }, 'Going on without a demo tenant');
  }
  function withoutLinks(err: unknown): object {
    logger.warn({ err }, 'Going on without a link to the console');
    return {};
  }
  async function announce(): Promise<void> {
    const demo = settings.demo ? await loadDemo(settings, openInbox).catch(withoutDemo) : undefined;
    const warning = await unwantedDemo(settings, logger);
    const links = await consoleLinksOf(settings, keys, demo).catch(withoutLinks);
    console.log(bannerOf(settings, keys, demo, links, warning));
  }

  try {
    // A demo from an earlier release has no inbox. A file that cannot be read is reported later.
    const earlier = settings.demo && (await readDemo(settings.dataDir).catch(() => undefined));
    if (earlier) await openInbox(earlier.apiKey);
    const apps = [...APPS.values()];
    await runApps({ service: 'embedded', apps, settings, logger, stores, stopping, announce });
  } finally {
    await close();
  }
}

export const command = new Command('start')
  .description('Run everything in one process, on an embedded Postgres in GRANTLOG_DATA_DIR')
  .addHelpText('after', START_HELP)
  .action(start);
