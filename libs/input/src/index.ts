export * from './fields.ts';
export * from './input.ts';
export { isRecord, isStorable } from './json.ts';
