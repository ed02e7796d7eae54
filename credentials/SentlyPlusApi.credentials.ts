import type {
  Icon,
  ICredentialDataDecryptedObject,
  ICredentialTestRequest,
  ICredentialType,
  IDataObject,
  IHttpRequestHelper,
  IHttpRequestOptions,
  INodeProperties,
} from 'n8n-workflow';
import {
  apiRoot,
  checkRedis,
  DEFAULT_BASE_URL,
  toError,
  WRONG_CREDENTIAL_MESSAGE,
} from '../shared/hosted';
import { accountOf, baseUrlOf, redisOf, signIn, storedToken } from '../nodes/common/account';

/** An expression that cleans and encodes a field as the core does when it signs in. */
const forBasicAuth = (field: string): string =>
  `={{ encodeURIComponent($credentials.${field}.replace(/\\p{Cf}/gu, "").trim()) }}`;

export class SentlyPlusApi implements ICredentialType {
  name = 'sentlyPlusApi';

  displayName = 'SentlyPlus API';

  icon: Icon = { light: 'file:../icons/sentlyplus.svg', dark: 'file:../icons/sentlyplus.dark.svg' };

  documentationUrl = 'https://example.com/n8n-nodes-sentlyplus';

  properties: INodeProperties[] = [
    // eslint-disable-next-line @n8n/community-nodes/credential-unnecessary-password -- It is half of the sign-in, and n8n's UX rules hide API keys.
    {
      displayName: 'Consumer Key',
      name: 'consumerKey',
      type: 'string',
      typeOptions: { password: true },
      required: true,
      default: '',
      description: 'From the API settings of your SentlyPlus account',
    },
    {
      displayName: 'Consumer Secret',
      name: 'consumerSecret',
      type: 'string',
      typeOptions: { password: true },
      required: true,
      default: '',
    },
    {
      displayName: 'Base URL',
      name: 'baseUrl',
      type: 'string',
      required: true,
      default: DEFAULT_BASE_URL,
      hint: 'Leave this as it is, unless you use the sandbox',
    },
    {
      displayName: 'Redis URL',
      name: 'redisUrl',
      type: 'string',
      default: '',
      placeholder: 'e.g. http://webdis:7379',
      hint: 'Optional. Redis keeps repeats and daily limits exact when n8n has several workers.',
      description: "Upstash's REST address, or that of a Webdis in front of your own Redis",
    },
    {
      displayName: 'Redis Token',
      name: 'redisToken',
      type: 'string',
      typeOptions: { password: true },
      default: '',
      hint: 'n8n tests Redis only in a new credential. To test it later, preview a send that has a key.',
      description: "Upstash's REST token, or user:password for Webdis",
    },
    {
      displayName: 'Redis Protocol',
      name: 'redisProtocol',
      type: 'options',
      options: [
        { name: 'Upstash', value: 'upstash' },
        { name: 'Webdis', value: 'webdis' },
      ],
      default: 'upstash',
    },
    {
      displayName: 'Access Token',
      name: 'accessToken',
      type: 'hidden',
      typeOptions: { expirable: true, password: true },
      default: '',
    },
    { displayName: 'Issued For', name: 'issuedFor', type: 'hidden', default: '' },
  ];

  async preAuthentication(
    this: IHttpRequestHelper,
    credentials: ICredentialDataDecryptedObject,
  ): Promise<IDataObject> {
    try {
      const accessToken = await signIn(this, credentials).getToken();
      // n8n's test is one request, but for a new credential it comes here first. Later sign-ins
      // must not depend on Redis.
      const redis = credentials.issuedFor ? undefined : redisOf(this, credentials);
      if (redis) await checkRedis(redis);
      // The HTTP Request node repeats a request after any error if it is handed a token, which
      // could send a text twice. An unchanged token shows that the error was not about it.
      if (accessToken === storedToken(credentials)) return {};
      return { accessToken, issuedFor: accountOf(credentials) };
    } catch (error) {
      // n8n's credential test would show an error's code in place of its message.
      return Promise.reject(new Error(toError(error).message));
    }
  }

  async authenticate(
    credentials: ICredentialDataDecryptedObject,
    request: IHttpRequestOptions & { uri?: string },
  ): Promise<IHttpRequestOptions> {
    const { origin } = new URL(apiRoot(baseUrlOf(credentials)));
    const target = request.uri ?? request.url;
    if (
      !URL.canParse(target, request.baseURL) ||
      new URL(target, request.baseURL).origin !== origin
    ) {
      throw new Error(`This credential only works with addresses that start with ${origin}/.`);
    }
    // A token of the previous key gives way to one that is refused, which makes n8n renew it.
    const token = storedToken(credentials) ?? 'expired';
    return Object.assign(request, {
      headers: { ...request.headers, ...(!request.auth && { Authorization: `Bearer ${token}` }) },
      disableFollowRedirect: true,
      followRedirect: false,
      followAllRedirects: false,
    });
  }

  // n8n would test with the stored token and never renew it, so the test signs in with the key and secret.
  test: ICredentialTestRequest = {
    request: {
      method: 'POST',
      url: '={{ $credentials.baseUrl.trim().replace(/(\\/api)?\\/*$/i, "") }}/api/token',
      auth: { username: forBasicAuth('consumerKey'), password: forBasicAuth('consumerSecret') },
      headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
      body: { grant_type: 'client_credentials' },
    },
    rules: [
      {
        type: 'responseCode',
        properties: { value: 403, message: WRONG_CREDENTIAL_MESSAGE },
      },
    ],
  };
}
