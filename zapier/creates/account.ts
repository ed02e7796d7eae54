import { actions } from 'sentlyplus-core/hosted';
import { create, outputOf } from '../common/define';
import { notice, sender, text } from '../common/fields';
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
    fields: [mustBeEnabled, text('name', 'Name')],
    sample: samples.sender,
    perform: outputOf(actions.createSender),
  }),
  create({
    key: 'rename_sender',
    noun: 'Sender',
    label: 'Rename Sender',
    description: 'Changes the name that recipients see.',
    fields: [mustBeEnabled, sender, text('new_name', 'New Name')],
    sample: samples.sender,
    perform: outputOf(actions.renameSender),
  }),
  create({
    key: 'delete_sender',
    noun: 'Sender',
    label: 'Delete Sender',
    description: 'Deletes a sender.',
    fields: [
      mustBeEnabled,
      notice(
        'warning',
        "Campaigns that use this sender can no longer be sent. This can't be undone.",
      ),
      sender,
    ],
    sample: samples.deletedSender,
    perform: outputOf(actions.deleteSender),
  }),
  create({
    key: 'revoke_token',
    noun: 'Access Token',
    label: 'Revoke Access Token',
    description: "Ends the account's current token, for instance after it leaked.",
    fields: [
      notice(
        'revoke_note',
        'The key and secret stay valid, and Zaps get a new token by themselves.',
      ),
    ],
    sample: samples.revokedToken,
    perform: outputOf(actions.revokeToken),
  }),
  create({
    key: 'api_request',
    noun: 'Request',
    label: 'API Request',
    description: 'Makes any call of the SentlyPlus API with this connection.',
    fields: [
      { ...text('method', 'Method'), choices: ['GET', 'POST', 'PUT', 'DELETE'], default: 'GET' },
      text(
        'url',
        'URL',
        'A path such as `/list`. Addresses outside the SentlyPlus API are refused.',
      ),
      { key: 'body', label: 'Body', type: 'text', helpText: 'JSON, for POST and PUT.' },
    ],
    sample: samples.apiReply,
    perform: outputOf(actions.apiRequest),
  }),
];
