import { isRecord } from '@grantlog/input';
import type { UserRow } from '@grantlog/user-files';
import { z } from 'zod';

export const userRow: z.ZodType<UserRow> = z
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
