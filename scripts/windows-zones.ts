// Writes the table of Windows' zone names from Unicode's cldr-core. Run it after updating that package.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

interface WindowsZones {
  supplemental: {
    version: { _cldrVersion: string };
    windowsZones: {
      mapTimezones: { mapZone: { _other: string; _type: string; _territory: string } }[];
    };
  };
}

const SOURCE = require.resolve('cldr-core/supplemental/windowsZones.json');
const TABLE = join(__dirname, '../shared/input/send-time/windows-zone-table.ts');
/** CLDR's code for the whole world, under which each name has its main zone. */
const WORLD = '001';

const cldr = JSON.parse(readFileSync(SOURCE, 'utf8')) as WindowsZones;
const { version, windowsZones } = cldr.supplemental;
const rows = windowsZones.mapTimezones
  .map(({ mapZone }) => mapZone)
  // Names such as "UTC-11" are read as offsets.
  .filter(({ _territory, _other }) => _territory === WORLD && !_other.startsWith('UTC'))
  .map(({ _other, _type }) => `  '${_other}': '${_type}',`);

writeFileSync(
  TABLE,
  `// Written by \`npm run zones\` from Unicode CLDR ${version._cldrVersion}. Do not edit.
// The data is © Unicode, Inc., under the Unicode License v3: https://www.unicode.org/license.txt

export const WINDOWS_ZONES: Record<string, string> = {
${rows.join('\n')}
};
`,
);
