/**
 * Stored for a user who has no password: an Argon2 hash at our own cost whose output is all zeros.
 * Replicas of every release take as long over it as over a real one, and no password matches.
 */
export const NO_PASSWORD = `$argon2id$v=19$m=19456,t=2,p=1$${'A'.repeat(22)}$${'A'.repeat(43)}`;
