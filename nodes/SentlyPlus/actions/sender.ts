import { actions } from '../../../shared/hosted';
import { senderLocator } from '../../common/locators';
import { eachRow, type Resource } from '../operation';
import { limitFields, notice, requiredText } from './fields';

const mustBeEnabled = notice(
  'enableNotice',
  'SentlyPlus has to enable changes to senders for your account first. Ask support@sent.ly.',
);

export const sender: Resource = {
  option: { name: 'Sender', value: 'sender' },
  defaultOperation: 'getAll',
  operations: [
    {
      name: 'Create',
      value: 'create',
      action: 'Create a sender',
      description: 'Register a name or number for texts to come from',
      fields: [mustBeEnabled, requiredText('Name', 'name', 'FernCafe')],
      execute: eachRow(actions.createSender),
    },
    {
      name: 'Delete',
      value: 'delete',
      action: 'Delete a sender',
      description: 'Delete a sender; campaigns that use it can no longer be sent',
      fields: [mustBeEnabled, senderLocator],
      execute: eachRow(actions.deleteSender),
    },
    {
      name: 'Get',
      value: 'get',
      action: 'Get a sender',
      description: 'Get a sender, and whether it is approved',
      fields: [senderLocator],
      execute: eachRow(actions.getSender),
    },
    {
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many senders',
      description: "Get the account's senders",
      fields: limitFields,
      execute: eachRow(actions.getSenders),
    },
    {
      name: 'Rename',
      value: 'rename',
      action: 'Rename a sender',
      description: 'Change the name that recipients see',
      fields: [mustBeEnabled, senderLocator, requiredText('New Name', 'newName', 'FernBakery')],
      execute: eachRow(actions.renameSender),
    },
  ],
};
