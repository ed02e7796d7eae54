import { InputError } from '../errors';
import type { Row } from '../fields/define';
import { createSenderForm, renameSenderForm, type senderRef } from '../fields/records';
import { readName } from '../input/values';
import type { Sender } from '../resources/senders';
import type { Action, RowContext } from '../run/run-rows';
import { type Deleted, type Limited, readLimit } from './common';

type SenderRef = Row<typeof senderRef>;

async function readUnusedName(context: RowContext, value: unknown, field: string): Promise<string> {
  const name = readName(value, field);
  if ((await context.lookups.senders()).some((sender) => sender.name === name)) {
    throw new InputError(
      field,
      `this account already has the sender "${name}". Use it, or choose a different name.`,
      'already_exists',
    );
  }
  context.claim(field, `name ${name}`);
  return name;
}

export const createSender: Action<Row<typeof createSenderForm>, Sender> = async (
  context,
  input,
) => {
  const name = await readUnusedName(context, input.name, createSenderForm.name.label);
  return { commit: () => context.client.senders.create(name) };
};

export const getSender: Action<SenderRef, Sender> = async ({ client, lookups }, input) =>
  client.senders.get((await lookups.sender(input.sender)).senderId);

export const getSenders: Action<Limited, Sender> = async ({ lookups }, input) =>
  (await lookups.senders()).slice(0, readLimit(input));

export const renameSender: Action<Row<typeof renameSenderForm>, Sender> = async (
  context,
  input,
) => {
  const { senderId } = await context.lookups.sender(input.sender);
  const name = await readUnusedName(context, input.newName, renameSenderForm.newName.label);
  return { commit: () => context.client.senders.rename(senderId, name) };
};

export const deleteSender: Action<SenderRef, Deleted<{ senderId: string }>> = async (
  context,
  input,
) => {
  const { senderId } = await context.lookups.sender(input.sender);
  context.claim('Sender', senderId);
  return {
    async commit() {
      await context.client.senders.delete(senderId);
      return { senderId, deleted: true };
    },
  };
};
