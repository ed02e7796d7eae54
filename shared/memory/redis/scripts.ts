// Redis runs each script with nothing in between, but Upstash stops a slow one and keeps its writes.
// So each script leaves true entries and counts after any of its commands, and a second run of it
// does only what the first left undone.
//
// KEYS holds the day's counters first, and then the entries of all texts in order.
// A counter is a hash of `total` and of what each reservation added to it.

const HEAD = `
local ask = cjson.decode(ARGV[1])
local cursor, values = ask.counters, {}
if #KEYS > cursor then
  for k, value in ipairs(redis.call('MGET', unpack(KEYS, cursor + 1))) do values[KEYS[cursor + k]] = value end
end
local function nextEntry()
  cursor = cursor + 1
  local stored = values[KEYS[cursor]] or ''
  local owner, expiry = string.match(stored, '^v1 (%S+) (%d+) ')
  if expiry and expiry ~= '0' and tonumber(expiry) <= ask.now then stored = '' end
  return KEYS[cursor], stored, owner
end
`;

/** `save` changes a counter's total and its reservations in one command, so they always agree. */
const WRITING = `${HEAD}
local function put(key, value, ttl)
  if values[key] == value then return end
  values[key] = value
  if not value then redis.call('DEL', key)
  elseif ttl then redis.call('SET', key, value, 'PX', ttl)
  else redis.call('SET', key, value) end
end
local counters, names = {}, {}
for t, text in ipairs(ask.texts) do names[t] = text.name end
for c = 1, ask.counters do
  local counts = redis.call('HMGET', KEYS[c], 'total', unpack(names))
  counters[c] = { total = tonumber(table.remove(counts, 1) or 0), counts = counts, changes = {} }
end
local function change(counter, t, count) return count - tonumber(counter.counts[t] or 0) end
local function setCount(t, count)
  for _, counter in ipairs(counters) do
    if change(counter, t, count) ~= 0 then
      counter.total = counter.total + change(counter, t, count)
      table.insert(counter.changes, names[t])
      table.insert(counter.changes, count)
    end
  end
end
local function save()
  for c, counter in ipairs(counters) do
    if #counter.changes > 0 then redis.call('HSET', KEYS[c], 'total', counter.total, unpack(counter.changes)) end
    redis.call('EXPIRE', KEYS[c], 3 * 86400)
  end
end
`;

/** Gives each counter's total, and then each entry. One that is absent or has expired is ''. */
export const LOOK = `${HEAD}
local found = {}
for c = 1, ask.counters do found[c] = redis.call('HGET', KEYS[c], 'total') or '0' end
while cursor < #KEYS do
  local _, stored = nextEntry()
  found[cursor] = stored
end
return cjson.encode(found)`;

/**
 * Answers for each text: 'reserved', 'overLimit', or the entries that it met. A text that is refused
 * gives back whatever a stopped run of this script had taken for it.
 */
export const RESERVE = `${WRITING}
local answers = {}
for t, text in ipairs(ask.texts) do
  local keys, found, isOwn, isHeld, fits = {}, {}, {}, false, true
  for e, place in ipairs(text.entries) do
    local entry = ask.entries[place]
    local key, stored, owner = nextEntry()
    isOwn[e] = owner == text.owner
    if isOwn[e] or stored == entry.freed then stored = '' end
    keys[e], found[e] = key, stored
    isHeld = isHeld or (entry.holdsBack and stored ~= '')
  end
  for _, counter in ipairs(counters) do
    local more = change(counter, t, ask.count)
    fits = fits and (more == 0 or counter.total + more <= ask.most)
  end
  answers[t] = isHeld and found or fits and 'reserved' or 'overLimit'
  local goes = answers[t] == 'reserved'
  for e, place in ipairs(text.entries) do
    local entry = ask.entries[place]
    if goes and found[e] == '' then put(keys[e], entry.value, entry.ttl)
    elseif isOwn[e] then put(keys[e], entry.freed) end
  end
  setCount(t, goes and ask.count or 0)
end
save()
return cjson.encode(answers)`;

/** Writes the texts' own entries, and those whose place is empty, as after a restart that lost them. */
export const CONFIRM = `${WRITING}
for _, text in ipairs(ask.texts) do
  for _, place in ipairs(text.entries) do
    local entry = ask.entries[place]
    local key, stored, owner = nextEntry()
    if owner == text.owner or stored == '' or stored == entry.freed then put(key, entry.value, entry.ttl) end
  end
end
return 'true'`;

/** Deletes the texts' own entries, or puts back those that they replaced, and uncounts them. */
export const RELEASE = `${WRITING}
for t, text in ipairs(ask.texts) do
  for _, place in ipairs(text.entries) do
    local entry = ask.entries[place]
    local key, _, owner = nextEntry()
    if owner == text.owner then put(key, entry.value, entry.ttl) end
  end
  setCount(t, 0)
end
save()
return 'true'`;

// The two for last states, whose KEYS are just their entries. An absent one is ''.

export const GET_ALL = `
local values = redis.call('MGET', unpack(KEYS))
for k = 1, #KEYS do values[k] = values[k] or '' end
return cjson.encode(values)`;

/** Gives each thing's keys its value in one command, if they are all as they were read. Answers whether they were. */
export const SWAP = `
local values, cursor, answers = redis.call('MGET', unpack(KEYS)), 0, {}
for t, thing in ipairs(cjson.decode(ARGV[1])) do
  local isSame, words = true, {}
  for k, was in ipairs(thing.was) do
    isSame = isSame and (values[cursor + k] or '') == was
    table.insert(words, KEYS[cursor + k])
    if thing.value ~= '' then table.insert(words, thing.value) end
  end
  if isSame then redis.call(thing.value == '' and 'DEL' or 'MSET', unpack(words)) end
  cursor, answers[t] = cursor + #thing.was, isSame
end
return cjson.encode(answers)`;

/** Upstash stops a script after about 250 ms, so no script gets more keys than this, besides its counters. */
export const MOST_KEYS = 300;
