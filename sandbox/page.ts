import { TEST_NUMBERS } from './settings';

/** Texts reach the page through textContent only, so nothing in them can become markup. */
export const HOME_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>SentlyPlus sandbox</title>
<style>
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
  body { max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
  table { width: 100%; border-collapse: collapse; }
  th, td { padding: .5rem .75rem .5rem 0; text-align: left; vertical-align: top; border-bottom: 1px solid #8884; }
  td:nth-child(4) { white-space: pre-wrap; overflow-wrap: anywhere; width: 50%; }
  .delivered td:last-child { color: #1a9150; }
  .failed td:last-child { color: #d63b3b; }
</style>
<h1>SentlyPlus sandbox</h1>
<p>A stand-in for the service, on this machine. No text here reaches a phone or costs money.
Texts to <code>${TEST_NUMBERS.fails}</code> fail, <code>${TEST_NUMBERS.unsubscribes}</code> unsubscribes,
and <code>${TEST_NUMBERS.rejected}</code> is refused.</p>
<p id="summary" role="status"></p>
<table>
  <thead><tr><th>Time<th>From<th>To<th>Text<th>Job<th>Status</thead>
  <tbody></tbody>
</table>
<script>
  const summary = document.querySelector('#summary');
  let shown;

  function toRow({ sendAt, from, to, message, jobId, status }) {
    const row = document.createElement('tr');
    row.className = status;
    for (const value of [new Date(sendAt).toLocaleString(), from, to, message, jobId, status]) {
      row.insertCell().textContent = value;
    }
    return row;
  }

  async function refresh() {
    try {
      const body = await (await fetch('/texts')).text();
      if (body !== shown) {
        const { total, texts } = JSON.parse((shown = body));
        summary.textContent = total === 0 ? 'No texts yet.' : \`Showing the newest \${texts.length} of \${total}.\`;
        document.querySelector('tbody').replaceChildren(...texts.map(toRow));
      }
    } catch {
      shown = undefined;
      summary.textContent = 'The sandbox is not running.';
    }
    setTimeout(refresh, 500);
  }
  refresh();
</script>
</html>`;
