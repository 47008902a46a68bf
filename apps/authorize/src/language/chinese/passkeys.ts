import type { Words } from '../english.ts';

export const passkeys: Words['passkeys'] = {
  signIn: '使用通行密钥登录',
  button: { get: '使用通行密钥', create: '创建通行密钥' },
  ask: { title: '使用通行密钥确认', text: '浏览器将请您使用指纹、面容、屏幕锁或安全密钥。' },
  enrol: {
    title: '创建通行密钥',
    text: '您需要先创建通行密钥才能继续。它使用您的指纹、面容、屏幕锁或安全密钥。',
  },
  add: {
    title: '添加通行密钥',
    text: '添加后，您可以使用指纹、面容、屏幕锁或安全密钥登录。',
    nameHint: '选填，便于区分您的多个通行密钥。',
  },
  name: '通行密钥名称',
  names: { passkey: '通行密钥', securityKey: '安全密钥' },
  renameTitle: '重命名通行密钥',
  unsupported: '此浏览器不支持通行密钥，或已停用 JavaScript。请启用它，或换用其他浏览器。',
  cancelled: { get: '未使用通行密钥。您可以重试。', create: '未创建通行密钥。您可以重试。' },
  browserFailed: '浏览器无法在此使用通行密钥。请重试，或换用其他设备。',
  turnedOff: '目前无法在此使用通行密钥。',
  problems: {
    expired: '该请求已过期，请重试。',
    unknown: '无法识别该通行密钥。它可能已被移除，或属于其他账号。',
    notVerified: '该通行密钥未验证您的 PIN 码、指纹或面容。请先输入密码。',
    mustVerify: '您没有设置密码，因此通行密钥必须验证 PIN 码、指纹或面容。请换用其他设备。',
    refused: '该通行密钥未被接受。请重试，或使用其他方式登录。',
    malformed: '无法使用您的设备返回的结果。请重试，或换用其他设备。',
    duplicate: '此设备上已有您账号的通行密钥。',
    tooMany: (max) => `最多可以有 ${max} 个通行密钥。请先移除一个再添加。`,
  },
  list: {
    title: '通行密钥',
    offer: '使用指纹、面容、屏幕锁或安全密钥登录。',
    add: '添加',
    rename: '重命名',
    synced: '已同步',
    unusable: '不可用',
    addedOn: (date) => `通行密钥添加于 ${date}`,
    usedOn: (date) => `上次使用于 ${date}`,
    otherHost: (host) => `此通行密钥是为您以前登录的 ${host} 创建的，无法在此使用。`,
  },
};
