// Sixty texts of the kinds that people send from n8n. The details are invented, and the labels are model-labelled.
// `costs`: a character that has no plain twin adds a segment. `reply`: it asks for one.
// `name`: that field follows the greeting. `optional`: the builder's own condition covers those fields.

const of = (purpose, texts) =>
  texts.map(([message, data, labels]) => ({ purpose, message, data, ...labels }));

const ANA = { first_name: 'Ana' };
const NAMED = { name: 'first_name' };

// prettier-ignore
const STAFF_ALERTS = of('alert', [
  ['{{ $json.site }} is down. Status {{ $json.status }} at {{ $json.time }}.', { site: 'shop.example.com', status: 503, time: '14:02' }],
  ['🚨 Server alert: {{ $json.host }} has used {{ $json.percent }}% of its disk. Free some space before the backup tonight.', { host: 'db-2', percent: 94 }, { costs: true }],
  ['Freezer {{ $json.unit }} is at {{ $json.temp }}°C, above its limit of {{ $json.limit }}°C. Please check the door and the seal.', { unit: 'B', temp: -9.5, limit: -15 }],
  ['Frost tonight in {{ $json.city }}: {{ Math.round($json.low) }}° by dawn. Cover the seedlings and bring the pots inside.', { city: 'Orange', low: -1.2 }],
  ['Low stock – {{ $json.product }} has {{ $json.left }} left. Reorder from {{ $json.supplier }} today, or we run out by Friday.', { product: 'Oat milk 1L', left: 0, supplier: 'Hillside Foods' }],
  ['New order #{{ $json.number }}: ${{ ($json.cents / 100).toFixed(2) }} from {{ $json.customer }}', { number: 1042, cents: 8950, customer: 'Wren Hallow' }],
  ['⚠️ Build failed: {{ $json.repo }}', { repo: 'fern/site' }],
  ['Workflow "{{ $json.workflow }}" failed at {{ $json.node }}: {{ $json.error }}', { workflow: 'Nightly sync', node: 'Sheets', error: 'quota exceeded' }],
  ['Urgent ticket {{ $json.id }} from {{ $json.requester }}: {{ $json.subject }}{{ $json.vip ? " (VIP)" : "" }}', { id: 'T-881', requester: 'Ola', subject: 'No power', vip: true }, { optional: ['vip'] }],
  ['Payment failed for {{ $json.customer }}.\nAmount: {{ $json.amount }}\nReason: {{ $json.reason }}', { customer: 'Acme Pty Ltd', amount: '$420.00', reason: 'card_declined' }],
  ['📈 {{ $json.coin }} has passed your target. It is now {{ $json.price }}, up {{ $json.change }}% since yesterday morning.', { coin: 'BTC', price: '$101,200', change: 4.1 }, { costs: true }],
  ['On call: {{ $json.service }} needs you. Reply 1 to accept or 2 to pass it on.', { service: 'Checkout' }, { reply: true }],
  ['Door {{ $json["Door Name"] }} was opened after hours.', { 'Door Name': 'Loading dock' }],
  ['The certificate of {{ $json.domain }} expires in {{ $json.days }} days.', { domain: 'example.com', days: 7 }],
  ['A {{ $json.stars }}-star review came in: “{{ $json.text }}” Please ring the guest before the evening shift.', { stars: 1, text: 'Cold soup, long wait' }],
]);

// prettier-ignore
const LEADS = [
  ...of('notice', [
    ['Hi {{ $json.first_name }}, sorry we missed your call. We’ll ring you back within the hour, or book at {{ $json.link }}', { ...ANA, link: 'example.com/book' }, NAMED],
    ['Thanks {{ $json.first_name }}! We have your enquiry about {{ $json.topic }}.', { ...ANA, topic: 'solar panels' }, NAMED],
    ["Hello {{ $('Form').item.json['Your name'] }}, {{ $('Form').item.json.agent }} from Fern Realty will call you today.", { 'Your name': 'Ana Lima', agent: 'Theo' }, { name: 'Your name' }],
    ['Hey {{ $json.first_name || "there" }}, your quote for {{ $json.job }} is ready. Just reply if you have any questions.', { ...ANA, job: 'the deck' }, { optional: ['first_name'], reply: true }],
    ['{{ $json.first_name }}, we tried to reach you about your application. Call {{ $json.phone }}.', { ...ANA, phone: '02 5550 1234' }],
  ]),
  ...of('offer', [
    ['Hi {{ $json.first_name }} 👋 Still keen on {{ $json.product }}? We have a free demo this week, and a seat is waiting for you.', { ...ANA, product: 'the Pro plan' }, { ...NAMED, costs: true }],
    ["Hi {{ $json.full_name.split(' ')[0] }}, would {{ $json.day }} suit for a site visit? Reply YES and we will lock it in.", { full_name: 'Ana Lima', day: 'Thursday' }, { name: 'full_name', reply: true }],
    ['Fern Gym: Hi {{ $json.first_name }}, your free pass is {{ $json.code }}. See you soon.', { ...ANA, code: 'FIT7' }, NAMED],
  ]),
];

