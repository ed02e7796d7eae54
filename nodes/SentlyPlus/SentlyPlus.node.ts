import {
  type IExecuteFunctions,
  type INodeExecutionData,
  type INodeType,
  type INodeTypeDescription,
  NodeConnectionTypes,
} from 'n8n-workflow';
import { listSearch } from '../common/dropdowns';
import { builderHint } from '../common/property';
import { outputs, properties } from './actions';
import { getContactFields } from './actions/contact-fields';
import { route } from './router';
import { NEWEST_VERSION, VERSION_GROUPS } from './versions';

export class SentlyPlus implements INodeType {
  description: INodeTypeDescription = {
    displayName: 'SentlyPlus',
    name: 'sentlyPlus',
    icon: {
      light: 'file:../../icons/sentlyplus.svg',
      dark: 'file:../../icons/sentlyplus.dark.svg',
    },
    group: ['output'],
    version: VERSION_GROUPS.flat(),
    defaultVersion: NEWEST_VERSION,
    // A published workflow shows no banner, so the canvas has to say that a step sends nothing.
    subtitle:
      '={{ $parameter["options"]?.dryRun === true ? "Preview Only" : $parameter["operation"] + ": " + $parameter["resource"] }}',
    description: 'Send SMS, and manage contacts, lists and campaigns in SentlyPlus',
    builderHint: builderHint(
      'Set Purpose on every send: "offer" for marketing, "notice" for a person\'s own order, booking or code, and "alert" for staff. It sets the safeguards.',
      'Pass all items to one SMS > Send: it batches them and skips repeats, so it needs no loop and no Remove Duplicates node.',
      'For a monitor that polls, or an order or booking whose status changes, use SMS > Send on Change with About and State. It texts only when the state differs from the last one told, so it needs no If and no stored status.',
      'For reminders, put a Schedule Trigger and all upcoming bookings before SMS > Send Reminders, with no Wait, If or date arithmetic. It texts each booking once, and its outputs are Sent and Not Sent.',
      'For texts after a date, such as a review request, an unpaid invoice, a welcome series or a birthday, use SMS > Send Follow-Ups in the same way. Map what ends the series into Stop When.',
      "Set the workflow's time zone. Set Default Country for numbers without a country code, and never reformat a number in code.",
      'The status "sent" only means accepted: for a fallback, set Wait for Delivery and filter on "delivery".',
      'Every run really sends, so try the option Preview Only first.',
    ),
    defaults: { name: 'SentlyPlus' },
    usableAsTool: true,
    inputs: [NodeConnectionTypes.Main],
    outputs,
    credentials: [{ name: 'sentlyPlusApi', required: true }],
    properties,
  };

  methods = { listSearch, resourceMapping: { getContactFields } };

  async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
    return route(this);
  }
}
