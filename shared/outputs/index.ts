export * from './answers';
export * from './delivery';
export * from './events';
export * from './records';
export * from './reminders';
export * from './sending';
export { type JsonSchema, type Output, sampleOf, schemaOf, type Shape } from './shape';
export * from './sync';
export { operations } from './operations';
