// What a sync tells the Do Not Text list: who said no, who said yes again, and who has a new number.

import { faultOf, InputError } from '../errors';
import type { Finding } from '../errors/findings';
import { customIdKey } from '../input/custom-id';
import { idKey, isGuid, phoneKey } from '../model/keys';
import { DO_NOT_TEXT } from '../model/list-kinds';
import { DoNotTextList, listFault } from '../opt-outs/do-not-text-list';
import { type Edit, Edits } from '../opt-outs/edits';
import { numbersById } from '../opt-outs/entries';
import { whatTheyDid } from '../opt-outs/held-back';
import { hasClearedMarks, noteMark, readMarks } from '../opt-outs/marks';
import { holdsOf, inherit, type Noes, placeKey, placeOf, type Stops } from '../opt-outs/noes';
import { withOptOuts } from '../opt-outs/refresh';
import type { Contact } from '../resources/contacts';
import { warn } from '../run/ledger';
import { hasFailed } from '../run/report';
import type { Run } from '../run/run';
import type { Respondent, SyncLedger, SyncResult } from './draft';
import { isMereWord } from './survey';

/** What a row's edits come to. */
interface Outcome {
  numbers: string[];
  did?: 'added' | 'lifted';
  /** The number whose no was carried over. */
  from?: string;
}

const idOf = ({ customId }: Respondent): string =>
  customId === undefined ? '' : customIdKey(customId);

const keyOf = (person: Respondent): string => placeKey(person.listId, idOf(person));

const CARRIED = '. Carried over from ';

const numbersOf = ({ phoneNumber, stored }: Respondent): string[] => [
  ...new Set([stored?.phoneNumber ?? [], phoneNumber ?? []].flat()),
];

/** One run's edits. They are saved before any contact is changed, so that no crash can lose a no. */
export class SyncNoes {
  private readonly edits: Edits;
  /** Edits that only note whose Custom ID goes with a number. If they are lost, the next sync makes them again. */
  private readonly notes: Edits;
  private readonly noted = new Set<SyncResult>();
  private readonly outcomes = new Map<SyncResult, Outcome>();
  private readonly moves: (Respondent & { stored: Contact; phoneNumber: string })[] = [];
  private isSaved = false;
  private byId?: Map<string, string[]>;

  private constructor(
    private readonly run: Run,
    private readonly list: DoNotTextList,
  ) {
    [this.edits, this.notes] = [new Edits(run, list), new Edits(run, list)];
  }

  static async open(run: Run): Promise<SyncNoes> {
    const list = await DoNotTextList.of(run).catch(listFault);
    // Someone who is subscribed again must not wait for an offer before they can be added.
    if (await hasClearedMarks(run, list)) await readMarks(run, list).catch(listFault);
    return new SyncNoes(run, list);
  }

  /** Why a list must not be given this number, if it must not. */
  whyNotToAdd(phoneNumber: string): Finding | undefined {
    const entry = this.edits.entryOf(phoneNumber);
    if (!entry) return undefined;
    if (!entry.holdsAll && !entry.wasDeleted && this.run.policy.has('addsOptedOut'))
      return undefined;
    return { code: entry.code, message: `${phoneNumber} ${whatTheyDid(entry.holds[0])}` };
  }

  /** Says whose yes, in which list, would let this number be added. The no may be another list's or another person's. */
  wayIn(phoneNumber: string): string {
    const places = [...(this.edits.noesOf(phoneNumber)?.consents.keys() ?? [])].map(placeOf);
    const yeses = places.flatMap(({ listId, customId }) =>
      listId ? `the list ${listId} has a yes${customId && ` for "${customId}"`}` : [],
    );
    return yeses.length > 0 ? ` Sync this row again once ${yeses.join(', and ')}.` : '';
  }

  /** Whether the number gets none of these texts, once this run's edits are saved. */
  holds(phoneNumber: string, stops: Stops): boolean {
    const entry = this.edits.entryOf(phoneNumber);
    return entry !== undefined && (entry.holdsAll || stops === 'offers');
  }

  /** For someone who agreed, and is not added because of their entry. */
  keepOut(person: Respondent): void {
    if (!person.phoneNumber) return;
    this.notes.add(person.phoneNumber, ({ keptOutOf }) => keptOutOf.add(keyOf(person)));
  }

  /** Whether they would be a member, but for their entry. */
  isKeptOut(person: Respondent): boolean {
    const noes = person.phoneNumber && !this.list.isEmpty && this.edits.noesOf(person.phoneNumber);
    return !!noes && (noes.keptOutOf.has(keyOf(person)) || noes.consents.has(keyOf(person)));
  }

