import type {
  ICredentialDataDecryptedObject,
  IExecuteFunctions,
  IHookFunctions,
  ILoadOptionsFunctions,
  IPollFunctions,
  IWebhookFunctions,
} from 'n8n-workflow';
import {
  AuthError,
  type AuthorisedTransport,
  createResources,
  type HttpRequest,
  type HttpResponse,
  isStaleTokenReply,
  redact,
  type Run,
  type RunOptions,
  startRun,
} from '../../shared/hosted';
import { baseUrlOf, CREDENTIAL, redisOf, signIn, storedToken } from './account';
import { originalMessage } from './errors';
import { n8nRuntime, toTransport } from './transport';

export type NodeContext =
  IExecuteFunctions | IHookFunctions | ILoadOptionsFunctions | IPollFunctions | IWebhookFunctions;

/**
 * n8n fetches a token when the credential's is blank, stores it, and writes it into `data`.
 * Blanking it on a 403 renews it in the same way before and after n8n 2.40.
 */
function authorise(
  context: NodeContext,
  data: ICredentialDataDecryptedObject,
): AuthorisedTransport {
  const { id, name } = context.getNode().credentials?.[CREDENTIAL] ?? {};
  const credentialsDecrypted = { id: id ?? '', name: name ?? '', type: CREDENTIAL, data };
  const send = toTransport((options) =>
    context.helpers.httpRequestWithAuthentication.call(context, CREDENTIAL, options, {
      credentialsDecrypted,
    }),
  );
  const secrets = new Set([data.consumerKey, data.consumerSecret].map((v) => String(v).trim()));
  let signingIn: Promise<unknown> | undefined;
  data.accessToken = storedToken(data) ?? '';

  async function sendWithToken(request: HttpRequest): Promise<[HttpResponse, token: unknown]> {
    // The request that fetches the token goes alone, or each waiting one would fetch its own.
    while (signingIn) await signingIn;
    const token = data.accessToken;
    if (token) return [await send(request), token];

    const reply = send(request).catch((error: unknown) =>
      Promise.reject(data.accessToken ? error : new AuthError(originalMessage(error))),
    );
    signingIn = Promise.allSettled([reply]).then(() => (signingIn = undefined));
    return [await reply, data.accessToken];
  }

  return {
    async request(request) {
      const [response, token] = await sendWithToken(request);
      secrets.add(String(token));
      if (!isStaleTokenReply(response, request)) return response;
      while (signingIn) await signingIn;
      if (data.accessToken === token) data.accessToken = '';
      return (await sendWithToken(request))[0];
    },
    redact: (text) => redact(text, [...secrets, String(data.accessToken)]),
  };
}

export async function connect(
  context: NodeContext,
  { signal, ...options }: RunOptions & { signal?: AbortSignal } = {},
): Promise<Run> {
  const data = { ...(await context.getCredentials(CREDENTIAL)) };
  const client = createResources({
    connection: authorise(context, data),
    runtime: n8nRuntime(signal),
    baseUrl: baseUrlOf(data),
    consumerKey: data.consumerKey,
    redis: redisOf(context, data),
    revokeToken: () => signIn(context, data).revoke(),
  });
  return startRun(client, { timeZone: context.getTimezone(), ...options });
}
