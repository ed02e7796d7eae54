import { actions } from 'sentlyplus-core/hosted';
import { writesIn } from '../../support/data';
import { KIM, SAM, withSends } from '../../support/sends';

/** Kim has a name, and Sam has none. */
function withGuests(defaultValue = null) {
  const world = withSends();
  const list = world.listOf([]);
  const name = { name: 'Name', type: 'text', isRequired: false, defaultValue };
  list.columns.push(name);
  list.add(new Map([[list.mobile, KIM]]).set(name, 'Kim'));
  list.add(new Map([[list.mobile, SAM]]));
  const row = { listId: list.id, message: 'Hi *|Name|*!', unsubscribeLink: false };
  const send = async (kind, more, options) =>
    (await world.send(kind, { ...row, ...more }, options)).results[0];
  return { ...world, row, send };
}

describe.each(['campaign', 'job'])('a %s whose merge tag is blank for someone', (kind) => {
  test.each(['offer', 'notice'])('is refused as a %s, with the ways on', async (purpose) => {
    const { send, account } = withGuests();
    const { status, reason } = await send(kind, { purpose });
    expect(status).toBe('rejected');
    expect(reason).toMatch(
      /Fill in that column.*When a Field Is Empty.*blank or broken for 1 contact/,
    );
    expect([reason.includes(SAM), reason.includes(KIM)]).toEqual([true, false]);
    expect(writesIn(account)).toEqual([]);
  });

  test.each([
    { purpose: 'alert' },
    { purpose: 'offer', whenEmpty: 'send' },
    // An older step, which reads the list for a safeguard.
    { maxSegments: 3 },
  ])('goes with a warning as %j', async (more) => {
    const { send, texted } = withGuests();
    expect(await send(kind, more)).toMatchObject({ status: 'sent', warningCodes: ['bad_message'] });
    expect(texted()).toEqual([KIM, SAM]);
  });

  test('goes if the column has a default', async () => {
    expect(await withGuests('there').send(kind, { purpose: 'offer' })).toMatchObject({
      status: 'sent',
      warning: null,
    });
  });

  test.each(['#N/A', 'ZoÃ«'])('is refused too if it holds %s', async (value) => {
    expect(await withGuests(value).send(kind, { purpose: 'offer' })).toMatchObject({
      status: 'rejected',
      reason: expect.stringContaining(SAM),
    });
  });

  test('goes if that person is removed first', async () => {
    const { send, act, texted } = withGuests();
    await act(actions.addToDoNotText, { phoneNumber: SAM });
    await send(kind, { purpose: 'offer', removeOptedOut: true });
    expect(texted()).toEqual([KIM]);
  });

  test("shows each person's text in its preview", async () => {
    const preview = await withGuests().send(kind, { purpose: 'alert' }, { dryRun: true });
    expect(preview.recipients).toMatchObject([
      { phoneNumber: KIM, message: 'Hi Kim!' },
      { phoneNumber: SAM, message: 'Hi !' },
    ]);
  });
});

test('Preview Campaign shows the texts of a campaign that would be refused', async () => {
  const { act, row } = withGuests();
  const { output } = await act(actions.previewCampaign, { ...row, purpose: 'offer' });
  expect(output).toMatchObject({ reasonCode: 'bad_message', recipientCount: 2 });
  expect(output.recipients.map(({ message }) => message)).toEqual(['Hi Kim!', 'Hi !']);
});

test("a saved campaign's tag that matches no column stops a new step", async () => {
  const result = await withGuests().send('job', { purpose: 'offer', message: 'Hi *|Nick|*' });
  expect(result).toMatchObject({ status: 'rejected', reason: expect.stringMatching(/no column/) });
});
