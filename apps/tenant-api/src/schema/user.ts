import type { UserRecord } from '@grantlog/directory';
import type { InputFieldMap } from '@pothos/core';
import { builder } from '../graphql/builder.ts';
import { loaderOf } from '../graphql/loader.ts';
import type { InputFields } from './token-policy.ts';

const USER = {
  email: 'The e-mail address, with which the user signs in. Unique in the tenant, ignoring case.',
  emailVerified: 'Whether the e-mail address is verified. Changing the e-mail address resets it.',
  username: 'A second name to sign in with, and the `preferred_username` claim.',
  name: 'The full name.',
  claims: 'Further claims for tokens and UserInfo, standard or custom, as one JSON object.',
  disabled: 'Whether the user is disabled, and so cannot sign in.',
};

export const User = builder.objectRef<UserRecord>('User').implement({
  description: 'A person who signs in.',
  fields: (t) => ({
    id: t.exposeID('sub', { description: 'The `sub` claim.' }),
    storedId: t.exposeID('id', {
      description:
        'The `userId` of events and grants: the `sub`, or a keyed hash of one that could be personal data. Every argument that names a user takes either.',
    }),
    email: t.string({
      description: `${USER.email} Empty if the user has none.`,
      resolve: ({ email }) => email ?? '',
    }),
    hasEmail: t.boolean({
      description: 'Whether the user has an e-mail address.',
      resolve: ({ email }) => email !== undefined,
    }),
    hasPassword: t.exposeBoolean('hasPassword', {
      description: 'Whether the user has a password.',
    }),
    emailVerified: t.exposeBoolean('emailVerified', { description: USER.emailVerified }),
    username: t.exposeString('username', { nullable: true, description: USER.username }),
    name: t.exposeString('name', { nullable: true, description: USER.name }),
    claims: t.expose('claims', { type: 'JSON', description: USER.claims }),
    disabled: t.exposeBoolean('disabled', { description: USER.disabled }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'When it last changed.' }),
  }),
});

export const userLoader = loaderOf((directory) => directory.users);

function profileInputs(t: InputFields): InputFieldMap {
  return {
    username: t.string({ description: USER.username }),
    name: t.string({ description: USER.name }),
    emailVerified: t.boolean({ description: USER.emailVerified }),
    claims: t.field({ type: 'JSON', description: USER.claims }),
  };
}

function accountInputs(t: InputFields): InputFieldMap {
  return {
    email: t.string({ description: `${USER.email} Required unless there is a username.` }),
    ...profileInputs(t),
    id: t.id({
      description:
        'The `sub` that the user had on another server: 1 to 255 printable ASCII characters.',
    }),
    disabled: t.boolean({ description: USER.disabled }),
  };
}

export const CreateUserInput = builder.inputType('CreateUserInput', {
  description: 'A new user.',
  fields: (t) => ({
    ...accountInputs(t),
    password: t.string({
      description: 'From 8 to 1024 characters. Required unless `withoutPassword` is set.',
    }),
    withoutPassword: t.boolean({
      description: 'Makes a user who has no password until one is set.',
    }),
  }),
});

const ImportUserInput = builder.inputType('ImportUserInput', {
  description: 'A user from another server.',
  fields: (t) => ({
    ...accountInputs(t),
    passwordHash: t.string({
      description:
        'Argon2, bcrypt, PBKDF2 or scrypt, upgraded at the next sign-in. Absent or empty, the user has no password.',
    }),
  }),
});

export const ImportUsersInput = builder.inputType('ImportUsersInput', {
  description: 'Users from another server.',
  fields: (t) => ({
    users: t.field({ type: [ImportUserInput], required: true, description: '200 at most.' }),
  }),
});

export const UpdateUserInput = builder.inputType('UpdateUserInput', {
  description: 'A field that is absent stays, and a null clears it. `claims` is replaced whole.',
  fields: (t) => ({
    id: t.id({ required: true, description: 'The user.' }),
    email: t.string({ description: USER.email }),
    ...profileInputs(t),
  }),
});

export const SetUserPasswordInput = builder.inputType('SetUserPasswordInput', {
  description: "A user's new password.",
  fields: (t) => ({
    id: t.id({ required: true, description: 'The user.' }),
    password: t.string({ required: true, description: 'From 8 to 1024 characters.' }),
    revoke: t.boolean({
      required: true,
      defaultValue: true,
      description: "Whether to revoke the user's tokens and sessions.",
    }),
  }),
});
