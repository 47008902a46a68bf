import { useEffect } from 'react';
import { createStore } from '../store.ts';

/** The URL of each form that has unsaved changes. */
const unsaved = new Map<symbol, string>();

/** A navigation that waits for the answer to "Leave without saving?". */
export const heldNavigation = createStore<(() => void) | undefined>(undefined);

export function unlessUnsaved(leave: () => void): void {
  if (unsaved.size === 0) return leave();
  heldNavigation.set(() => {
    unsaved.clear();
    leave();
  });
}

/** For a page whose object is gone, so that its forms could not be saved. */
export function abandonUnsaved(): void {
  unsaved.clear();
}

export function useUnsavedWarning(hasChanges: boolean): void {
  useEffect(() => {
    if (!hasChanges) return;
    const form = Symbol();
    unsaved.set(form, location.href);
    return () => void unsaved.delete(form);
  }, [hasChanges]);
}

addEventListener('beforeunload', (event) => {
  if (unsaved.size > 0) event.preventDefault();
});

// The Back button cannot be refused, so it is undone before the router hears of it.
addEventListener('popstate', (event) => {
  const [url] = unsaved.values();
  if (url === undefined || new URL(url).pathname === location.pathname) return;
  event.stopImmediatePropagation();
  history.pushState(null, '', url);
  unlessUnsaved(() => history.back());
});
