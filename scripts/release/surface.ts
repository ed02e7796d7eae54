import { join } from 'node:path';
import type { INodeProperties, INodeTypeDescription } from 'n8n-workflow';
import ts from 'typescript';
import { SentlyPlusApi } from '../../credentials/SentlyPlusApi.credentials';
import { SentlyPlus } from '../../nodes/SentlyPlus/SentlyPlus.node.ts';
import { SentlyPlusDeliveryTrigger } from '../../nodes/SentlyPlusDeliveryTrigger/SentlyPlusDeliveryTrigger.node.ts';
import { SentlyPlusTrigger } from '../../nodes/SentlyPlusTrigger/SentlyPlusTrigger.node.ts';
import * as core from '../../shared/index';
import { app } from '../../zapier/app';
import { ROOT } from '../lib/shell';

/** Every name that users can depend on, one on a line, so that a lost one shows as a missing line. */
export type Surface = Record<'core' | 'n8n' | 'zapier', string[]>;

/** Types leave no trace at run time, so the compiler lists the exports. */
function exportNames(): string[] {
  const entries = ['index', 'hosted'].map((name) => ({
    name,
    path: join(ROOT, 'shared', `${name}.ts`),
  }));
  const program = ts.createProgram(
    entries.map(({ path }) => path),
    { module: ts.ModuleKind.Node16, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();
  return entries.flatMap(({ name, path }) => {
    const source = program.getSourceFile(path);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${path} is not a module.`);
    return checker.getExportsOfModule(module).map((symbol) => `${name} exports ${symbol.name}`);
  });
}

const membersOf = (value: object): string[] =>
  [...Object.keys(value), ...Object.getOwnPropertyNames(Object.getPrototypeOf(value))].filter(
    (name) => !(name in Object.prototype),
  );

function coreSurface(): string[] {
  const client = core.createClient({ consumerKey: 'key', consumerSecret: 'secret' });
  const groups = { actions: core.actions, choices: core.choices, LIMITS: core.LIMITS, client };
  const parts = Object.entries(client).filter(([, part]) => typeof part === 'object');
  return [
    ...exportNames(),
    ...Object.keys(core).map((name) => `index has the value ${name}`),
    ...Object.entries(groups).flatMap(([name, group]) =>
      Object.keys(group).map((key) => `${name}.${key}`),
    ),
    ...parts.flatMap(([name, part]: [string, object]) =>
      membersOf(part).map((member) => `client.${name}.${member}`),
    ),
  ];
}

/** n8n stores no value that equals its default, so a changed default changes stored workflows. */
function parameterLines(place: string, field: INodeProperties): string[] {
  const path = `${place} ${field.name}`;
  const inner = (field.options ?? []).flatMap((option) => {
    if ('value' in option) return `${path} option ${JSON.stringify(option.value)}`;
    const parts = 'values' in option ? option.values : [option];
    const within = 'values' in option ? `${path} ${option.name}` : path;
    return parts.flatMap((part) => parameterLines(within, part));
  });
  return [
    `${path}: ${field.type} = ${JSON.stringify(field.default)}`,
    ...(field.modes ?? []).map(({ name }) => `${path} mode ${name}`),
    ...inner,
  ];
}

function nodeLines({ name, version, properties, webhooks = [] }: INodeTypeDescription): string[] {
  return [version].flat().flatMap((number) => [
    ...webhooks.map(({ httpMethod, path }) => `${name} v${number} webhook ${httpMethod} ${path}`),
    ...properties.flatMap((field) => {
      const { '@version': versions, ...show } = field.displayOptions?.show ?? {};
      if (field.type === 'notice' || (versions && !versions.includes(number))) return [];
      const where = ['resource', 'operation', 'event'].flatMap((key) => show[key] ?? []);
      return parameterLines([name, `v${number}`, ...where].join(' '), field);
    }),
  ]);
}

function n8nSurface(): string[] {
  const credential = new SentlyPlusApi();
  return [
    ...credential.properties.flatMap((field) => parameterLines(credential.name, field)),
    ...[SentlyPlus, SentlyPlusTrigger, SentlyPlusDeliveryTrigger].flatMap((Node) =>
      nodeLines(new Node().description),
    ),
  ];
}

interface ZapierField {
  key?: string;
  choices?: object;
  children?: ZapierField[];
}

interface ZapierStep {
  key: string;
  operation?: { inputFields?: ZapierField[]; outputFields?: ZapierField[]; sample?: object };
}

const fieldLines = (place: string, fields: ZapierField[] = []): string[] =>
  fields.flatMap(({ key, choices = {}, children }) => {
    if (key === undefined) return [];
    const values: unknown[] = Array.isArray(choices) ? choices : Object.keys(choices);
    return [
      `${place} ${key}`,
      ...values.map((value) => `${place} ${key} choice ${String(value)}`),
      ...fieldLines(`${place} ${key}`, children),
    ];
  });

function zapierSurface(): string[] {
  const { triggers, creates, searches, searchOrCreates } = app;
  return [
    ...fieldLines('authentication', app.authentication?.fields),
    ...Object.entries({ triggers, creates, searches, searchOrCreates }).flatMap(([kind, steps]) =>
      (Object.values(steps ?? {}) as ZapierStep[]).flatMap(({ key, operation }) => [
        `${kind} ${key}`,
        ...fieldLines(`${kind} ${key} input`, operation?.inputFields),
        ...fieldLines(`${kind} ${key} output`, operation?.outputFields),
        ...Object.keys(operation?.sample ?? {}).map((name) => `${kind} ${key} output ${name}`),
      ]),
    ),
  ];
}

/** A long choice list, such as the countries, stands once for each host. */
const compact = (lines: string[]): string[] =>
  [
    ...new Set(lines.map((line) => line.replace(/^.* (default_?country (option|choice))/i, '$1'))),
  ].sort();

export const currentSurface = (): Surface => ({
  core: compact(coreSurface()),
  n8n: compact(n8nSurface()),
  zapier: compact(zapierSurface()),
});
