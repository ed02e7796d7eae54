export { audienceOf, type Reader } from './audience';
export { Gate } from './gate';
export { expectNoDoubt, type GateSettings, readGateSettings } from './settings';
export { type Send, toWaves } from './types';
