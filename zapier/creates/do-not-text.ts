import { actions, fields } from 'sentlyplus-core/hosted';
import { create, outputOf, outputsOf, search } from '../common/define';
import * as samples from '../common/samples';

const noun = 'Do Not Text Entry';

export const doNotTextCreates = [
  create({
    key: 'add_to_do_not_text',
    noun,
    label: 'Add to Do Not Text',
    description: 'Stops every text, reminder and campaign to someone who asked for no texts.',
    form: fields.addToDoNotTextForm,
    sample: samples.contact.addToDoNotText,
    perform: outputOf(actions.addToDoNotText),
  }),
  create({
    key: 'remove_from_do_not_text',
    noun,
    label: 'Remove from Do Not Text',
    description: 'Lets someone get texts again, once they have asked for that.',
    form: fields.doNotTextRef,
    sample: samples.contact.removeFromDoNotText,
    perform: outputOf(actions.removeFromDoNotText),
  }),
];

export const findDoNotText = search({
  key: 'find_do_not_text',
  noun,
  label: 'Find in Do Not Text',
  description: 'Finds out whether a number said no to texts, or lists all that did.',
  form: fields.getDoNotTextForm,
  sample: samples.contact.getDoNotText,
  find: async (run, row) =>
    (await outputsOf(actions.getDoNotText)(run, row)).filter(({ found }) => found),
  idOf: ({ phoneNumber }) => phoneNumber,
});
