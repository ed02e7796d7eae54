import { phone, textedNumbers } from '../../support/data';
import { useStack } from '../support/stack';
import { runRows, sendStep, VERSION_3, VERSION_4 } from '../support/workflows';

const stack = useStack();
beforeEach(() => (stack.sandbox.settings.jobStepMs = 20));

const rows = [{ to: phone(0), 'First Name': 'Ana' }];

test.each([
  [{ message: '=Hi {{ $json.first_name }}.' }, /^Message: .*"first_name", but has "First Name"/],
  [{ options: { sendAt: '' } }, /^Send At: this was added and is empty/],
])('%j stops version 4, and not version 3', async (slip, words) => {
  expect((await runRows(stack, sendStep(slip, VERSION_4), rows)).error.message).toMatch(words);
  expect(textedNumbers(stack.sandbox)).toEqual([]);
  await runRows(stack, sendStep(slip, VERSION_3), rows);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0)]);
});

test('a field that no item has under any spelling only gets a banner', async () => {
  const run = await runRows(stack, sendStep({ message: '=Hi. {{ $json.note }}' }, VERSION_4), rows);
  expect(run.runData.Step[0].hints).toContainEqual(
    expect.objectContaining({ message: expect.stringMatching(/^Message: .*no field "note"/) }),
  );
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0)]);
});