  /** Why a contact has to keep its stored number, if it has to. */
  whyNotToMove(
    { customId, phoneNumber }: Pick<Contact, 'customId' | 'phoneNumber'>,
    to: string,
  ): Finding | undefined {
    // The change would reach a row that was imported into the list under the contact's ID.
    if (this.list.hasId(customId)) return this.whyNotToAdd(phoneNumber);
    const isTheirs =
      this.edits.entryOf(phoneNumber) ?? this.edits.noesOf(to)?.ids.get(customIdKey(customId));
    return isTheirs ? undefined : this.whyNotToAdd(to);
  }

  /** Whether a row can change the list, even if its person is not in the list that it is synced to. */
  knows(customId?: string, phoneNumber = ''): boolean {
    return this.list.rowsOf(phoneNumber).length + this.numbersOfId(customId).length > 0;
  }

  /** A no goes with its person to a new number. */
  follow(person: Respondent): void {
    const { customId, phoneNumber, stored, result } = person;
    if (phoneNumber === undefined) return;
    const isOther = (number: string): boolean => phoneKey(number) !== phoneKey(phoneNumber);
    const moves = stored !== undefined && isOther(stored.phoneNumber);
    if (moves) this.moves.push({ ...person, stored, phoneNumber });
    if (customId === undefined || !this.knows(customId, phoneNumber)) return;
    const id = customIdKey(customId);
    const isMember = stored !== undefined && customIdKey(stored.customId) === id;
    for (const from of isMember && !moves ? [] : this.numbersOfId(customId).filter(isOther))
      if (this.edits.noesOf(from)?.ids.get(id) ?? true) this.carry(from, phoneNumber, id, result);
    if (isMember) return;

    // A second ID is likely someone who shares the number, unless the first is one that we made up.
    const ids = [...(this.edits.noesOf(phoneNumber)?.ids.keys() ?? [id])];
    if (ids.includes(id) || ids.length > 1 || !ids.every(isGuid)) return;
    this.notes.add(phoneNumber, (noes) => noes.ids.set(id, true));
    this.noted.add(result);
    // A later row of this run may give them the next number.
    this.byId?.set(id, [...this.numbersOfId(customId), phoneNumber]);
  }

  sayNo(person: Respondent, stops: Stops): void {
    const [id, key] = [idOf(person), keyOf(person)];
    for (const number of numbersOf(person)) {
      if (this.edits.noesOf(number)?.consents.get(key) === stops) continue;
      this.edit(person.result, number, 'added', ({ consents, ids }) => {
        consents.set(key, stops);
        if (id && !ids.has(id)) ids.set(id, true);
      });
    }
  }

  /** It lifts this person's no in this list, and not that of someone who shares their number. */
  sayYes(person: Respondent): void {
    if (this.list.isEmpty) return;
    const { listId, customId, stored, result } = person;
    const ownIds = ['', ...[customId ?? [], stored?.customId ?? []].flat().map(customIdKey)];
    const isOwn = (id: string): boolean => customId === undefined || ownIds.includes(id);
    const lift = (number: string, isTheirs: (id: string) => boolean): void => {
      const keysIn = (noes?: Noes): string[] =>
        [...(noes?.consents.keys() ?? [])].filter((key) => {
          const place = placeOf(key);
          return place.listId === idKey(listId) && isTheirs(place.customId);
        });
      if (keysIn(this.edits.noesOf(number)).length === 0) return;
      this.edit(result, number, 'lifted', (noes) =>
        keysIn(noes).map((key) => noes.consents.delete(key)),
      );
    };
    for (const number of numbersOf(person)) lift(number, isOwn);
    if (customId === undefined || isMereWord(customId)) return;
    for (const number of this.numbersOfId(customId))
      lift(number, (id) => id === customIdKey(customId));
  }

  /** `isInPlan` tells whether the run has seen a contact. Rows whose edits are not saved fail. */
  async save(ledger: SyncLedger, isInPlan: (contact: Contact) => boolean): Promise<void> {
    const affected = (): SyncResult[] => [
      ...new Set([...this.outcomes.keys(), ...this.moves.map(({ result }) => result)]),
    ];
    if (ledger.halted) return void ledger.leave(affected().filter((one) => !hasFailed(one)));
    try {
      await this.carryMoves(isInPlan);
      const refused = new Set([...(await this.edits.save().catch(listFault))].map(phoneKey));
      this.isSaved = refused.size === 0;
      for (const [result, outcome] of this.outcomes) {
        const number = outcome.numbers.find((one) => refused.has(phoneKey(one)));
        const problem = `SentlyPlus did not accept ${number} for the ${DO_NOT_TEXT} list. Check the number.`;
        if (number) ledger.fail([result], new InputError('Phone Number', problem, 'bad_number'));
        else this.report(result, outcome);
      }
    } catch (error) {
      ledger.fail(affected(), error);
    }
  }

