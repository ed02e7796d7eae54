import { outputs } from '../../shared/hosted';

/** What each operation gives, by resource. The build turns these into the editor's schemas. */
export const SHAPES: Record<string, Record<string, outputs.Shape>> = {
  sms: {
    send: outputs.sms,
    sendReminders: outputs.reminder,
    preview: outputs.smsPreview,
    getDelivery: outputs.checkedDelivery,
  },
  contact: {
    create: outputs.syncedContact,
    upsert: outputs.syncedContact,
    update: outputs.syncedContact,
    delete: outputs.deletedContact,
    findByPhone: outputs.foundContact,
    get: outputs.contact,
    getAll: outputs.contact,
  },
  campaign: {
    create: outputs.createdCampaign,
    delete: outputs.deletedCampaign,
    get: outputs.campaign,
    getAll: outputs.campaign,
    preview: outputs.campaignPreview,
    sendToList: outputs.scheduledJob,
    update: outputs.updatedCampaign,
  },
  job: {
    cancel: outputs.cancelledJob,
    get: outputs.namedJob,
    getAll: outputs.namedJob,
    getFailedMessages: outputs.failedMessage,
    schedule: outputs.scheduledJob,
  },
  list: {
    create: outputs.labelledList,
    delete: outputs.deletedList,
    get: outputs.labelledList,
    getAll: outputs.labelledList,
    rename: outputs.labelledList,
  },
  column: {
    add: outputs.listColumn,
    delete: outputs.deletedColumn,
    get: outputs.listColumn,
    getAll: outputs.listColumn,
    rename: outputs.listColumn,
  },
  sender: {
    create: outputs.sender,
    delete: outputs.deletedSender,
    get: outputs.sender,
    getAll: outputs.sender,
    rename: outputs.sender,
  },
  account: { revokeToken: outputs.revokedToken },
};

/** Each schema by the path at which n8n looks for it, from the node's own folder. */
export function schemaFiles(versions: number | number[]): [path: string, outputs.JsonSchema][] {
  return [versions].flat().flatMap((version) => {
    const threeParts = [...String(version).split('.'), '0', '0'].slice(0, 3).join('.');
    return Object.entries(SHAPES).flatMap(([resource, operations]) =>
      Object.entries(operations).map(([operation, shape]): [string, outputs.JsonSchema] => [
        `__schema__/v${threeParts}/${resource}/${operation}.json`,
        outputs.schemaOf(shape),
      ]),
    );
  });
}
