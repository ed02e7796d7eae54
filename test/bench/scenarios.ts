import { strictEqual } from 'node:assert';
import {
  AUTO_MAP,
  VERSION_3,
  VERSION_4,
  VERSION_5,
  node,
  pick,
  sendStep,
  step,
} from '../e2e/support/workflows';
import { doNotTextIn, phone, SENDER_ID, times } from '../support/data';
import { zoneAt } from '../support/purposes';

/**
 * `rows` gives the input of a turn. `check` fails unless the sandbox ended up right. A scenario has
 * its own `baseline`, or shares that of `baselineOf`, which is the same work or less.
 */
export function scenariosFor({ sandbox, credential }, withRedis) {
  const credentials = { sentlyPlusApi: credential };
  const httpRequest = (method, path, body) =>
    node(
      'Step',
      'n8n-nodes-base.httpRequest',
      {
        method,
        url: `${sandbox.url}/api/${path}`,
        authentication: 'predefinedCredentialType',
        nodeCredentialType: 'sentlyPlusApi',
        sendBody: true,
        specifyBody: 'json',
        jsonBody: `=${JSON.stringify(body, null, 1)}`,
      },
      { typeVersion: 4.2, credentials },
    );
  const oneByOne = (message) =>
    node(
      'Step',
      'CUSTOM.oneByOne',
      { url: `${sandbox.url}/api/sms`, senderId: SENDER_ID, to: '={{ $json.to }}', message },
      { credentials },
    );

  // Each turn has other numbers, or the repeat window would skip them.
  const sending = (count, toRow = (to, name) => ({ to, name })) => ({
    rows: (turn) => times(count, (index) => toRow(phone(turn * count + index), `Guest ${index}`)),
    reset: () => (sandbox.store.texts.length = 0),
    check: () => strictEqual(sandbox.store.texts.length, count),
  });
  const personal = 'Hi {{ $json.name }}, your table is ready.';
  const toEveryRow = (message) =>
    httpRequest('POST', 'sms', { phoneNumbers: ['{{ $json.to }}'], message, senderId: SENDER_ID });

  const listOf = (title, size) => {
    const made = sandbox.store.addList(title);
    made.columns.push({ name: 'Name', type: 'text', isRequired: false, defaultValue: null });
    times(size, (index) => made.add(new Map([[made.mobile, phone(index)]]), `${title}${index}`));
    return made;
  };
  const [guests, large] = [listOf('guest', 0), listOf('large', 50_000)];

  const list = sandbox.store.addList('Bench');
  const name = { name: 'First Name', type: 'text', isRequired: false, defaultValue: null };
  list.columns.push(name);
  times(10_000, (index) => list.add(new Map([[list.mobile, phone(index)]]), `c${index}`));

  /** Version 5, or with no purpose version 4. */
  const guarded = (purpose, safeguards, more) =>
    sendStep(
      { purpose, safeguards, options: { checkCredits: false } },
      { ...(purpose ? VERSION_5 : VERSION_4), ...more },
    );
  const [keyedInRedis, noticeInRedis] = [undefined, 'notice'].map((purpose) =>
    guarded(purpose, { sendOnceKey: 'offer' }, { credentials: { sentlyPlusApi: withRedis } }),
  );

  const form = { ours: sendStep({}, VERSION_3), isMultiple: true };
  const oneText = { ...sending(1), ...form, runs: 9 };

  return {
    // First, so that no full memory has been used yet.
    oneText: { ...oneText, isNewEachTurn: true, baseline: toEveryRow('Hello') },
    oneAlert: { ...oneText, ours: guarded('alert'), isNewEachTurn: true, baselineOf: 'oneText' },
    oneTextAged: { ...oneText, isAged: true, baselineOf: 'oneText' },
    oneTextBesideAged: {
      ...oneText,
      isNewEachTurn: true,
      followsAged: true,
      baselineOf: 'oneText',
    },
    oneTextRedis: { ...oneText, ours: keyedInRedis, isNewEachTurn: true, baselineOf: 'oneText' },
    oneTextRedisAged: {
      ...oneText,
      ours: keyedInRedis,
      textsBefore: 100_000,
      baselineOf: 'oneText',
    },
    oneNoticeRedis: { ...oneText, ours: noticeInRedis, isNewEachTurn: true, baselineOf: 'oneText' },
    oneNoticeRedisAged: {
      ...oneText,
      ours: noticeInRedis,
      textsBefore: 100_000,
      baselineOf: 'oneText',
    },
    burst: { ...sending(100), ...form, isBurst: true, baseline: toEveryRow('Hello') },
    sameText10k: { ...sending(10_000), ours: sendStep(), baseline: toEveryRow('Hello') },
    sameText10kComputed: {
      ...sending(10_000),
      ours: sendStep({ to: '={{ $json.to.trim() }}' }),
      baselineOf: 'sameText10k',
    },
    sameText10kGuarded: {
      ...sending(10_000),
      ours: guarded(),
      baselineOf: 'sameText10k',
    },
    sameText10kVersion3: {
      ...sending(10_000),
      ours: sendStep({}, VERSION_3),
      baselineOf: 'sameText10k',
    },
    sameText10kRedis: { ...sending(10_000), ours: keyedInRedis, baselineOf: 'sameText10k' },
    notices10k: { ...sending(10_000), ours: guarded('notice'), baselineOf: 'sameText10k' },
    notices10kRedis: { ...sending(10_000), ours: noticeInRedis, baselineOf: 'sameText10k' },
    offers10k: {
      ...sending(10_000),
      ours: guarded('offer', { recipientTimeZone: zoneAt(13) }),
      baselineOf: 'sameText10k',
    },
    sameText10kNested: {
      ...sending(10_000, (number, guest) => ({ contact: { phone: number, name: guest } })),
      ours: sendStep(
        { to: '={{ $json.contact.phone }}', safeguards: { repeatWindowMinutes: 0 } },
        VERSION_3,
      ),
      baselineOf: 'sameText10k',
    },
    sameText1k: { ...sending(1_000), ours: sendStep(), baseline: oneByOne('Hello') },
    personal1k: {
      ...sending(1_000),
      ours: sendStep({ message: `=${personal}` }),
      baselineOf: 'sameText1k',
    },
    personal1kVsHttp: {
      ...sending(1_000),
      ours: sendStep(
        { message: `=${personal}`, purpose: 'notice', options: { checkCredits: false } },
        VERSION_5,
      ),
      baseline: toEveryRow(personal),
    },
    personal10kCampaign: {
      ...sending(10_000, (to, guest) => ({ to, phone: to, name: guest })),
      reset() {
        sandbox.store.texts.length = 0;
        for (const item of guests.items) guests.remove(item);
      },
      check() {
        sandbox.advance(2);
        strictEqual(new Set(sandbox.store.texts.map(({ message }) => message)).size, 10_000);
      },
      ours: [
        step(
          'contact',
          'upsert',
          { listId: pick(guests.id), fields: AUTO_MAP },
          { ...VERSION_3, name: 'Sync' },
        ),
        step(
          'campaign',
          'sendToList',
          {
            listId: pick(guests.id),
            sender: pick('FernCafe'),
            message: '=Hi *|Name|*, your table {{ $execution.id }} is ready.',
          },
          { ...VERSION_3, executeOnce: true },
        ),
      ],
      baselineOf: 'sameText10k',
    },
    lookup50k: {
      latencyMs: 250,
      rows: () => [{ to: phone(49_999) }],
      check: (run) => strictEqual(run.output()[0].found, true),
      ours: step(
        'contact',
        'findByPhone',
        { listId: pick(large.id), phoneNumber: '={{ $json.to }}' },
        VERSION_3,
      ),
      baseline: node(
        'Step',
        'CUSTOM.pageByPage',
        { url: `${sandbox.url}/api/listitem/${large.id}`, to: '={{ $json.to }}' },
        { credentials },
      ),
    },
    sync10k: {
      rows: () =>
        times(10_000, (index) => ({
          custom_id: `c${index}`,
          phone: phone(index),
          first_name: index % 100 ? 'Old' : 'New',
        })),
      reset: () => list.items.forEach((item) => item.values.set(name, 'Old')),
      check: () =>
        strictEqual(list.items.filter((item) => item.values.get(name) === 'New').length, 100),
      ours: step('contact', 'upsert', { listId: pick(list.id), fields: AUTO_MAP }),
      baseline: httpRequest('PUT', 'listitem', {
        CustomId: '{{ $json.custom_id }}',
        rowData: { 'First Name': '{{ $json.first_name }}' },
      }),
    },
    // Of each hundred members, one has a new name and another has just said no.
    sync10kConsent: {
      rows: () =>
        times(10_000, (index) => ({
          custom_id: `c${index}`,
          phone: phone(index),
          first_name: index % 100 ? 'Old' : 'New',
          sms_consent: index % 100 !== 1,
        })),
      reset() {
        for (const item of list.items) item.values.set(name, 'Old');
      },
      check() {
        strictEqual(list.items.filter((item) => item.values.get(name) === 'New').length, 100);
        strictEqual(doNotTextIn(sandbox.store).items.length, 100);
        sandbox.store.lists.delete(doNotTextIn(sandbox.store).id);
      },
      ours: step(
        'contact',
        'upsert',
        { listId: pick(list.id), fields: AUTO_MAP, safeguards: { consentField: 'sms_consent' } },
        VERSION_5,
      ),
      baselineOf: 'sync10k',
    },
  };
}