// prettier-ignore
const CONFIRMATIONS = of('notice', [
  ['Your code is {{ $json.code }}.', { code: '048113' }],
  ['Hi {{ $json.first_name }}, order {{ $json.order }} has shipped. Track it: {{ $json.url }}', { ...ANA, order: '#1042', url: 'https://example.com/t/9?a=1%0A' }, NAMED],
  ['✅ Booking confirmed for {{ $json.guests }} on {{ $json.date }} at {{ $json.time }}. We look forward to seeing you at Fern Cafe.', { guests: 4, date: '15 Jan', time: '7 pm' }, { costs: true }],
  ['We received ${{ Number($json.total).toFixed(2) }} for invoice {{ $json.invoice }}. Thank you.', { total: '120.5', invoice: 'INV-77' }],
  ['Dear {{ $json.first_name }},\nYour {{ $json.item }} is ready to collect.\n{{ $json.note ?? "" }}', { ...ANA, item: 'bike', note: 'Bring your ticket.' }, { ...NAMED, optional: ['note'] }],
  ['Hola {{ $json.nombre }}, su pedido {{ $json.pedido }} ya está listo.', { nombre: 'Inés', pedido: 'A-19' }, { name: 'nombre' }],
  ['您的订单 {{ $json.order }} 已发货，预计明天下午送达。请保持电话畅通，快递员到达前会与您联系。如需更改送货地址或时间，请在今晚十点前登录网站办理，感谢您的惠顾与支持。', { order: '1042' }],
  ['Your driver {{ $json.driver }} is {{ $json.minutes }} min away — look for a {{ $json.car }} outside the main entrance.', { driver: 'Sam', minutes: 5, car: 'white Corolla' }],
]);

// prettier-ignore
const DIGESTS = of('alert', [
  ['Today in {{ $json.city }}: {{ $json.summary }}, {{ $json.min }}°C to {{ $json.max }}°C. The chance of rain is {{ $json.rain }}% this afternoon.', { city: 'Hobart', summary: 'light showers', min: 9, max: 17, rain: 60 }],
  ['Daily sales\n• Orders: {{ $json.orders }}\n• Revenue: {{ $json.revenue }}\n• Refunds: {{ $json.refunds }}\n• Best seller: {{ $json.best }}', { orders: 31, revenue: '$2,180', refunds: 0, best: 'Flat white beans' }],
  ['☀️ Good morning! You have {{ $json.count }} meetings today. The first is {{ $json.first }}, so leave home in good time.', { count: 3, first: 'Budget at 9:30' }, { costs: true }],
  ["Due today: {{ $json.tasks.join(', ') }}", { tasks: ['Payroll', 'BAS'] }],
  ['Week {{ $json.week }}: {{ $json.leads }} leads, {{ $json.won }} won. Reply rate {{ $json.rate }}%.', { week: 2, leads: 40, won: 6, rate: 18 }],
  ['Top story: {{ $json.title }} {{ $json.link }}', { title: 'Rates stay on hold', link: 'https://example.com/n/1' }],
  ['📊 Ads yesterday: {{ $json.clicks }} clicks for {{ $json.spend }}. The best was {{ $json.ad }}, which made half of the sales.', { clicks: 212, spend: '$96', ad: 'Summer 2' }, { costs: true }],
  ['Backups: {{ $json.ok }} done{{ $json.failed > 0 ? ", " + $json.failed + " failed" : "" }}.', { ok: 12, failed: 1 }, { optional: ['failed'] }],
]);

// prettier-ignore
const REMINDERS = of('notice', [
  ['Hi {{ $json.first_name }}, you see {{ $json.doctor }} on {{ $json.when }}. Reply C to confirm.', { ...ANA, doctor: 'Dr Osei', when: 'Friday at 2 pm' }, { ...NAMED, reply: true }],
  ["Reminder: {{ $json.service }} is on {{ DateTime.fromISO($json.start).toFormat('d MMM') }}.", { service: 'Your haircut', start: '2027-01-15T14:00:00' }],
  ['⏰ Hi {{ $json.first_name }}! Your class {{ $json.class }} starts in an hour. Bring a towel and a bottle of water.', { ...ANA, class: 'Reformer 1' }, { ...NAMED, costs: true }],
  ["{{ $json.pet }}'s vaccination is due on {{ $json.due }}. Book on 02 5550 1234.", { pet: 'Biscuit', due: '20 January' }],
  ['Good morning {{ $json.first_name }}. Your interview is at {{ $json.time }} – join at {{ $json.link }} five minutes early, please.', { ...ANA, time: '10:00', link: 'example.com/j/4' }, NAMED],
  ['Your inspection at {{ $json.address }} is tomorrow. Please do not reply to this text.', { address: '4 Banksia St' }],
]);

