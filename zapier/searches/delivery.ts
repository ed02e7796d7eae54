import { fields, getDeliveries, outputs } from 'sentlyplus-core/hosted';
import { search } from '../common/define';
import { settle } from '../common/output';

export const findDelivery = search({
  key: 'find_delivery',
  noun: 'Delivery',
  label: 'Find Delivery',
  description: "Finds out whether a person's text arrived.",
  form: fields.deliveryForm,
  sample: outputs.sampleOf(outputs.checkedDelivery),
  find: async (run, row) => settle(run, await getDeliveries(run, [row])),
  idOf: ({ jobId, phoneNumber }) => `${jobId ?? 'none'}-${phoneNumber ?? 'none'}`,
});
