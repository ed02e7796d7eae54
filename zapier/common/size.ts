const MB = 1_000_000;

/** The most that Zapier takes from a step, and from a reply to one of its requests. */
export const ZAPIER_BYTES = 20 * MB;

export const bytesOf = (output: unknown): number => Buffer.byteLength(JSON.stringify(output) ?? '');

export const megabytes = (bytes: number): string => `${Math.ceil(bytes / MB)} MB`;
