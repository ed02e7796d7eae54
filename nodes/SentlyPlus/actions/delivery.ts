import { fields, getDeliveries } from '../../../shared/hosted';
import { operation } from '../operation';

export const getDelivery = operation({
  name: 'Get Delivery',
  value: 'getDelivery',
  action: 'Get the delivery of an SMS',
  description: "Find out whether a person's text arrived. It needs no Callback URL.",
  form: fields.deliveryForm,
  execute: getDeliveries,
});
