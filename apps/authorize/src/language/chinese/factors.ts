import { markup } from '../../views/markup.ts';
import type { Words } from '../english.ts';

export const factors: Words['factors'] = {
  notYou: '不是您？',
  proveBy: { totp: '使用身份验证器', passkey: '使用通行密钥', recovery_code: '使用恢复码' },
  enrolBy: { totp: '设置身份验证器', passkey: '创建通行密钥' },
  ask: {
    totp: { title: '输入验证码', text: '请输入身份验证器应用中显示的 6 位验证码。' },
    recovery_code: {
      title: '输入恢复码',
      text: '请输入您保存的任意一个恢复码。如果没有，请联系管理员重置两步验证。',
    },
  },
  recoveryCode: '恢复码',
  remember: (duration) => `在 ${duration}内记住此浏览器`,
  wrongCode: {
    totp: '验证码不正确。请输入应用当前显示的 6 位数字。',
    recovery_code: '恢复码不正确或已被使用。',
  },
  usedCode: '此验证码已被使用。请等待应用显示下一个验证码。',
  outdated: '此页面打开期间，您的账号发生了变更。请确认后重试。',
  setup: {
    title: '设置身份验证器',
    required: '您需要先设置两步验证才能继续。',
    replaces: '在您输入新应用的验证码之前，现有的身份验证器仍然有效。',
    scan: '请使用身份验证器应用扫描此二维码。',
    qrCode: '用于身份验证器的二维码',
    link: '在本设备上打开应用',
    otherwise: (link) => markup`您也可以${link}，或在应用中输入以下密钥：`,
    code: '应用中的 6 位验证码',
    outdated: '之前的二维码已失效。请在应用中删除对应条目，然后扫描此二维码。',
  },
  app: {
    title: '身份验证器',
    offer: '使用手机应用生成的验证码保护您的账号。',
    active: '已开启',
    addedOn: (date) => `添加于 ${date}`,
    setUp: '设置',
    replace: '更换',
  },
  codes: {
    name: '恢复码',
    title: '保存您的恢复码',
    text: '手机或通行密钥丢失时，可以用恢复码代替，每个只能使用一次。请妥善保管，它们不会再次显示。',
    copy: '复制',
    copied: '已复制',
    download: '下载',
    left: (count) => `剩余 ${count} 个`,
    few: '即将用完',
    renew: '生成新的恢复码',
    renewal: '您将获得十个新的恢复码，现有的恢复码将全部失效。',
  },
  removal: {
    title: { totp: '移除身份验证器', passkey: '移除通行密钥' },
    totp: '它生成的验证码将无法再用于此账号。',
    passkey: (name) => markup`${name} 将无法再用于此账号。`,
    last: '这是您最后一种两步验证方式。恢复码将随之一并移除。',
    required: '您的账号必须开启两步验证。请先添加其他验证方式，再移除此项。',
    lastWayIn: '此通行密钥是您唯一的登录方式。请先添加另一个，再将其移除。',
    button: '移除',
  },
};
