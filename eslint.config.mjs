import js from '@eslint/js';
import { n8nCommunityNodesPlugin } from '@n8n/eslint-plugin-community-nodes';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const N8N = ['n8n-workflow', '**/nodes/**', '**/credentials/**'];
const ZAPIER = ['zapier-platform-core', '**/zapier/**'];
const CORE_FILES = ['**/shared/**'];
const SANDBOX = ['**/sandbox/**'];
const OUTSIDE_CORE = [...N8N, ...ZAPIER, ...SANDBOX];
// The main entry brings axios, which neither host may bundle.
const STAND_ALONE = { regex: '^(sentlyplus-core|axios)$', message: 'Use sentlyplus-core/hosted.' };

const PLAIN = ['errors', 'model', 'outputs'];
const BELOW_RUN = [...PLAIN, 'input', 'fields', 'resources', 'memory'];
const TO_RUN = [...BELOW_RUN, 'run'];
/** The core's folders, each with the others that it may import. */
const MAY_IMPORT = {
  errors: [],
  model: PLAIN,
  outputs: PLAIN,
  input: PLAIN,
  fields: [...PLAIN, 'input'],
  http: PLAIN,
  auth: [...PLAIN, 'http'],
  resources: [...PLAIN, 'http'],
  memory: [...PLAIN, 'resources'],
  run: BELOW_RUN,
  delivery: TO_RUN,
  'opt-outs': TO_RUN,
  triggers: TO_RUN,
  contacts: [...TO_RUN, 'opt-outs'],
  sending: [...TO_RUN, 'opt-outs', 'delivery'],
  actions: [...TO_RUN, 'opt-outs', 'contacts', 'sending'],
};

/** Data goes one way: host → adapter → task → resource → transport. */
const forbid = (files, group, ...patterns) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ group, message: 'See docs/internals/architecture.md.' }, ...patterns] },
    ],
  },
});

const named = (names) => `/^(${names.join('|')})$/`;
const OUTCOME = named(['status', 'reason', 'reasonCode', 'warning', 'warningCodes']);

/** What only one file may do, with the files that are that one. */
const ONE_PLACE = [
  {
    message: 'Only the ledger writes a result. Use its mark, hold, fail or warn.',
    selectors: [
      `AssignmentExpression > MemberExpression.left[property.name=${OUTCOME}]`,
      `CallExpression[callee.object.name='Object'][callee.property.name='assign'] > ObjectExpression > Property[key.name=${named(['status', 'reason', 'warning', 'warningCodes'])}]`,
    ],
    // An error sets its own code.
    files: ['shared/run/ledger.ts', 'shared/errors/index.ts'],
  },
  {
    message: "Only the policy knows a release's rules. Add a line to its table, and ask it.",
    selectors: [
      `Identifier[name=${named(['strictChecks', 'refusesTooManyKeys', 'rulesVersion', 'typeVersion'])}]`,
    ],
    // The others declare the fields, and say which version a node has.
    files: ['shared/run/policy.ts', 'shared/fields/common.ts', 'nodes/SentlyPlus/versions.ts'],
  },
];

const restrictSyntax = (files, rules) => ({
  files,
  rules: {
    'no-restricted-syntax': [
      'error',
      ...rules.flatMap(({ message, selectors }) =>
        selectors.map((selector) => ({ selector, message })),
      ),
    ],
  },
});

export default defineConfig(
  globalIgnores(['**/dist/', 'zapier/build/', '.local/', 'runtime/']),
  { files: ['**/*.{ts,js,mjs}'], extends: [js.configs.recommended] },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  { files: ['sandbox/page/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.recommended],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
    },
  },

  restrictSyntax(['{shared,nodes,zapier}/**/*.ts'], ONE_PLACE),
  ...ONE_PLACE.map((own) =>
    restrictSyntax(
      own.files,
      ONE_PLACE.filter((rule) => rule !== own),
    ),
  ),

  forbid(['shared/**'], OUTSIDE_CORE),
  ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
    const others = Object.keys(MAY_IMPORT).filter((name) => ![folder, ...allowed].includes(name));
    return forbid([`shared/${folder}/**`], OUTSIDE_CORE, {
      regex: `^(\\.\\./)+(${[...others, 'client', 'hosted', 'index'].join('|')})(/|$)`,
      message: `${folder}/ may import ${allowed.join(', ') || 'no other folder'}.`,
    });
  }),
  // n8n's rules allow no package imports, so its nodes name the same entry by its path.
  forbid(['nodes/**', 'credentials/**'], [...ZAPIER, ...SANDBOX], {
    regex: '/shared(?!/hosted$)',
    message: 'Use shared/hosted.',
  }),
  forbid(['zapier/**'], [...N8N, ...SANDBOX, ...CORE_FILES], STAND_ALONE),
  forbid(['sandbox/**'], [...N8N, ...ZAPIER, ...CORE_FILES, 'sentlyplus-core']),

  // n8n's newest rules. npm run scan adds those of its scanner.
  {
    files: ['package.json', 'nodes/**/*.ts', 'credentials/**/*.ts'],
    extends: [n8nCommunityNodesPlugin.configs.recommended],
  },
  { files: ['package.json'], languageOptions: { parser: tseslint.parser } },
);
