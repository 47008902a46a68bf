export { sendMail, type Connect, type Sending } from './smtp/send.ts';
export { MailError } from './smtp/mail-error.ts';
export { writeMail, type WrittenMail } from './writing/write.ts';
