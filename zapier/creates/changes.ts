import { fields, outputs, sendOnChange } from 'sentlyplus-core/hosted';
import { createMany } from '../common/line-items';
import { settleRepeatable, warningsOf } from '../common/output';
import { expectResultsFit, summarise } from './sms';

const THINGS = { key: 'things', label: 'Things' };

const REPLAY = 'A replay texts only those who still need it, so use it while this state holds.';

export const sendOnChangeStep = createMany({
  key: 'send_on_change',
  noun: 'SMS',
  label: 'Send on Change',
  description:
    'Alerts or updates people, but only when the state of something differs from what they were last told.',
  form: fields.changeForm,
  lineItems: {
    ...THINGS,
    fields: ['to', 'message', 'about', 'state', 'changedAt', 'eventTime', 'reference'],
  },
  lockedBy: fields.changeForm.sender,
  sample: summarise([outputs.sampleOf(outputs.change)]),
  async perform(run, rows) {
    expectResultsFit(rows, THINGS.label);
    const results = settleRepeatable(run, await sendOnChange(run, rows), REPLAY);
    return { ...summarise(results), ...warningsOf(results) };
  },
});
