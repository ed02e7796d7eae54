import { NodeHelpers } from 'n8n-workflow';
import { SentlyPlus } from '../../nodes/SentlyPlus/SentlyPlus.node';
import { SentlyPlusDeliveryTrigger } from '../../nodes/SentlyPlusDeliveryTrigger/SentlyPlusDeliveryTrigger.node';
import { SentlyPlusTrigger } from '../../nodes/SentlyPlusTrigger/SentlyPlusTrigger.node';

test("no action's name has an article, as n8n's rules for verified nodes ask", () => {
  const names = [SentlyPlus, SentlyPlusTrigger, SentlyPlusDeliveryTrigger]
    .flatMap((Node) => new Node().description.properties)
    .flatMap(({ options = [] }) => options.flatMap(({ action }) => action ?? []));

  expect(names).toEqual(expect.arrayContaining(['Send SMS', 'On new contact']));
  expect(names.filter((name) => /\b(an?|the)\b/i.test(name))).toEqual([]);
});

test.each([
  ['send', 'Send SMS'],
  ['sendOnChange', 'Send on change'],
  ['sendFollowUps', 'Send follow-ups'],
])('n8n names a new %s step by its action', (operation, name) => {
  const { description } = new SentlyPlus();
  expect(NodeHelpers.makeNodeName({ resource: 'sms', operation }, description)).toBe(name);
});
