/** Chromium's virtual authenticator, plugged into a tab. By default it is like a laptop's own. */
export async function plugIn(page, options = {}) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  const { authenticatorId } = await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
      ...options,
    },
  });
  return (command, input) => devtools.send(`WebAuthn.${command}`, { authenticatorId, ...input });
}

/** The virtual authenticator accepts autofill at once, so no button could be pressed otherwise. */
export function withoutAutofill(page) {
  return page.addInitScript(() => {
    const { PublicKeyCredential } = globalThis;
    if (PublicKeyCredential) PublicKeyCredential.isConditionalMediationAvailable = undefined;
  });
}
