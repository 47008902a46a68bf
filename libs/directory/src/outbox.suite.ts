import { expect, test } from '@jest/globals';
import { UnavailableError } from '@grantlog/runtime';
import { relayOutbox } from './relay.ts';
import { asking } from './test-helpers/asking.ts';

export function outboxSuite({ replica, newTenant, newClient, newUser, drain, by }) {
  test('with the log down a change is applied at once, and logged in order later', async () => {
    const { directory, stores } = replica();
    const { id } = await newTenant(directory);
    await drain(directory);
    stores.logDown = true;
    const { client } = await newClient(directory, id);
    await directory.clients.disable(id, client.id, by);
    const types = ['grantlog.client.created.v1', 'grantlog.client.disabled.v1'];
    expect(stores.types('applied', id).slice(-2)).toEqual(types);
    await expect(directory.relayOutbox()).rejects.toThrow(UnavailableError);
    expect(await directory.outboxDepth()).toBe(2);

    stores.logDown = false;
    await drain(directory);
    expect(stores.types('logged', id).slice(-2)).toEqual(types);
    expect(stores.logged.at(-1).data).toMatchObject({ actor: by.actor, clientId: client.id });
    expect(await directory.outboxDepth()).toBe(0);
  });

  test('a log that takes only a part of each batch still gets every event, once', async () => {
    const { directory, context, stores } = replica();
    await drain(directory);
    await directory.commit('slow', by, async (_, emit) => {
      for (const webhookId of 'abcde')
        emit({ type: 'grantlog.webhook.created.v1', data: { webhookId } });
    });
    let room = 0;
    const appendEvent = async (event) => {
      if (room-- <= 0) throw new UnavailableError('The log did not acknowledge in time');
      await context.appendEvent(event);
    };
    for (const left of [3, 1]) {
      room = 2;
      await expect(relayOutbox({ ...context, appendEvent })).rejects.toThrow(UnavailableError);
      expect(await directory.outboxDepth()).toBe(left);
    }
    await drain(directory);
    const logged = stores.logged.filter(({ tenantid }) => tenantid === 'slow');
    expect(logged.map(({ data }) => data.webhookId).join('')).toBe('abcde');
  });

  test('consents that add up never make an event of more than 100 scopes', async () => {
    const { directory, stores } = replica();
    const { id } = await newTenant(directory);
    const [{ client }, user] = [await newClient(directory, id), await newUser(directory, id)];
    for (const [letter, length, held] of [
      ['a', 40, 40],
      ['b', 60, 100],
      ['c', 70, 170],
    ]) {
      const scopes = Array.from({ length }, (_, index) => `${letter}${index}`);
      await directory.giveConsent(id, user.id, asking(client.id, scopes), by);
      expect((await directory.loadConsent(id, user.id, client.id)).scopes).toHaveLength(held);
    }
    expect(stores.applied.slice(-3).map(({ data }) => data.scope.length)).toEqual([40, 100, 70]);
  });

  test('another replica applies what its author could not, even with the log down', async () => {
    const [author, other] = [replica(), replica()];
    const { id } = await newTenant(author.directory);
    const user = await newUser(author.directory, id);
    await drain(author.directory);
    author.stores.stateDown = other.stores.logDown = true;
    await expect(author.directory.users.disable(id, user.id, by)).rejects.toThrow(UnavailableError);
    await expect(other.directory.relayOutbox()).rejects.toThrow(UnavailableError);
    expect(other.stores.types('applied', id)).toEqual(['grantlog.user.disabled.v1']);
  });

  test('a repeat is told that a user is gone only once token state agrees', async () => {
    const { directory, stores } = replica();
    const { id } = await newTenant(directory);
    const user = await newUser(directory, id);
    stores.stateDown = true;
    await expect(directory.users.erase(id, user.id, by)).rejects.toThrow(UnavailableError);
    await expect(directory.users.erase(id, user.id, by)).rejects.toThrow(UnavailableError);
    stores.stateDown = false;
    await expect(directory.users.erase(id, user.id, by)).rejects.toMatchObject({
      code: 'NOT_FOUND',
    });
    expect(stores.types('applied', id)).toContain('grantlog.user.erased.v1');
  });

  test('a secret is not replaced while its successor could not be shown', async () => {
    const { directory, stores } = replica();
    const { id } = await newTenant(directory);
    const { client } = await newClient(directory, id);
    const before = await directory.loadClient(id, client.id);
    stores.stateDown = true;
    await expect(directory.clients.rotateSecret(id, client.id, {}, by)).rejects.toThrow(
      UnavailableError,
    );
    expect(await directory.loadClient(id, client.id)).toEqual(before);
  });

  test('a database that is behind the log takes no change and no API key', async () => {
    const { directory, stores } = replica();
    const { id, apiKey } = await newTenant(directory);
    stores.version = 2;
    await expect(newClient(directory, id)).rejects.toThrow('older version');
    await expect(directory.apiKeys.authenticate(apiKey)).rejects.toThrow(UnavailableError);
  });

  test('a change that fails leaves no event', async () => {
    const { directory, stores } = replica();
    await drain(directory);
    const failing = directory.commit('none', by, async (_, emit) => {
      emit({ type: 'grantlog.webhook.created.v1', data: { webhookId: 'w' } });
      throw new Error('No');
    });
    await expect(failing).rejects.toThrow('No');
    expect([await directory.outboxDepth(), stores.types('applied', 'none')]).toEqual([0, []]);
  });

  test("one tenant's backlog does not come before another's event, and keeps its order", async () => {
    const { directory, stores } = replica();
    await drain(directory);
    const ids = Array.from({ length: 1100 }, (_, index) => String(index));
    const announce = (tenantId, webhookIds) =>
      directory.commit(tenantId, by, async (_, emit) => {
        for (const webhookId of webhookIds)
          emit({ type: 'grantlog.webhook.created.v1', data: { webhookId } });
      });
    await announce('busy', ids);
    await announce('quiet', ['w']);
    await drain(directory);
    const logged = stores.logged.slice(-1101);
    expect(logged.findIndex(({ tenantid }) => tenantid === 'quiet')).toBe(250);
    const ofBusy = logged.filter(({ tenantid }) => tenantid === 'busy');
    expect(ofBusy.map(({ data }) => data.webhookId)).toEqual(ids);
  });

  test('relays that run at once log each event of several batches once', async () => {
    const replicas = [replica(), replica(), replica()];
    await replicas[0].directory.commit('many', by, async (_, emit) => {
      for (let n = 0; n < 1100; n += 1) {
        emit({ type: 'grantlog.webhook.created.v1', data: { webhookId: String(n) } });
      }
    });
    await Promise.all(replicas.map(({ directory }) => drain(directory)));
    const logged = replicas
      .flatMap(({ stores }) => stores.logged)
      .filter((e) => e.tenantid === 'many');
    expect([logged.length, new Set(logged.map(({ id }) => id)).size]).toEqual([1100, 1100]);
  });
}
