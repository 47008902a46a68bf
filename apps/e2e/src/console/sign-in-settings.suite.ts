import { expect, test } from '@jest/globals';
import { keepLocalhostOnLoopback, newDomainName, withDns } from '../harness/domains.ts';
import { createTenant, mailTo, server, waitFor } from '../harness/index.ts';
import { openConsole, openSignedOut } from './test-helpers/tabs.ts';

let made;
const ownTenant = () =>
  (made ??= createTenant({ name: 'Harborline', signingAlgorithms: ['ES256'] }));
const read = async (tenant, query) => (await tenant.graphql(query)).data;

/** The words and the looks of a sign-in page, which the preview must share with the real one. */
const looksOf = (body) =>
  body.evaluate((root) =>
    [
      ...root.querySelectorAll(
        'header, .initial, h1, main p, label, input:not([type=hidden]), .actions button, footer a',
      ),
    ].map((element) => {
      const { color, backgroundColor, font, borderRadius } =
        root.ownerDocument.defaultView.getComputedStyle(element);
      return [element.textContent.trim(), color, backgroundColor, font, borderRadius];
    }),
  );

export default function signInSettingsSuite() {
  test('the policy says what cannot work, warns of a lock-out, and saves what changed', async () => {
    const tenant = await ownTenant();
    const tab = await openConsole('/sign-in', tenant.apiKey);
    await tab.section('Passkeys').getByText('GRANTLOG_PUBLIC_URL=http://localhost').waitFor();
    await tab.page.getByRole('switch', { name: /^Sign-up/ }).press('Space');
    expect(await tab.submit('Save', tab.section('Sign-up and e-mail'))).toEqual({
      input: { signIn: { signUp: true } },
    });
    await tab.page.getByRole('radio', { name: 'Required' }).check();
    await tab.section('Second factor').getByText('This applies to admins too').waitFor();
    await tab.checkScreen('sign-in-methods');
    await tab.submit('Save', tab.section('Second factor'));
    expect(
      (await read(tenant, '{ tenant { signIn { signUp secondFactor } } }')).tenant.signIn,
    ).toEqual({ signUp: true, secondFactor: 'REQUIRED' });

    await tab.openTab('Events');
    await tab.page.locator('tbody tr').nth(1).waitFor();
  });

  test('the preview follows unsaved values, and matches the real page in both schemes', async () => {
    const tenant = await ownTenant();
    const tab = await openConsole('/sign-in/branding', tenant.apiKey);
    const sample = tab.section('Preview').locator('.body');
    await tab.field('Name').fill('Harborline Freight');
    await tab.field('Colour').fill('#0b7285');
    await tab.field('Terms URL').fill('https://harborline.example/terms');
    await tab.field('Help URL').fill('mailto:help@harborline.example');
    await waitFor(async () => JSON.stringify(await looksOf(sample)).includes('rgb(11, 114, 133)'));
    await tab.submit('Save', tab.section('Branding'));

    const real = await openSignedOut();
    await real.page.goto(`${tenant.issuer}/account`);
    for (const scheme of ['Dark', 'Light']) {
      await real.page.emulateMedia({ colorScheme: scheme.toLowerCase() });
      await tab.section('Preview').getByText(scheme, { exact: true }).click();
      expect(await looksOf(sample)).toEqual(await looksOf(real.page.locator('body')));
    }
    await tab.field('Logo URL').fill('https://harborline.example/logo.svg');
    expect(await sample.locator('img').getAttribute('src')).toMatch(/^data:/);
    await tab.checkScreen('sign-in-branding');
  });

  test('a test message shows its result, and a mail server is set and removed', async () => {
    const tenant = await ownTenant();
    const email = `${tenant.slug}@example.com`;
    const tab = await openConsole('/sign-in/mail', tenant.apiKey);
    await tab.field('Send to').fill(email);
    await tab.submit('Send');
    await tab.page.getByText(`The mail server took the message for ${email}`).waitFor();
    await mailTo(email);

    await tab.press('Use your own server');
    await tab.field('Host').fill('smtp.harborline.example');
    await tab.field('Security').selectOption('TLS');
    await tab.field('Username').fill('mailer');
    await tab.field('Password').fill('a password');
    await tab.field('Sender').fill('id@harborline.example');
    await tab.submit('Save', tab.dialog);
    expect((await read(tenant, '{ mail { route server { port username } } }')).mail).toEqual({
      route: 'TENANT',
      server: { port: 465, username: 'mailer' },
    });
    await tab.checkScreen('sign-in-mail');
    await tab.press('Remove');
    await tab.submit('Remove', tab.dialog);
    expect((await read(tenant, '{ mail { route } }')).mail.route).toBe('OPERATOR');
  });

  test('a domain is added, verified, made the issuer, left and removed', async () => {
    keepLocalhostOnLoopback();
    const tenant = await ownTenant();
    const name = newDomainName();
    const issuer = async () => (await read(tenant, '{ tenant { issuer } }')).tenant.issuer;
    const tab = await openConsole('/sign-in/domain', tenant.apiKey);
    await tab.press('Add a domain');
    await tab.field('Domain').fill(name);
    await tab.submit('Add', tab.dialog);
    const record = await tab.field('Record name').inputValue();
    const value = await tab.field('Expected value').inputValue();
    await withDns(server, [[record, 'another-value']], () => tab.submit('Verify'));
    await tab.section(name).getByText('another-value', { exact: true }).waitFor();
    await tab.checkScreen('sign-in-domain');
    await withDns(server, [[record, value]], () => tab.submit('Verify'));

    await tab.press('Move the issuer here');
    await tab.dialog.getByText('No passkey will stop working.').waitFor();
    await tab.submit('Move', tab.dialog);
    expect(await issuer()).toContain(name);
    await tab.press('Move back');
    await tab.submit('Move', tab.dialog);
    expect(await issuer()).toBe(tenant.issuer);
    await tab.press('Remove');
    await tab.submit('Remove', tab.dialog);
    expect((await read(tenant, '{ domains { nodes { name } } }')).domains.nodes).toEqual([]);
  });
}
