import type { IConnections, INode } from 'n8n-workflow';

export interface Workflow {
  name: string;
  nodes: INode[];
  connections: IConnections;
  settings?: Record<string, unknown>;
}

export interface Saved {
  id: string;
  name: string;
}

export interface Login {
  email: string;
  password: string;
}

/** The REST API that n8n's own editor uses. */
export class N8nApi {
  cookie = '';

  constructor(readonly url: string) {}

  async call<T>(method: string, path: string, body?: unknown): Promise<T> {
    const response = await fetch(`${this.url}/rest${path}`, {
      method,
      headers: { 'content-type': 'application/json', cookie: this.cookie, connection: 'close' },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok)
      throw new Error(
        `n8n refused ${method} ${path} (${response.status}): ${text.slice(0, 1_000)}`,
      );
    this.cookie =
      /n8n-auth=[^;]+/.exec(response.headers.get('set-cookie') ?? '')?.[0] ?? this.cookie;
    return (JSON.parse(text) as { data: T }).data;
  }

  /** Makes the owner account if the instance has none. */
  async signIn({ email, password }: Login): Promise<void> {
    const { userManagement } = await this.call<{
      userManagement: { showSetupOnFirstLoad: boolean };
    }>('GET', '/settings');
    if (userManagement.showSetupOnFirstLoad) {
      await this.call('POST', '/owner/setup', {
        email,
        password,
        firstName: 'Sandbox',
        lastName: 'Owner',
      });
    } else {
      await this.call('POST', '/login', { emailOrLdapLoginId: email, password });
    }
  }

  async find(kind: 'credentials' | 'workflows', name: string): Promise<Saved | undefined> {
    return (await this.call<Saved[]>('GET', `/${kind}`)).find((saved) => saved.name === name);
  }

  /** Replaces the data of a credential with that name. */
  async saveCredential(
    name: string,
    data: Record<string, unknown>,
    type = 'sentlyPlusApi',
  ): Promise<Saved> {
    const known = await this.find('credentials', name);
    const [method, path] = known ? ['PATCH', `/credentials/${known.id}`] : ['POST', '/credentials'];
    const { id } = await this.call<Saved>(method, path, { name, type, data });
    return { id, name };
  }

  /** Gives the credential to every SentlyPlus node that has none. */
  async createWorkflow(workflow: Workflow, credential: Saved): Promise<Saved> {
    const nodes = workflow.nodes.map((node) =>
      node.type.startsWith('n8n-nodes-sentlyplus.')
        ? { credentials: { sentlyPlusApi: credential }, ...node }
        : node,
    );
    const settings = { executionOrder: 'v1', ...workflow.settings };
    // With no pinData at all, n8n 2.41 fails the second click on any node's Execute step.
    return this.call('POST', '/workflows', {
      pinData: {},
      ...workflow,
      nodes,
      settings,
      active: false,
    });
  }

  async activate(id: string): Promise<void> {
    const { versionId } = await this.call<{ versionId: string }>('GET', `/workflows/${id}`);
    await this.call('POST', `/workflows/${id}/activate`, { versionId });
  }
}
