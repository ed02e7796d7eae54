import { actions } from '../../../shared/hosted';
import { eachRow, operation, type Resource } from '../operation';

export const account: Resource = {
  option: { name: 'Account', value: 'account' },
  defaultOperation: 'revokeToken',
  operations: [
    operation({
      name: 'Revoke Access Token',
      value: 'revokeToken',
      action: 'Revoke the access token',
      description: "End the account's current token, for instance after it leaked",
      notice: 'The key and secret stay valid, and workflows get a new token by themselves.',
      form: {},
      execute: eachRow(actions.revokeToken),
    }),
  ],
};
