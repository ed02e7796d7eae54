import { phone } from '../../support/data';
import { VANCOUVER_IN_WINTER } from '../../support/zone-data';
import { useStack } from '../support/stack';
import { runRows, sendStep, VERSION_5 } from '../support/workflows';

const stack = useStack();

test("a time in the workflow's zone is right, or the step warns of old zone data", async () => {
  const { timeZone, eventTime, message, rightMessage } = VANCOUVER_IN_WINTER;
  const step = sendStep({ purpose: 'alert', message, options: { eventTime } }, VERSION_5);
  const settings = { timezone: timeZone };
  const [output] = (await runRows(stack, step, [{ to: phone(0) }], { settings })).output();

  expect(output).toMatchObject({ status: 'sent', message: expect.stringMatching(/at 0?[89]:00/) });
  expect(output.warningCodes.includes('old_zone_data')).toBe(!rightMessage.test(output.message));
});
