export * from './contacts';
export * from './events';
export * from './operations';
export * from './records';
export * from './sending';
export { type JsonSchema, type Output, sampleOf, schemaOf, type Shape } from './shape';
