export { type Client, type ClientOptions, createClient, createTokenSource } from './client';
export * from './hosted';
