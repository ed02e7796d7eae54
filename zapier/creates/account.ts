import { actions, fields } from 'sentlyplus-core/hosted';
import { create, outputOf } from '../common/define';
import { notice } from '../common/fields';
import * as samples from '../common/samples';

const mustBeEnabled = notice(
  'enable_note',
  'SentlyPlus has to enable changes to senders for your account first. Ask support@sent.ly.',
);

export const accountCreates = [
  create({
    key: 'create_sender',
    noun: 'Sender',
    label: 'Create Sender',
    description: 'Registers a name or number for texts to come from.',
    notices: [mustBeEnabled],
    form: fields.createSenderForm,
    sample: samples.sender.get,
    perform: outputOf(actions.createSender),
  }),
  create({
    key: 'rename_sender',
    noun: 'Sender',
    label: 'Rename Sender',
    description: 'Changes the name that recipients see.',
    notices: [mustBeEnabled],
    form: fields.renameSenderForm,
    sample: samples.sender.get,
    perform: outputOf(actions.renameSender),
  }),
  create({
    key: 'delete_sender',
    noun: 'Sender',
    label: 'Delete Sender',
    description: 'Deletes a sender.',
    notices: [
      mustBeEnabled,
      notice(
        'warning',
        "Campaigns that use this sender can no longer be sent. This can't be undone.",
      ),
    ],
    form: fields.senderRef,
    sample: samples.sender.delete,
    perform: outputOf(actions.deleteSender),
  }),
  create({
    key: 'revoke_token',
    noun: 'Access Token',
    label: 'Revoke Access Token',
    description: "Ends the account's current token, for instance after it leaked.",
    notices: [
      notice(
        'revoke_note',
        'The key and secret stay valid, and Zaps get a new token by themselves.',
      ),
    ],
    form: {},
    sample: samples.account.revokeToken,
    perform: outputOf(actions.revokeToken),
  }),
  create({
    key: 'api_request',
    noun: 'Request',
    label: 'API Request',
    description: 'Makes any call of the SentlyPlus API with this connection.',
    form: fields.apiRequestForm,
    sample: samples.apiReply,
    perform: outputOf(actions.apiRequest),
  }),
];
