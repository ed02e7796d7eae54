import { z } from 'zod/v3';
import { InputError } from '../errors';
import type { Row } from '../fields/define';
import { apiRequestForm } from '../fields/records';
import { optional, readScalar } from '../input/values';
import { parseJson } from '../model/json';
import type { Action } from '../run/run-rows';

export const revokeToken: Action<object, { revoked: true }> = async ({ client }) => ({
  async commit() {
    await client.revokeToken();
    return { revoked: true };
  },
});

/** The token goes with the request, so the address has to stay inside the service's API. */
function readPath(address: string, root: string): string {
  const given = address.replace(/^\/?api\/|^\/(?![/\\])/, '');
  const url = URL.canParse(given, `${root}/`) ? new URL(given, `${root}/`) : undefined;
  if (!url?.href.startsWith(`${root}/`) || /%2f\.|\.%2f|%5c|%2e/i.test(url.pathname)) {
    throw new InputError(
      'URL',
      `only addresses under ${root}/ can be called. Enter a path such as /list.`,
    );
  }
  if (/\/(invalidate_)?token\/*$/i.test(url.pathname)) {
    throw new InputError(
      'URL',
      'the connection handles tokens. To end one, use Revoke Access Token.',
    );
  }
  return `${url.origin}${url.pathname}${url.search}`.slice(root.length + 1);
}

function readBody(value: unknown, field: string): unknown {
  const body = typeof value === 'object' ? value : parseJson(readScalar(value, field));
  if (body === undefined)
    throw new InputError(field, 'this is not valid JSON. Check its quotes, commas and brackets.');
  return body;
}

/** Any call of the API, under the same rules for errors and retries as the others. */
export const apiRequest: Action<Row<typeof apiRequestForm>, { data: unknown }> = async (
  { client },
  input,
) => {
  const method = apiRequestForm.method.read(input);
  const path = readPath(apiRequestForm.url.read(input), client.api.root);
  const body =
    method === 'GET' ? undefined : optional(input.body, apiRequestForm.body.label, readBody);
  const commit = async (): Promise<{ data: unknown }> => ({
    data: await client.api.call({
      method,
      path,
      body: body === undefined ? undefined : () => body,
      reply: z.unknown(),
    }),
  });
  return method === 'GET' ? commit() : { commit };
};
