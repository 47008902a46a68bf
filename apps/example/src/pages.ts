/** What the ID token says of the user. */
export interface Person {
  sub: string;
  name?: string;
  email?: string;
  groups: string[];
  roles: string[];
}

export interface Notes {
  notes: string[];
  publishedAt?: string;
}

const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function page(body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Notes, a Grantlog example</title>
<style>
  :root { color-scheme: light dark; font: 1.05rem/1.5 system-ui, sans-serif }
  main { max-width: 34rem; margin: 4rem auto; padding: 0 1rem }
  button { font: inherit; padding: 0.4rem 1rem }
  dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 1.5rem }
  dd { margin: 0; font-weight: bold }
  [role=alert] { border-left: 4px solid #d33; padding-left: 1rem }
</style>
<main><h1>Notes</h1>${body}</main>
</html>`;
}

export function welcomePage(message = 'This example app signs in through Grantlog.'): string {
  return page(`<p>${escaped(message)}</p><p><a href="/sign-in">Sign in</a></p>`);
}

function personPart({ sub, name, email, groups, roles }: Person): string {
  const row = (label: string, value: string): string =>
    `<dt>${label}</dt><dd>${escaped(value || 'none')}</dd>`;
  return `<p>Signed in as <strong>${escaped(name ?? email ?? sub)}</strong>.
<a href="/sign-in?again">Switch user</a></p>
<dl>${row('E-mail address', email ?? '')}${row('Groups', groups.join(', '))}${row('Roles', roles.join(', '))}</dl>`;
}

const SIGN_OUT = '<form method="post" action="/sign-out"><button>Sign out</button></form>';

export function personPage(person: Person): string {
  return page(personPart(person) + SIGN_OUT);
}

export function notesPage(
  person: Person,
  { notes, publishedAt }: Notes,
  accountUrl: string,
): string {
  return page(`${personPart(person)}
<p>The API says:</p>
<ul>${notes.map((note) => `<li>${escaped(note)}</li>`).join('')}
<li>${publishedAt ? `They were published on ${escaped(publishedAt)}.` : 'They are not published.'}</li></ul>
<form method="post" action="/publish"><button>Publish</button> needs a role.</form>
<p>Revoke this app on <a href="${escaped(accountUrl)}">your account page</a>, and it is signed out.</p>
${SIGN_OUT}`);
}

export function refusalPage(person: Person, advice = ''): string {
  return page(`${personPart(person)}
<p role="alert"><strong>You may not publish.</strong> The API answered 403, because your token lacks
the scope <code>publish</code>, which only a role gives.</p>
<p>${escaped(advice)}</p>
<p><a href="/">Back to your notes</a></p>`);
}
