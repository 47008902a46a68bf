import { expect, test } from '@jest/globals';
import { displayName } from './fields.ts';

test.each(['ü', '한', 'ᾂ'])(
  'a name is measured as it is stored, however %s is spelled',
  (letter) => {
    const longest = letter.repeat(200);
    expect(displayName.parse(longest.normalize('NFD'))).toBe(longest);
    for (const length of [201, 5000]) {
      const { error } = displayName.safeParse(letter.repeat(length).normalize('NFD'));
      expect(error.issues).toMatchObject([{ code: 'too_big', maximum: 200 }]);
    }
  },
);
