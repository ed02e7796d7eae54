// Data reaches the page through textContent only, so nothing in it can become markup.

const TONES = {
  delivered: 'good',
  completed: 'good',
  failed: 'bad',
  'failed: too few credits': 'bad',
  cancelled: 'bad',
  'opted out': 'bad',
};
/** More credits than anyone uses up by hand. */
const PLENTY = 1e6;
const problem = document.querySelector('#problem');
let shown;

function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

async function post(path, body) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(path, { method: 'POST', headers, body: JSON.stringify(body) });
  problem.textContent = response.ok ? '' : 'That is no longer possible.';
}

function cell(value, column) {
  const text = column.endsWith('Time') ? new Date(value).toLocaleString() : (value ?? '');
  const made = element('td', { textContent: text });
  made.dataset.column = column;
  if (String(text).length > 24) made.className = 'words';
  if (column === 'Status' && Object.hasOwn(TONES, text)) made.dataset.tone = TONES[text];
  return made;
}

function row({ cells, buttons = [] }, columns) {
  const pressable = buttons.map(({ label, ...click }) =>
    element('button', { textContent: label, onclick: () => post('click', click) }),
  );
  return element(
    'tr',
    {},
    ...cells.map((value, index) => cell(value, columns[index])),
    element('td', { className: 'buttons' }, ...pressable),
  );
}

const anchorOf = (title) => encodeURIComponent(title.replaceAll(' ', '_'));

const link = ({ title }) => element('a', { href: `#${anchorOf(title)}`, textContent: title });

function section({ title, columns, rows, total }) {
  const count = total > rows.length ? `the newest ${rows.length} of ${total}` : total;
  const head = element(
    'tr',
    {},
    ...[...columns, ''].map((textContent) => element('th', { textContent })),
  );
  const body = element('tbody', {}, ...rows.map((one) => row(one, columns)));
  return element(
    'section',
    { ariaLabel: title, id: anchorOf(title) },
    element(
      'h2',
      { textContent: `${title} ` },
      element('small', { textContent: count }),
      element('a', { href: '#top', textContent: 'Back to top' }),
    ),
    total > 0
      ? element('table', {}, element('thead', {}, head), body)
      : element('p', { className: 'empty', textContent: 'None yet.' }),
  );
}

function show({ tables, credits, testNumbers: { fails, unsubscribes, rejected, switchedOff } }) {
  problem.textContent = '';
  const left = document.querySelector('#credits output');
  left.textContent = credits > PLENTY ? 'plenty' : `${credits || 'none'} left`;
  left.dataset.tone = credits > PLENTY ? 'good' : 'bad';
  document.querySelector('#test-numbers').textContent =
    `Texts to ${fails} fail, ${unsubscribes} opts out, ${switchedOff} is switched off, and ${rejected} is refused.`;
  document.querySelector('nav').replaceChildren(...tables.map(link));
  document.querySelector('main').replaceChildren(...tables.map(section));
}

async function refresh() {
  try {
    const body = await (await fetch('overview')).text();
    if (body !== shown) show(JSON.parse((shown = body)));
  } catch {
    shown = undefined;
    problem.textContent = 'The sandbox is not running.';
  }
  setTimeout(refresh, 500);
}

for (const button of document.querySelectorAll('#credits button'))
  button.onclick = () => post('control', { settings: { credits: Number(button.value) } });
refresh();
