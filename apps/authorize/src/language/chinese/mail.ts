import { markup } from '../../views/markup.ts';
import type { Words } from '../english.ts';

export const mail: Words['mail'] = {
  backToSignIn: '返回登录',
  badEmail: '请输入有效的邮箱，例如 name@example.com。',
  otherDomain: '此处不能使用该域名的邮箱，请使用工作或学校邮箱。',
  off: { title: '此功能不可用', text: '请联系本服务的管理员。' },
  refusals: {
    closed: '无法发送这封邮件，请重新开始。',
    quota: '目前无法创建更多账号，请联系本服务的管理员。',
    unavailable: '目前无法发送邮件，请联系本服务的管理员。',
    busy: (wait) => `请求过多，请在 ${wait} 分钟后重试。`,
    tooMany: (wait) => `该邮箱的请求次数过多。请使用最新邮件中的链接，或在 ${wait} 分钟后重试。`,
  },
  signUp: {
    title: '创建账号',
    text: '我们会向您发送一封确认邮件。',
    haveAccount: '已有账号？',
    agreement: (documents) => markup`注册即表示您同意${documents}。`,
    terms: '服务条款',
    privacy: '隐私政策',
    and: '和',
  },
  reset: { title: '重置密码', text: '请输入邮箱，我们会向您发送链接和验证码。', send: '发送邮件' },
  verify: {
    title: '验证邮箱',
    text: (email) => markup`我们会向 ${email} 发送链接和验证码。`,
    send: '发送邮件',
    action: '验证',
    verified: '已验证',
    unverified: '未验证',
  },
  change: {
    title: '更换邮箱',
    text: '我们会向新邮箱发送链接和验证码，确认后即完成更换。',
    field: '新邮箱',
    same: '这已经是您的邮箱。',
    action: '更换',
    add: '添加',
  },
  code: {
    title: '请查收邮件',
    sent: (email) => markup`我们已向 ${email} 发送邮件。请打开其中的链接，或在此输入验证码。`,
    maybeSent: (email) =>
      markup`如果 ${email} 已有账号，我们已向其发送邮件。请打开其中的链接，或在此输入验证码。`,
    sentIfFree: (email) =>
      markup`如果 ${email} 未被其他账号使用，我们已向其发送邮件。请打开其中的链接，或在此输入验证码。`,
    again: '重新发送',
    sentAgain: '已重新发送，请使用最新邮件中的验证码。',
    wrong: '验证码不正确或已过期，请使用最新邮件中的验证码。',
    tooMany: (wait) => `验证码错误次数过多。请打开邮件中的链接，或在 ${wait} 分钟后重试。`,
    otherEmail: '使用其他邮箱',
    enter: '输入验证码',
    fromAdmin: '请输入您的邮箱，以及管理员所发邮件中的验证码。',
    haveOne: '我有管理员发来的验证码',
  },
  opened: {
    signUp: {
      title: '完成注册',
      text: (email) => markup`以 ${email} 创建账号。`,
      action: '创建账号',
    },
    invitation: {
      title: '接受邀请',
      text: (email) => markup`设置密码后，您将以 ${email} 登录。`,
      action: '创建账号',
    },
    resetPassword: {
      title: '设置新密码',
      text: (email) => markup`账号为 ${email}。所有应用和浏览器都将退出登录。`,
      action: '保存密码',
    },
    verifyEmail: {
      title: '验证邮箱',
      text: (email) => markup`请确认 ${email} 是您账号的邮箱。如果您在此没有账号，请关闭本页。`,
      action: '验证邮箱',
    },
    confirmNewEmail: {
      title: '确认新邮箱',
      text: (email) => markup`以下账号将使用 ${email} 登录。如果它不是您的账号，请关闭本页。`,
      action: '更换邮箱',
    },
  },
  done: {
    signUp: '账号已创建',
    invitation: '账号已创建',
    resetPassword: '密码已修改',
    verifyEmail: '邮箱已验证',
    confirmNewEmail: '邮箱已更换',
  },
  goBack: '您可以返回应用，并按提示登录。',
  toApp: (app) => `继续使用 ${app}`,
  toAccount: '前往我的账号',
  dead: {
    title: '链接已失效',
    text: '它已过期、已被使用或已被替换。',
    invitation: '如果您还没有账号，请联系邀请人重新发送。',
    again: '发送新链接',
  },
  taken: { title: '该邮箱已有账号', text: '没有任何更改，请登录该账号。' },
};
