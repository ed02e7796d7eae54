// What the hosts need of the memory.

export type { HostStore } from './host/entry-set';
export type { Execution } from './identity';
export { ProcessState } from './process-state';
