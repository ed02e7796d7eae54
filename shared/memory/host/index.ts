// The memory of sent texts in n8n's database, which this folder calls the host's store. n8n gives
// each node a set of strings, called entries here. The set has no values, no times and no lookup:
// the only way to learn whether an entry is there is to add it, and see whether it was new.
//
// Read entry-set.ts first, for the calls to that set. entries.ts spells a text's entries, and
// host-memory.ts reserves and confirms texts with them. docs/internals/sending-once.md has the
// terms.

export { HostMemory } from './host-memory';
