import { isRecord } from '@grantlog/input';
import { z } from 'zod';

/** A user as `importUserBatch` takes them and `exportUsers` gives them. */
export const userRow = z
  .object({
    id: z.string(),
    email: z.string(),
    emailVerified: z.boolean(),
    username: z.string(),
    name: z.string(),
    disabled: z.boolean(),
    groups: z.array(z.string()),
    roles: z.array(z.string()),
    claims: z.custom<Record<string, unknown>>(isRecord),
    password: z.string(),
    passwordHash: z.string(),
  })
  .partial();

export type UserRow = z.infer<typeof userRow>;
