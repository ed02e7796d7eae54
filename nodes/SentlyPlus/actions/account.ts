import { actions } from '../../../shared/hosted';
import { eachRow, type Resource } from '../operation';
import { notice } from './fields';

export const account: Resource = {
  option: { name: 'Account', value: 'account' },
  defaultOperation: 'revokeToken',
  operations: [
    {
      name: 'Revoke Access Token',
      value: 'revokeToken',
      action: 'Revoke the access token',
      description: "End the account's current token, for instance after it leaked",
      fields: [
        notice(
          'revokeNotice',
          'The key and secret stay valid, and workflows get a new token by themselves.',
        ),
      ],
      execute: eachRow(actions.revokeToken),
    },
  ],
};
