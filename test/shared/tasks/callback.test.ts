import { parse } from 'node:querystring';
import fc from 'fast-check';
import { CallbackError, parseCallback } from 'sentlyplus-core/hosted';

const SEEDED = { seed: 6, numRuns: 500 };

test('a callback reads the same in any order, case and way of joining', () => {
  const report = fc.record({ jobid: fc.nat(), smsid: fc.uuid(), status: fc.constantFrom(1, 2, 3) });
  const order = fc.shuffledSubarray(['jobid', 'smsid', 'status'], { minLength: 3 });
  const lead = fc.constantFrom('', 'from=crm&', 'from=crm?', 'flag?', 'a=1&b=?');
  fc.assert(
    fc.property(report, order, lead, fc.boolean(), (values, keys, before, shout) => {
      const query =
        before +
        keys
          .map((key) => `${shout ? key.toUpperCase() : key}=${String(values[key]).toUpperCase()}`)
          .join('&');
      const status = ['sent', 'failed', 'delivered'][values.status - 1];
      const expected = {
        jobId: values.jobid,
        smsId: values.smsid,
        status,
        eventId: `${values.jobid}-${values.smsid}-${status}`,
      };
      expect(parseCallback(query)).toMatchObject(expected);
      expect(parseCallback(parse(query))).toMatchObject(expected);
    }),
    SEEDED,
  );
});

test('any reference comes back unchanged, and alters nothing else', () => {
  const piece = fc.oneof(
    fc.constantFrom('&', '?', '?jobid=9', '&status=2', '?smsid=X', '+', '%', '%41', ' ', '=', '\n'),
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 2 }),
  );
  const text = fc.array(piece, { minLength: 1, maxLength: 8 }).map((parts) => parts.join(''));
  const lead = fc.constantFrom('', 'from=crm&', 'reference=theirs&');
  fc.assert(
    fc.property(text, lead, fc.constantFrom('&', '?'), (reference, before, joint) => {
      const query = `${before}reference=${encodeURIComponent(reference)}&sently=1${joint}jobid=5&status=3&smsid=A`;
      for (const source of [query, parse(query)])
        expect(parseCallback(source)).toMatchObject({ reference, eventId: '5-a-delivered' });
    }),
    SEEDED,
  );
});

test.each([
  ['', null],
  ['reference=&sently=1?', null],
  ['reference=typed-by-hand?', 'typed-by-hand'],
  [`reference=${'🍰'.repeat(200)}&sently=1&`, '🍰'.repeat(200)],
  [`reference=${'x'.repeat(201)}&sently=1&`, null],
])('%#: an odd reference costs no event', (lead, reference) => {
  expect(parseCallback(`${lead}jobid=5&status=3&smsid=A`)).toMatchObject({ reference, jobId: 5 });
});

test('anything else is a well-formed callback or a CallbackError', () => {
  const value = fc.oneof(fc.anything(), fc.nat(5));
  fc.assert(
    fc.property(
      fc.oneof(fc.anything(), fc.record({ jobid: value, smsid: value, status: value })),
      (input) => {
        let callback;
        try {
          callback = parseCallback(input);
        } catch (error) {
          return expect(error).toBeInstanceOf(CallbackError);
        }
        expect(callback.eventId).toMatch(/^\d+-[^<>]+-(sent|failed|delivered|other)$/);
      },
    ),
    SEEDED,
  );
});

test.each([
  'jobid=1&status=3',
  'jobid=-1&status=3&smsid=A',
  'jobid=1&jobid=2&status=3&smsid=A',
  'jobid=1&status=ok&smsid=A',
  'jobid=1&status=3&smsid=<script>',
  `jobid=1&status=3&smsid=${'A'.repeat(201)}`,
])('%#: a malformed callback is refused', (query) => {
  expect(() => parseCallback(query)).toThrow(CallbackError);
});
