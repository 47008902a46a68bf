import type { Words } from './words.ts';

const IF_NOT_YOU = '如果是您本人操作，无需处理。如果不是，请立即修改密码并联系支持人员。';
const IF_UNEXPECTED = '如果您对此不知情，请立即联系支持人员。';

function factorOf({ factor, name }: { factor: string; name?: string | undefined }): string {
  if (factor === 'totp') return '身份验证器应用';
  return name ? `通行密钥“${name}”` : '通行密钥';
}

export const chinese: Words = {
  tag: 'zh-CN',
  code: '如果页面要求输入验证码，请输入：',
  codePage: '如需使用验证码，请在此页面输入您的邮箱和验证码：',
  expiry: (span) => `链接和验证码只能使用一次，将在 ${span}失效。请勿告诉他人。`,
  pasteLink: '如果按钮无法使用，请将此链接粘贴到浏览器中：',
  forgotPassword: '忘记了密码？请设置新密码：',
  support: '帮助',
  terms: '服务条款',
  privacy: '隐私政策',
  letters: {
    signUp: (_, { tenant }) => ({
      subject: `完成 ${tenant} 注册`,
      heading: '确认您的邮箱地址',
      body: `请确认此邮箱地址属于您，以完成 ${tenant} 账户的创建。`,
      action: '完成注册',
      closing: '如果您没有注册，请忽略此邮件。账户尚未创建。',
    }),
    accountExists: (_, { tenant }) => ({
      subject: `您已有 ${tenant} 账户`,
      heading: '您已有账户',
      body: `有人请求将此邮箱地址用于 ${tenant} 账户，但它已属于您的账户。`,
      action: '登录',
      closing: '如果不是您本人操作，请忽略此邮件。您的账户没有任何变化。',
    }),
    invitation: (_, { tenant }) => ({
      subject: `邀请您加入 ${tenant}`,
      heading: '您收到一份邀请',
      body: `管理员邀请您加入 ${tenant}。接受邀请即可设置您的账户。`,
      action: '接受邀请',
      closing: '如果您不需要此邀请，请忽略此邮件。',
    }),
    verifyEmail: (_, { tenant }) => ({
      subject: `验证您在 ${tenant} 的邮箱地址`,
      heading: '验证您的邮箱地址',
      body: `请确认这是您 ${tenant} 账户的邮箱地址。`,
      action: '验证邮箱地址',
      closing: '如果您没有此账户，请忽略此邮件。',
    }),
    resetPassword: (_, { tenant }) => ({
      subject: `重置您的 ${tenant} 密码`,
      heading: '重置密码',
      body: `我们收到了重置您 ${tenant} 账户密码的请求。`,
      action: '设置新密码',
      closing: '如果不是您本人操作，请忽略此邮件。您的密码没有改变。',
    }),
    confirmNewEmail: (_, { tenant }) => ({
      subject: `确认您在 ${tenant} 的新邮箱地址`,
      heading: '确认新的邮箱地址',
      body: `请确认将此邮箱地址用于您的 ${tenant} 账户。`,
      action: '确认邮箱地址',
      closing: '如果不是您本人操作，请忽略此邮件。不会有任何更改。',
    }),
    emailChanged: ({ newEmail }, { tenant, time }) => ({
      subject: `您的 ${tenant} 邮箱地址已更改`,
      heading: '您的邮箱地址已更改',
      body: `您 ${tenant} 账户的邮箱地址已于 ${time} 更改为 ${newEmail}。`,
      closing: IF_UNEXPECTED,
    }),
    passwordChanged: ({ byAdmin }, { tenant, time }) => ({
      subject: `您的 ${tenant} 密码已修改`,
      heading: '您的密码已修改',
      body: `您 ${tenant} 账户的密码已于 ${time} ${byAdmin ? '由管理员' : ''}修改。`,
      closing: IF_UNEXPECTED,
    }),
    factorAdded: (message, { tenant, time }) => ({
      subject: `您的 ${tenant} 账户添加了${factorOf({ factor: message.factor })}`,
      heading: `已添加${factorOf({ factor: message.factor })}`,
      body: `您的 ${tenant} 账户于 ${time} 添加了${factorOf(message)}。`,
      closing: IF_NOT_YOU,
    }),
    factorRemoved: (message, { tenant, time }) => ({
      subject: `您的 ${tenant} 账户移除了${factorOf({ factor: message.factor })}`,
      heading: `已移除${factorOf({ factor: message.factor })}`,
      body: `您的 ${tenant} 账户于 ${time} 移除了${factorOf(message)}。`,
      closing: IF_UNEXPECTED,
    }),
    factorsReset: (_, { tenant, time }) => ({
      subject: `您的 ${tenant} 两步验证已重置`,
      heading: '您的两步验证已重置',
      body: `管理员于 ${time} 移除了您 ${tenant} 账户的通行密钥、身份验证器应用和恢复码。登录时可以重新设置。`,
      closing: IF_UNEXPECTED,
    }),
    recoveryCodesRenewed: (_, { tenant, time }) => ({
      subject: `您的 ${tenant} 账户有了新的恢复码`,
      heading: '已生成新的恢复码',
      body: `您的 ${tenant} 账户于 ${time} 生成了新的恢复码。旧的恢复码均已失效。`,
      closing: IF_NOT_YOU,
    }),
    recoveryCodeUsed: ({ remaining }, { tenant, time }) => ({
      subject: `您的 ${tenant} 账户使用了一个恢复码`,
      heading: '一个恢复码已被使用',
      body: `有人于 ${time} 使用恢复码登录了您的 ${tenant} 账户。还剩 ${remaining} 个恢复码。`,
      closing: IF_NOT_YOU,
    }),
    accountDeleted: (_, { tenant, time }) => ({
      subject: `您的 ${tenant} 账户已删除`,
      heading: '您的账户已删除',
      body: `您的 ${tenant} 账户已于 ${time} 删除。此操作无法撤销。`,
      closing: IF_UNEXPECTED,
    }),
    test: (_, { tenant, time }) => ({
      subject: `来自 ${tenant} 的测试邮件`,
      heading: '邮件发送正常',
      body: `${tenant} 的管理员于 ${time} 发送了这封测试邮件。发给用户的邮件将采用同样的样式。`,
    }),
  },
};
