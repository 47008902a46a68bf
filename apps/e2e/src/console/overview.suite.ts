import { expect, test } from '@jest/globals';
import { sql } from '../audit/test-helpers/store-contents.ts';
import { createTenant } from '../harness/index.ts';
import { mutate } from '../tenant-api/test-helpers/furnished.ts';
import { openConsole } from './test-helpers/tabs.ts';

const CLIENTS = { 'Customer Portal': 9, 'Driver App': 5, 'Nightly Invoicing': 2 };

// The 29 days before today, with quiet weekends and one bad day.
const MONTH = `
  INSERT INTO audit_rollups
  SELECT $1, 'day', start, coalesce(client_id, ''), sum(size * 37), sum(size * 2),
    sum(size / CASE ago WHEN 9 THEN 2 ELSE 11 END)
  FROM generate_series(1, 29) AS ago, unnest($2::text[], $3::int[]) AS client (client_id, weight),
    LATERAL (SELECT date_trunc('day', now() - ago * interval '24 hours', 'UTC') AS start) AS day,
    LATERAL (SELECT weight * (90 - ago + ago * 7 % 13)
      / CASE WHEN extract(isodow FROM start AT TIME ZONE 'UTC') > 5 THEN 3 ELSE 1 END AS size) AS load
  GROUP BY GROUPING SETS ((start), (start, client_id))`;

export default function overviewSuite() {
  test('a new tenant is led to the wizard, and a busy one sees its figures and what to fix', async () => {
    const tenant = await createTenant({ name: 'Harborline', signingAlgorithms: ['ES256'] });
    const tab = await openConsole('/', tenant.apiKey);
    const wizard = tab.section('Get started').getByRole('link', { name: 'Open the wizard' });
    expect(await wizard.getAttribute('href')).toBe('/console/connect');
    await tab.section('Busiest clients').waitFor();
    await tab.checkScreen('overview-new');

    const ids = [];
    for (const name of Object.keys(CLIENTS)) ids.push((await tenant.createClient({ name })).id);
    await sql(MONTH, [tenant.id, ids, Object.values(CLIENTS)]);
    await mutate(tenant, 'rotateClientSecret', { id: ids[2], overlapSeconds: 3 * 86_400 });
    await tab.page.reload();
    await tab.field('Time range').selectOption('Last 30 days');
    expect(tab.path()).toBe('/overview?range=30d');

    const { data } = await tenant.graphql(
      '{ activity(range: LAST_30_DAYS) { totals { tokens } series { figures { tokens } } } }',
    );
    const { totals, series } = data.activity;
    const chart = tab.section('Tokens issued');
    await chart.getByText(totals.tokens.toLocaleString('en'), { exact: true }).waitFor();
    await tab.row('Customer Portal').waitFor();
    expect(await chart.getByRole('row').count()).toBe(30);
    await chart.getByRole('group').press('Home');
    await tab.page.keyboard.press('ArrowRight');
    await chart.getByText(`: ${series[1].figures.tokens.toLocaleString('en')}`).waitFor();
    expect(await tab.section('Get started').count()).toBe(0);
    await tab.checkScreen('overview');

    await tab.page.getByRole('link', { name: 'Open the credentials' }).click();
    await tab.heading('Nightly Invoicing');
  });
}
