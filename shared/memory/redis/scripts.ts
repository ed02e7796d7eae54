// Redis runs each script as one step, with nothing in between. Each is safe to run twice.
// KEYS holds the day's counters first, and then the entries of all texts in order.
// A counter is a hash of `total` and what each reservation added to it.

const HEAD = `
local ask = cjson.decode(ARGV[1])
local cursor = ask.counters
local function nextEntry()
  cursor = cursor + 1
  local stored = redis.call('GET', KEYS[cursor]) or ''
  local owner, expiry = string.match(stored, '^v1 (%S+) (%d+) ')
  if expiry and expiry ~= '0' and tonumber(expiry) <= ask.now then stored = '' end
  return KEYS[cursor], stored, owner
end
local function put(key, entry)
  if entry.ttl then redis.call('SET', key, entry.value, 'PX', entry.ttl)
  else redis.call('SET', key, entry.value) end
end
local function total(c) return tonumber(redis.call('HGET', KEYS[c], 'total') or 0) end
`;

/** Gives each counter's total, and then each entry. One that is absent or has expired is ''. */
export const LOOK = `${HEAD}
local found = {}
for c = 1, ask.counters do found[c] = total(c) end
while cursor < #KEYS do
  local _, stored = nextEntry()
  found[cursor] = stored
end
return cjson.encode(found)`;

/** Answers for each text: 'reserved', 'overLimit', or the entries that it met. */
export const RESERVE = `${HEAD}
local used, added, answers = 0, 0, {}
for c = 1, ask.counters do used = math.max(used, total(c)) end
for t, text in ipairs(ask.texts) do
  local keys, found, isHeld = {}, {}, false
  for e, place in ipairs(text.entries) do
    local entry = ask.entries[place]
    local key, stored, owner = nextEntry()
    if owner == text.owner or stored == entry.freed then stored = '' end
    keys[e], found[e] = key, stored
    isHeld = isHeld or (entry.holdsBack and stored ~= '')
  end
  local counts = ask.counters > 0 and redis.call('HEXISTS', KEYS[1], text.name) == 0
  if isHeld then answers[t] = found
  elseif counts and used + added + ask.count > ask.most then answers[t] = 'overLimit'
  else
    for e, place in ipairs(text.entries) do
      if found[e] == '' then put(keys[e], ask.entries[place]) end
    end
    if counts then
      for c = 1, ask.counters do redis.call('HSET', KEYS[c], text.name, ask.count) end
      added = added + ask.count
    end
    answers[t] = 'reserved'
  end
end
for c = 1, ask.counters do
  redis.call('HINCRBY', KEYS[c], 'total', added)
  redis.call('EXPIRE', KEYS[c], 3 * 86400)
end
return cjson.encode(answers)`;

/** Also writes entries that are missing, as after a restart that lost them. */
export const CONFIRM = `${HEAD}
for _, text in ipairs(ask.texts) do
  for _, place in ipairs(text.entries) do
    local entry = ask.entries[place]
    local key, stored, owner = nextEntry()
    if owner == text.owner or stored == '' then put(key, entry) end
  end
end
return 'true'`;

/** Deletes the texts' own entries, or puts back those that they replaced, and uncounts them. */
export const RELEASE = `${HEAD}
for _, text in ipairs(ask.texts) do
  for _, place in ipairs(text.entries) do
    local entry = ask.entries[place]
    local key, _, owner = nextEntry()
    if owner == text.owner then
      if entry.value then put(key, entry) else redis.call('DEL', key) end
    end
  end
  for c = 1, ask.counters do
    local count = redis.call('HGET', KEYS[c], text.name)
    if count then
      redis.call('HDEL', KEYS[c], text.name)
      redis.call('HINCRBY', KEYS[c], 'total', 0 - count)
    end
  end
end
return 'true'`;

// The two for last states, whose KEYS are just their entries. An absent one is ''.

export const GET_ALL = `
local values = redis.call('MGET', unpack(KEYS))
for k = 1, #KEYS do values[k] = values[k] or '' end
return cjson.encode(values)`;

/** Gives each thing's keys its value, if they are all as they were read. Answers whether they were. */
export const SWAP = `
local cursor, answers = 0, {}
for t, thing in ipairs(cjson.decode(ARGV[1])) do
  local isSame = true
  for k, was in ipairs(thing.was) do
    isSame = isSame and (redis.call('GET', KEYS[cursor + k]) or '') == was
  end
  for k = 1, isSame and #thing.was or 0 do
    if thing.value == '' then redis.call('DEL', KEYS[cursor + k])
    else redis.call('SET', KEYS[cursor + k], thing.value) end
  end
  cursor, answers[t] = cursor + #thing.was, isSame
end
return cjson.encode(answers)`;
