import { createStore } from '../store.ts';
import { refresh } from './client.ts';

const AWAY_AFTER_MS = 10 * 60_000;

/**
 * Whether nobody has touched this tab for a while. Nothing may then ask the server by itself:
 * every request renews the session, so an unattended screen would never reach the idle limit.
 */
export const away = createStore(false);

let timer: number | undefined;

function noteInput(): void {
  clearTimeout(timer);
  timer = window.setTimeout(() => away.set(true), AWAY_AFTER_MS);
  if (!away.get()) return;
  away.set(false);
  void refresh();
}

for (const type of ['pointermove', 'pointerdown', 'keydown', 'wheel', 'focusin']) {
  addEventListener(type, noteInput, { capture: true, passive: true });
}
noteInput();
