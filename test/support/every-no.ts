import { phone } from './data';

/**
 * The ways of saying no, in a real host. `perform(operation, values)`
 * runs a new step on one row, and gives its output. A step that fails gives none.
 */
export function testEveryNo({ sandboxOf, perform }) {
  const [SAM, NEW] = [phone(1), phone(2)];
  const ANY_HOUR = { sendingHours: '00:00-24:00' };
  const listOf = (name) => sandboxOf().store.addList(name);
  const sync = (list, phoneNumber, consent, more) =>
    perform('sync', { listId: list.id, customId: 'c-1', phoneNumber, consent, ...more });

  /** Tries a text, a reminder and a campaign, and gives the numbers that the sandbox texted. */
  async function reachedBy(purpose, to, list) {
    const sandbox = sandboxOf();
    const before = sandbox.store.texts.length;
    const values = { purpose, message: `${purpose} ${before}`, ...ANY_HOUR };
    await perform('text', { ...values, to });
    await perform('reminder', { ...values, to, bookingId: `${purpose}-${before}` });
    await perform('campaign', { ...values, listId: list.id });
    sandbox.advance(5);
    return sandbox.store.texts.slice(before).map((text) => text.to);
  }

  test.each([
    [{}, [SAM, SAM, SAM]],
    [{ noStops: 'all' }, []],
  ])(
    "a member's no in a sync with %j stops every offer, until their yes",
    async (more, notices) => {
      const list = listOf('Members');
      await sync(list, SAM, 'yes', more);
      expect(await sync(list, SAM, 'no', more)).toMatchObject({ doNotText: 'added' });
      expect(await reachedBy('offer', SAM, list)).toEqual([]);
      expect(await reachedBy('notice', SAM, list)).toEqual(notices);

      await sync(list, SAM, 'yes', more);
      expect(await reachedBy('offer', SAM, list)).toEqual([SAM, SAM, SAM]);
    },
  );

  test('a mark on the website stops offers from everywhere, until it is cleared', async () => {
    const [marked, other] = [listOf('Marked'), listOf('Other')];
    const [contact] = [marked, other].map((list) => list.add(new Map([[list.mobile, SAM]])));
    contact.unsubscribed = true;
    expect(await reachedBy('offer', SAM, other)).toEqual([]);

    contact.unsubscribed = false;
    expect(await reachedBy('offer', SAM, other)).toEqual([SAM, SAM, SAM]);
  });

  test('someone who was blocked and removed gets no text on their new number', async () => {
    const list = listOf('Members');
    await sync(list, SAM, 'yes');
    await perform('add', { phoneNumber: SAM, removeFromLists: true });
    expect(await sync(list, NEW, 'yes')).toMatchObject({ reasonCode: 'do_not_text' });
    expect(await reachedBy('notice', NEW, list)).toEqual([]);

    await perform('remove', { phoneNumber: NEW });
    await sync(list, NEW, 'yes');
    expect(await reachedBy('notice', NEW, list)).toEqual([NEW, NEW, NEW]);
  });

  test('a link stops offers until Remove lifts it', async () => {
    const [sandbox, empty] = [sandboxOf(), listOf('Empty')];
    await reachedBy('offer', SAM, empty);
    sandbox.optOut(sandbox.store.texts[0]);
    expect(await perform('remove', { phoneNumber: SAM })).toMatchObject({ isStillOptedOut: true });

    await perform('remove', { phoneNumber: SAM, liftOptOut: true });
    expect(await reachedBy('offer', SAM, empty)).toEqual([SAM, SAM]);
  });
}
