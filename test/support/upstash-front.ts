import { connect } from 'node:net';
import { startServer } from './servers';

const TOKEN = 'AXf3-an-upstash-token=';

/** One reply in Redis's own protocol, and where it ends. Undefined while it is incomplete. */
function parse(bytes, start = 0) {
  const lineEnd = bytes.indexOf('\r\n', start);
  if (lineEnd < 0) return undefined;
  const [type, line] = [
    String.fromCharCode(bytes[start]),
    bytes.toString('utf8', start + 1, lineEnd),
  ];
  let end = lineEnd + 2;
  if (type === '-') return { error: line, end };
  if (type === '+') return { result: line, end };
  if (type === ':') return { result: Number(line), end };
  if (line === '-1') return { result: null, end };
  if (type === '$') {
    const last = end + Number(line);
    return bytes.length < last + 2
      ? undefined
      : { result: bytes.toString('utf8', end, last), end: last + 2 };
  }
  const result = [];
  while (result.length < Number(line)) {
    const item = parse(bytes, end);
    if (!item) return undefined;
    result.push(item.result);
    end = item.end;
  }
  return { result, end };
}

async function execute(port, command) {
  const socket = connect(port, '127.0.0.1');
  const words = command.map((word) => `$${Buffer.byteLength(String(word))}\r\n${word}\r\n`);
  socket.write(`*${words.length}\r\n${words.join('')}`);
  let bytes = Buffer.alloc(0);
  for await (const chunk of socket) {
    const { end, ...reply } = parse((bytes = Buffer.concat([bytes, chunk]))) ?? {};
    if (end) return reply;
  }
  throw new Error('Redis closed the connection.');
}

const toBase64 = (value) => {
  if (Array.isArray(value)) return value.map(toBase64);
  return typeof value === 'string' && value !== 'OK'
    ? Buffer.from(value).toString('base64')
    : value;
};

/** Ends a script before its next command, once it has made this many. Redis keeps what it wrote. */
const stoppedAfter = (commands, script) => `
local left, real = ${commands}, redis
local redis = { call = function(...)
  if left == 0 then error('out of time') end
  left = left - 1
  return real.call(...)
end }
${script}`;

const TIMED_OUT = { error: 'ERR Error running script: execution timed out' };

/**
 * Upstash's REST protocol, as its documentation gives it, in front of a real Redis on this port.
 * `trouble.commandsAllowed()` stands for a script's time limit, and `trouble.refusal` answers everything.
 */
export async function startUpstashFront(port) {
  const trouble = {};
  const server = await startServer(async ({ url, headers, body }, response) => {
    if (headers.authorization !== `Bearer ${TOKEN}`) {
      response.statusCode = 401;
      return { error: 'WRONGPASS invalid or missing auth token' };
    }
    async function answer(command) {
      if (trouble.refusal) return { error: trouble.refusal };
      const commands = trouble.commandsAllowed?.();
      if (commands !== undefined) command[1] = stoppedAfter(commands, command[1]);
      const { result, error } = await execute(port, command);
      if (error?.includes('out of time')) return TIMED_OUT;
      if (error) return { error };
      return { result: headers['upstash-encoding'] === 'base64' ? toBase64(result) : result };
    }
    try {
      if (url === '/pipeline') {
        const replies = [];
        for (const command of JSON.parse(body)) replies.push(await answer(command));
        return replies;
      }
      const reply = await answer(JSON.parse(body));
      if (reply.error) response.statusCode = 400;
      return reply;
    } catch (error) {
      response.statusCode = error instanceof SyntaxError ? 400 : 503;
      return { error: 'ERR failed' };
    }
  });
  return { ...server, trouble, settings: { url: server.url, token: TOKEN, protocol: 'upstash' } };
}
