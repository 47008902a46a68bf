import { useEffect, useRef, type RefObject } from 'react';

let isFirstPage = true;

/** Names the browser's tab, and moves the focus to a new page's heading as a page load would. */
export function usePageTitle(title: string): RefObject<HTMLHeadingElement | null> {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · Grantlog`;
  }, [title]);
  useEffect(() => {
    if (!isFirstPage && !document.querySelector('[role=dialog]')) {
      heading.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    isFirstPage = false;
  }, []);
  return heading;
}
