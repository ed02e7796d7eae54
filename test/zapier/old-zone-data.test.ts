import { phone } from '../support/data';
import { useZapier } from '../support/zapier';
import { VANCOUVER_IN_WINTER } from '../support/zone-data';

const zap = useZapier();

test("a time in the Zap's zone is right, or the step warns of old zone data", async () => {
  const { timeZone, eventTime, message, rightMessage } = VANCOUVER_IN_WINTER;
  const output = await zap.perform(
    'send_sms',
    { to: phone(0), sender_id: 'FernCafe', message, event_time: eventTime },
    { meta: { timezone: timeZone } },
  );

  expect(output.status).toBe('sent');
  expect(output.warningCodes.includes('old_zone_data')).toBe(!rightMessage.test(output.message));
});
