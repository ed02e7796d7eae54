// Sending once. docs/internals/sending-once.md gives the model. Of the stores, read redis/ first.

export type { MemoryContext } from './context';
export type { HostStore } from './host/entry-set';
export type { Execution, Remembering } from './identity';
export { ENTRIES_PER_KIND } from './list/cell';
export { inOwnPart } from './list/own-part';
export { AUTOMATIC_LIST } from './list/source';
export { Memories, type OwnMemory } from './memories';
export type { Memory, Receipt, Reservation } from './memory';
export { ProcessState, thisProcess } from './process-state';