  /** After the contacts, as it may take long and can wait. */
  async saveNotes(): Promise<void> {
    if (!this.isSaved) return;
    await this.notes.saveSome().catch((error: unknown) => {
      const message = `Their ID could not be noted in the ${DO_NOT_TEXT} list, so their no may not follow them to a new number. The next sync tries again. ${faultOf(error)}`;
      for (const result of this.noted) warn(result, 'not_checked', message);
    });
  }

  private report(result: SyncResult, { numbers, did, from }: Outcome): void {
    result.doNotText = did ?? null;
    const entry = this.edits.entryOf(numbers.at(-1) ?? '');
    if (!entry) return;
    const stays = `${from} stays on the ${DO_NOT_TEXT} list too. If one of them is a typing mistake, use Remove from ${DO_NOT_TEXT}.`;
    const follows = this.run.dryRun ? 'would follow' : 'follows';
    if (from)
      warn(result, entry.code, `Their no ${follows} them to ${entry.phoneNumber}. ${stays}`);
    else if (did === 'lifted' && result.reason === null)
      warn(
        result,
        entry.code,
        `This yes lifts only this list's no. ${entry.phoneNumber} also ${whatTheyDid(entry.holds[0])}, which still holds.`,
      );
  }

  private async carryMoves(isInPlan: (contact: Contact) => boolean): Promise<void> {
    if (this.moves.length === 0) return;
    const { run, edits } = this;
    // An opt-out that no step has copied yet would stay behind with the old number.
    await withOptOuts(run).catch(listFault);
    for (const { stored, phoneNumber, result } of this.moves) {
      const from = stored.phoneNumber;
      if (stored.isUnsubscribed) edits.add(from, (noes) => noteMark(noes, stored));
      if (!edits.noesOf(from)) continue;
      // A lone row is planned without the list, where a stranger may have the number.
      const holder = await run.lookups.contactByPhone(stored.listId, phoneNumber);
      if (holder && !isInPlan(holder)) continue;
      this.carry(from, phoneNumber, customIdKey(stored.customId), result);
      // The service's own mark leaves the old number with the contact.
      edits.add(from, (noes) => (noes.wasDeleted ||= [...noes.marks.values()].includes(true)));
    }
  }

  private carry(from: string, to: string, id: string, result: SyncResult): void {
    const [noes, entry] = [this.edits.noesOf(from), this.edits.entryOf(from)];
    if (!noes) return;
    const holdsBefore = this.edits.entryOf(to)?.holds.length ?? 0;
    // A record's no is its own person's, and not that of a partner who had the same number.
    for (const key of noes.consents.keys())
      if (![id, ''].includes(placeOf(key).customId)) noes.consents.delete(key);
    const [hold] = holdsOf(noes);
    const words = (hold === entry?.holds[0] && entry?.reason?.split(CARRIED)[0]) || hold?.reason;
    const why = { since: entry?.since, reason: words && `${words}${CARRIED}${from}` };
    this.edits.add(to, (own) => (inherit(own, noes), own.ids.set(id, true)), why);
    // Only the present number passes a no on, so that Remove from Do Not Text lasts.
    this.notes.add(from, ({ ids }) => ids.set(id, false));
    const isNews = (this.edits.entryOf(to)?.holds.length ?? 0) > holdsBefore;
    this.track(result, to, { ...(hold && { from }), ...(isNews && { did: 'added' }) });
  }

  private edit(result: SyncResult, number: string, did: Outcome['did'], edit: Edit): void {
    this.edits.add(number, edit);
    this.track(result, number, { did });
  }

  private track(result: SyncResult, number: string, news: Partial<Outcome>): void {
    const { numbers = [], ...earlier } = this.outcomes.get(result) ?? {};
    this.outcomes.set(result, { ...earlier, ...news, numbers: [...numbers, number] });
  }

  private numbersOfId(customId?: string): string[] {
    if (customId === undefined || this.list.isEmpty) return [];
    return (this.byId ??= numbersById(this.list)).get(customIdKey(customId)) ?? [];
  }
}
