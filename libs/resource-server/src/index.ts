export type { Refused } from './denial.ts';
export type { ResourceMetadata } from './metadata.ts';
export type { ResourceServerOptions } from './options.ts';
export type { ApiRequest } from './presented-token.ts';
export { createResourceServer, type Accepted, type ResourceServer } from './resource-server.ts';
export type { SignInRequirement } from './sign-in-requirement.ts';
export type { VerifiedToken } from './verified-token.ts';
