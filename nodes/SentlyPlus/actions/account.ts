import { actions, fields } from '../../../shared/hosted';
import { eachRow, operation, type Resource } from '../operation';

const MUST_BE_ENABLED =
  'SentlyPlus has to enable changes to senders for your account first. Ask support@sent.ly.';

export const sender: Resource = {
  option: { name: 'Sender', value: 'sender' },
  defaultOperation: 'getAll',
  operations: [
    operation({
      name: 'Create',
      value: 'create',
      action: 'Create sender',
      description: 'Register a name or number for texts to come from',
      notice: MUST_BE_ENABLED,
      form: fields.createSenderForm,
      execute: eachRow(actions.createSender),
    }),
    operation({
      name: 'Delete',
      value: 'delete',
      action: 'Delete sender',
      description: 'Delete a sender; campaigns that use it can no longer be sent',
      notice: MUST_BE_ENABLED,
      form: fields.senderRef,
      execute: eachRow(actions.deleteSender),
    }),
    operation({
      name: 'Get',
      value: 'get',
      action: 'Get sender',
      description: 'Get a sender, and whether it is approved',
      form: fields.senderRef,
      execute: eachRow(actions.getSender),
    }),
    operation({
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many senders',
      description: "Get the account's senders",
      form: fields.getManyForm,
      execute: eachRow(actions.getSenders),
    }),
    operation({
      name: 'Rename',
      value: 'rename',
      action: 'Rename sender',
      description: 'Change the name that recipients see',
      notice: MUST_BE_ENABLED,
      form: fields.renameSenderForm,
      execute: eachRow(actions.renameSender),
    }),
  ],
};

export const account: Resource = {
  option: { name: 'Account', value: 'account' },
  defaultOperation: 'revokeToken',
  operations: [
    operation({
      name: 'Revoke Access Token',
      value: 'revokeToken',
      action: 'Revoke access token',
      description: "End the account's current token, for instance after it leaked",
      notice: 'The key and secret stay valid, and workflows get a new token by themselves.',
      form: {},
      execute: eachRow(actions.revokeToken),
    }),
  ],
};
