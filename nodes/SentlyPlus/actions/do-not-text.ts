import { actions, fields, runRows } from '../../../shared/hosted';
import { eachRow, operation } from '../operation';

export const addToDoNotText = operation({
  name: 'Add to Do Not Text',
  value: 'addToDoNotText',
  action: 'Add a number to Do Not Text',
  description: 'Stop every text, reminder and campaign to someone who asked for no texts',
  form: fields.addToDoNotTextForm,
  // One bad number must not keep the others' no from being recorded.
  execute: (run, rows) => runRows({ ...run, stopOnError: false }, actions.addToDoNotText, rows),
});

export const getDoNotText = operation({
  name: 'Look Up Do Not Text',
  value: 'getDoNotText',
  action: 'Look up Do Not Text',
  description: 'Find out whether a number said no to texts, or list all that did',
  form: fields.getDoNotTextForm,
  execute: eachRow(actions.getDoNotText),
});

export const removeFromDoNotText = operation({
  name: 'Remove from Do Not Text',
  value: 'removeFromDoNotText',
  action: 'Remove a number from Do Not Text',
  description: 'Let someone get texts again, once they have asked for that',
  form: fields.doNotTextRef,
  execute: eachRow(actions.removeFromDoNotText),
});
