import type { Identity, Store } from '../store';
import { found, Refusal, type RouteRequest, type Routes } from './route';

const show = ({ id, name, approved }: Identity): unknown => ({
  SenderId: id,
  SenderIdValue: name,
  IsApproved: approved,
});

export const identityOf = (store: Store, id = ''): Identity =>
  found(store.identity(id), 5014, 'identity');

function writable({ store, settings }: RouteRequest): Store {
  if (!settings.senderWrites) throw new Refusal(10014, 'The call failed.');
  return store;
}

export const identityRoutes: Routes = {
  'GET identity': ({ store, settings }) => {
    if (store.identities.length === 0 && settings.emptyAs === 'null') return null;
    if (store.identities.length === 0) throw new Refusal(5018, 'No identities.');
    return store.identities.map(show);
  },

  'GET identity/{id}': ({ store, params }) => show(identityOf(store, params[0])),

  'POST identity': (request) => {
    const store = writable(request);
    const name = request.body.text('senderName');
    // The real message says "listName" too.
    if (store.identities.some((identity) => identity.name === name))
      throw new Refusal(5033, 'That listName is taken.');
    return show(store.addIdentity(name));
  },

  'PUT identity': (request) => {
    const identity = identityOf(writable(request), request.body.text('senderId'));
    identity.name = request.body.text('senderName');
    return show(identity);
  },

  'DELETE identity/{id}': (request) => {
    const store = writable(request);
    const identity = identityOf(store, request.params[0]);
    store.identities = store.identities.filter((other) => other !== identity);
  },
};
