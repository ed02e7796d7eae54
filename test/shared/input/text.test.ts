import { whyBroken } from '../../../shared/input/broken-text';
import { resolveMergeTags } from '../../../shared/input/merge-tags';
import { readMessage } from '../../../shared/input/message';
import { messageWarning } from '../../../shared/input/slips';
import { Policy } from '../../../shared/run/policy';

const onDoubt = new Policy({}).weighing();

const ERRORS =
  '#N/A #REF! #DIV/0! #NAME? #NV #BEZUG! #¡VALOR! #¿NOMBRE? #N/D #DEEL/0! #Н/Д #ЗНАЧ! #SAKNAS! #HIÁNYZIK #YOK'.split(
    ' ',
  );

test.each(ERRORS)('%s is an error value, in a cell and within a text', (error) => {
  expect(whyBroken(` ${error} `)).toMatch(/sheet's error value/);
  expect(() => readMessage({ message: `Hi ${error}, your table is ready` }, onDoubt)).toThrow(
    `holds ${error}, a sheet's error value`,
  );
});

test.each([
  'undefined',
  'null',
  'undefined undefined',
  'Ann [object Object]',
  '{{ $json.name }}',
  'Invalid Date',
])('the cell %j is a failed mapping', (cell) => {
  expect(whyBroken(cell)).toMatch(/Check the mapping/);
});

test.each([
  'Null',
  'Nan',
  'Zoë',
  '#1 fan',
  '#SALE! today',
  '#NVIDIA',
  '#YOKOHAMA',
  'Unit #N/A1',
  'SÃO PAULO',
  '“IRMÃ”',
  'HYVÄ…',
  '„Viel Spaß“',
  '«\u00a0café\u00a0»',
  'PROHLÍŽÍŠ',
  'nížší',
  'Tomáš’s',
  'NESCAFÉ®',
  'Åsa',
  'Ângela',
  'Сірко',
  '«СССР»',
  '√2 × 3½',
  '王伟 🎉',
])('%j is sound, and is sent as it is', (text) => {
  expect(whyBroken(text)).toBeUndefined();
  expect(readMessage({ message: text }, onDoubt)).toBe(text);
  expect(messageWarning(text)).toBeNull();
});

const misread = (text, encoding) => new TextDecoder(encoding).decode(Buffer.from(text));

test.each([
  ['Zo\uFFFD', /Windows-1252, was read as UTF-8/],
  ...['ZoÃ«', 'JOSÃ‰', 'itâ€™s', 'Â£5', 'MichaÅ‚', 'ðŸŽ‰', 'Ð˜Ð²Ð°Ð½', 'çŽ‹'].map((text) => [
    text,
    /UTF-8 that was read as Windows-1252/,
  ]),
  ...['Nguyễn', 'محمد', '李', 'voilà'].map((text) => [
    Buffer.from(text).toString('latin1'),
    /UTF-8 that was read as/,
  ]),
  [misread('Иван', 'windows-1251'), /Windows-1251/],
  [misread('José', 'windows-1250'), /Windows-1250/],
  [misread('Zoë', 'macintosh'), /Mac Roman/],
  [Buffer.from('Ann', 'utf16le').toString('latin1'), /UTF-16/],
  ['it\u0092s', /Latin-1/],
])('%j is in the wrong encoding, which is named', (text, words) => {
  expect(whyBroken(text)).toMatch(words);
  expect(() => readMessage({ message: text }, onDoubt)).toThrow(words);
});

test.each([
  ['Hi undefined', /"undefined"/],
  ['Due on Invalid Date', /held no value/],
  ['Hi {{ $json.name }}', /placeholder/],
  ['{{ $json.text }}', /placeholder/],
  ['Hi [First Name]', /placeholder/],
  ['Fern &amp; Ash', /"&amp;".*HTML/],
  ['One<br>two', /HTML/],
  ['Hi , your table is ready', /came through empty/],
])('%j is sent unchanged, with a warning', (message, words) => {
  expect(readMessage({ message }, onDoubt)).toBe(message);
  expect(messageWarning(message)).toMatch(words);
});

const COLUMNS = [{ name: 'First Name' }, { name: 'City' }];

test.each([
  '{{First Name}}',
  '{{ first_name }}',
  '{firstName}',
  '${First Name}',
  '[First Name]',
  '<<First Name>>',
  '«First_Name»',
  '%FIRSTNAME%',
  '{{ contact.first_name | default: "you" }}',
  '{{ $json["First Name"] }}',
  '*|First Name|',
  '|*First Name*|',
])("a campaign's %s is refused, showing the merge tag", (placeholder) => {
  expect(() =>
    resolveMergeTags(`20% off! Hi ${placeholder} of *|City|*`, COLUMNS, onDoubt),
  ).toThrow(
    `Message: ${placeholder} would be sent as it is. To fill it from the list, write *|First Name|*.`,
  );
});

test("brackets that name no column stay in a campaign's text", () => {
  expect(
    resolveMergeTags('[Sale] *|first_name|**|city|* {{code}} 5% city 9% *City*', COLUMNS, onDoubt),
  ).toBe('[Sale] *|First Name|**|City|* {{code}} 5% city 9% *City*');
});