// prettier-ignore
const SERIES_AND_OFFERS = of('offer', [
  ['Hi {{ $json.first_name }}, you left {{ $json.item }} in your cart 🛒 Finish your order today and delivery is free: {{ $json.url }}', { ...ANA, item: 'a linen shirt', url: 'example.com/c/8' }, { ...NAMED, costs: true }],
  ['Happy birthday {{ $json.first_name }}! 🎂 A slice of cake is on us this week. Show the code {{ $json.code }} at the counter.', { ...ANA, code: 'CAKE' }, { ...NAMED, costs: true }],
  ['It’s been {{ $json.days }} days since your last visit… come back this month and take {{ $json.discount }}% off any treatment.', { days: 90, discount: 15 }],
  ['Your plan renews on {{ $json.date }}. Add a second user for {{ $json.price }} a month. Text STOP to 0491 570 006 to opt out.', { date: '1 Feb', price: '$5' }],
  ['{{ $json.store }}: {{ $json.offer }} until Sunday. Reply STOP to opt out.', { store: 'Fern Outdoor', offer: '30% off tents' }, { reply: true }],
  ['🎉 {{ $json.event }} is back! Tickets are on sale now, and members get in first at {{ $json.url }} until Friday.', { event: 'Jazz in the Garden', url: 'example.com/jazz' }, { costs: true }],
]);

// prettier-ignore
const BOTS_AND_AGENTS = of('notice', [
  ['Thanks for your message about {{ $json.topic }}. Reply 1 for sales or 2 for support.', { topic: 'billing' }, { reply: true }],
  ['We could not find order {{ $json.order }}. Please reply with the number on your receipt.', { order: '99' }, { reply: true }],
  ['How did we do on {{ $json.day }}? Text back a number from 1 to 5.', { day: 'Monday' }, { reply: true }],
  ['{{ $json.output }}', { output: 'We open at 9 am, and we will reply to your email today.' }],
  ['{{ $json.answer }} - Fern Cafe', { answer: 'Yes, we have gluten-free bread.' }],
  ['Hello from n8n! This is test {{ $json.number }}.', { number: 1 }],
  ['Summary: {{ $json.summary }} Next step: {{ $json.next }}', { summary: 'You asked about a loan.', next: 'send two payslips.' }],
  ['Your {{ $json.document }} was signed by {{ $json.signer }}. A copy is in your email.', { document: 'lease', signer: 'Kit Moreau' }],
  ['Parcel for {{ $json.recipient }} is in locker {{ $json.locker }}. PIN: {{ $json.pin }}', { recipient: 'A. Lima', locker: 12, pin: '0071' }],
]);

export const EVERYDAY_TEXTS = [
  ...STAFF_ALERTS,
  ...LEADS,
  ...CONFIRMATIONS,
  ...DIGESTS,
  ...REMINDERS,
  ...SERIES_AND_OFFERS,
  ...BOTS_AND_AGENTS,
];

/** The complete record, and then one for each field and each way to be empty. */
export const recordsOf = ({ data }) => [
  { data },
  ...Object.keys(data).flatMap((empty) =>
    [null, undefined, '', ' '].map((value) => ({ empty, data: { ...data, [empty]: value } })),
  ),
];

/** Checks what a step made of one record. `got` is the text that the sandbox recorded for it, and `whole` that for the complete one. */
export function expectNoSilentGap(text, { empty }, result, got, whole) {
  const { purpose, message, name, optional = [], costs, reply } = text;
  const seen = { message, empty, got, ...result };
  if (!empty) {
    const warningCodes = [costs && 'extra_segments', reply && 'no_replies'].filter(Boolean);
    return expect(seen).toMatchObject({ got: expect.any(String), status: 'sent', warningCodes });
  }
  const named = expect.stringContaining(`"${empty}"`);
  if (optional.includes(empty)) {
    expect(seen).toMatchObject({ got: expect.any(String) });
    return expect(seen).not.toMatchObject({ warning: named });
  }
  if (empty === name) {
    expect(seen).toMatchObject({ got: whole.replace(/ (?:Ana(?: Lima)?|Inés)/, '') });
    return expect(result.warningCodes).not.toContain('bad_message');
  }
  if (purpose === 'alert')
    return expect(seen).toMatchObject({ got: expect.any(String), warning: named });
  // A text that is one field has no place for a gap, and is empty.
  const reason = /^\{\{[^{}]*\}\}$/.test(message) ? expect.stringMatching(/^Message: /) : named;
  expect(seen).toMatchObject({ got: undefined, status: 'rejected', reason });
}
