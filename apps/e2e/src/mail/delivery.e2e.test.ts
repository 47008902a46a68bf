import { expect, test } from '@jest/globals';
import { createTenant, mailTo } from '../harness/index.ts';

test('a user is told in their language that an admin changed their password', async () => {
  const tenant = await createTenant({ name: 'Acme' });
  const user = await tenant.createUser({ claims: { locale: 'zh-Hans' } });
  await tenant.graphql(
    `mutation ($id: ID!) {
    setUserPassword(input: { id: $id, password: "plum-kettle-47" }) { user { id } } }`,
    { id: user.id },
  );
  const mail = await mailTo(user.email);
  expect(mail).toMatchObject({
    subject: '您的 Acme 密码已修改',
    from: { name: 'Acme', address: 'id@grantlog.test' },
  });
  expect(mail.text).toContain('由管理员');
});
