import { outputs } from 'sentlyplus-core/hosted';

type Samples<Shapes extends Record<string, outputs.Shape>> = {
  [Operation in keyof Shapes]: outputs.Output<Shapes[Operation]>;
};

const samplesOf = <Shapes extends Record<string, outputs.Shape>>(shapes: Shapes): Samples<Shapes> =>
  Object.fromEntries(
    Object.entries(shapes).map(([operation, shape]) => [operation, outputs.sampleOf(shape)]),
  ) as Samples<Shapes>;

const { operations } = outputs;

export const account = samplesOf(operations.account);
export const campaign = samplesOf(operations.campaign);
export const column = samplesOf(operations.column);
export const contact = samplesOf(operations.contact);
export const job = samplesOf(operations.job);
export const list = samplesOf(operations.list);
export const sender = samplesOf(operations.sender);
export const sms = samplesOf(operations.sms);

// Only Zapier has these.
export const foundOrCreatedContact = outputs.sampleOf(outputs.foundOrCreatedContact);
export const apiReply = outputs.sampleOf(outputs.apiReply);
export const delivery = outputs.sampleOf(outputs.deliveryEvent);
