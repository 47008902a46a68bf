// Also used by `npm run cluster`, whose first start makes the same keys and demo tenant.
export { bannerOf } from './banner.ts';
export { consoleLinksOf } from './console-links.ts';
export { loadDemo, readDemo, type Demo } from './demo.ts';
export { loadKeys, saveKeys } from './keys.ts';
export { unwantedDemo } from './unwanted-demo.ts';
