import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40" width="40" height="40">
<rect width="40" height="40" fill="#0b6e5c"/><path d="M8 29 17 12l5 9 3-5 7 13z" fill="#fff"/></svg>`;

const WORDMARK = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 480 60" width="480" height="60">
<text y="48" font-family="sans-serif" font-size="52" font-weight="700" textLength="480">ACME FIELD WORKS</text></svg>`;

const IMAGES = new Map([
  ['/logo.svg', LOGO],
  ['/wordmark.svg', WORDMARK],
]);

/** A client's site on loopback. To a browser, app.localhost is not the server's site. */
export async function startSite() {
  const server = createServer(async (request, response) => {
    const { pathname, search } = new URL(request.url, site.origin);
    if (IMAGES.has(pathname)) {
      response.writeHead(200, { 'content-type': 'image/svg+xml' }).end(IMAGES.get(pathname));
    } else if (pathname === '/onward') {
      response.writeHead(302, { location: `${site.otherOrigin}/cb${search}` }).end();
    } else {
      if (request.method === 'POST') site.posts.push(new URLSearchParams(await text(request)));
      const report = pathname === '/cb' ? 'opener?.postMessage(location.search, "*")' : '';
      response.writeHead(200, { 'content-type': 'text/html' });
      response.end(`<!doctype html><title>App</title><h1>The app</h1><script>${report}</script>`);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const site = {
    origin: `http://app.localhost:${port}`,
    otherOrigin: `http://shop.localhost:${port}`,
    posts: [],
    stop: () => server.close().closeAllConnections(),
  };
  return site;
}

export async function openTab(browser, options = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(60_000);
  return context.newPage();
}

export async function typeLogin(page, { username, password }) {
  await page.fill('[name=username]', username);
  await page.fill('[name=password]', password);
  await page.press('[name=password]', 'Enter');
}
