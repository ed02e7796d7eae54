import { randomUUID } from 'node:crypto';
import { InputError } from '../errors';
import type { Code } from '../errors/findings';
import { customIdKey, plainId } from '../input/custom-id';
import { countryOfNumber, isLandline, mayBeMobileNumber } from '../input/phone';
import { type Column, mobileColumn, needsValue } from '../model/column';
import { phoneKey } from '../model/keys';
import type { CellValue } from '../outputs/shape';
import { warn } from '../run/ledger';
import type { Policy } from '../run/policy';
import { ConsentCheck } from './consent-check';
import type { ContactBook } from './contact-book';
import {
  describe,
  type Draft,
  type Entry,
  holds,
  storedValue,
  type SyncLedger,
  type SyncMode,
  type SyncResult,
} from './draft';
import { unusedIdWarning } from './record/unused-id';
import { isMereWord, type Survey } from './survey';
import type { SyncNoes } from './sync-noes';
import { Withdrawals } from './withdrawals';

interface PlanOptions {
  mode: SyncMode;
  dryRun?: boolean;
  policy: Policy;
  ledger: SyncLedger;
  hasOtherLists: boolean;
  noes: SyncNoes;
}

/** Applies one list's rows to its contacts in memory, so that repeated rows end as one contact. */
export class SyncPlan {
  /** The contacts that rows add, change or confirm. */
  readonly drafts: Draft[] = [];
  readonly withdrawals: Withdrawals;
  private readonly consent: ConsentCheck;
  private readonly mobile: string;

  constructor(
    private readonly options: PlanOptions,
    private readonly columns: Column[],
    readonly book: ContactBook,
    private readonly survey: Survey,
  ) {
    this.mobile = mobileColumn(columns).name;
    this.withdrawals = new Withdrawals(survey, book, options.ledger.results.length);
    this.consent = new ConsentCheck(survey, book, options.ledger, this.withdrawals, options.noes);
  }

  /** Throws, with the contacts unchanged, when the row has to be rejected. */
  apply(entry: Entry): void {
    const { values, result } = entry;
    const { noes } = this.options;
    const person = this.survey.respondentOf(entry);
    if (!this.isAnothersNumber(entry)) noes.follow(person);
    if (this.consent.skips(entry)) return;
    if (this.consent.givesYes(entry)) noes.sayYes(person);
    const phoneNumber = this.numberToSave(entry);
    this.expectOnePerson(entry, phoneNumber);
    const match = this.book.match(values.customId, phoneNumber, result);
    if (match?.stored && this.options.mode === 'create') {
      throw new InputError(
        'Contact',
        `${describe(match)} is already in the list. Use Create or Update to change it.`,
        'already_exists',
      );
    }
    // Whatever is in doubt about the row, its ID is about to get this number.
    if (person.phoneNumber !== phoneNumber || person.customId !== values.customId)
      noes.follow({ ...person, customId: values.customId, phoneNumber, stored: match?.stored });
    const why = !match && phoneNumber && noes.whyNotToAdd(phoneNumber);
    if (why && this.options.mode !== 'update') {
      if (this.consent.givesYes(entry)) noes.keepOut(person);
      const message = `Do Not Text: ${why.message}, so they were not added.${noes.wayIn(phoneNumber)}`;
      return this.options.ledger.mark(result, 'skipped', { ...why, message });
    }
    const draft = match ?? this.create(entry);
    for (const [name, why] of values.broken ?? [])
      warn(result, 'value_kept', `${name} was ${match ? 'kept as it is' : 'left empty'}: ${why}`);

    if (values.noId)
      warn(
        result,
        'bad_value',
        `The Custom ID "${values.noId}" stands for no ID, so the number alone tells who this is.`,
      );
    if (values.unusedId) warn(result, 'bad_value', unusedIdWarning(values.unusedId));

    const { cells } = values;
    if (this.options.hasOtherLists) draft.given = { ...draft.given, ...cells };
    this.change(draft, phoneNumber ? { [this.mobile]: phoneNumber, ...cells } : cells, result);
    if (phoneNumber && phoneNumber !== draft.phoneNumber) this.book.renumber(draft, phoneNumber);
    const change = result.changedFields.length > 0 ? 'updated' : 'unchanged';
    this.options.ledger.mark(result, match ? change : 'created');
    result.customId = draft.customId;
    result.phoneNumber = draft.phoneNumber;
    result.isUnsubscribed = draft.stored?.isUnsubscribed ?? false;
    this.note(draft, result);
  }

  /** Call it after the last row. */
  finish(): void {
    const { noes } = this.options;
    for (const [person, stops] of this.withdrawals.noes((one) => noes.isKeptOut(one)))
      noes.sayNo(person, stops);
  }

  /** A row that gives this contact's consent, even if it was not saved. */
  consentFor(contact: Draft): SyncResult | undefined {
    return contact.results[0] ?? this.survey.consentingRows.get(customIdKey(contact.customId));
  }

  private isAnothersNumber({ values: { customId, number } }: Entry): boolean {
    const [known, holder] = [
      this.book.withId(customId),
      this.book.withNumber(number.phone?.number),
    ];
    return !!holder && holder !== known && (!!known || this.book.isSomeoneElse(holder));
  }

  /** An ID that several people share must not give one of them another's number. */
  private expectOnePerson({ values, result }: Entry, phoneNumber?: string): void {
    const { customId } = values;
    if (!customId) return;
    const shared = this.survey.numbersSharing(customId);
    if (shared) {
      throw new InputError(
        'Custom ID',
        `rows give "${customId}" to different people (${shared.slice(0, 5).join(', ')}). Give each an ID of their own, or none.`,
        'shared_id',
      );
    }
    const known = phoneNumber === undefined ? undefined : this.book.withId(customId);
    if (!known || known === this.book.withNumber(phoneNumber)) return;
    if (!this.book.hasOtherName(known, values)) return;
    const doubt = 'so this may be someone else. Give each person an ID of their own';
    if (!isMereWord(customId))
      return warn(
        result,
        'shared_id',
        `This changes both the name and the number of ${describe(known)}, ${doubt}.`,
      );
    throw new InputError(
      'Custom ID',
      `contact ${describe(known)} has another name and another number, ${doubt}, or change the name and the number in separate runs.`,
      'shared_id',
    );
  }

  /** A contact that is known by its ID keeps its number, unless the row has one that is as good. */
  private numberToSave({ values, result }: Entry): string | undefined {
    const { phone, problem, isSecondBest, warning } = values.number;
    const known = this.book.withId(values.customId);
    const kept = (why: string, code: Code = 'value_kept'): undefined =>
      void warn(result, code, `The stored number was kept${why}`);
    if (warning) warn(result, 'bad_number', warning);
    if (phone?.warning) warn(result, 'bad_number', phone.warning);
    if (known && problem) kept(`. ${problem.message}`);
    if (known && values.unusedNumbers) kept(`. ${values.unusedNumbers}`);
    if (!phone || (known && phoneKey(known.phoneNumber) === phoneKey(phone.number)))
      return phone?.number;

    let doubt =
      isSecondBest &&
      `is from "${values.phoneField}", which may not be their own mobile. To use it, set Phone Number Field to that field`;
    if (phone.warning && known && countryOfNumber(known.phoneNumber) !== phone.country)
      doubt = `may lack its country code; if it is right, set Default Country to ${phone.country}`;
    if (isLandline(phone) && (!known || mayBeMobileNumber(known.phoneNumber)))
      doubt = 'is a landline, which may not receive texts';
    const why = known && this.options.noes.whyNotToMove(known, phone.number);
    if (why) return kept(`: ${why.message}, and is on the Do Not Text list.`, why.code);
    if (known && doubt) return kept(`: ${phone.number} ${doubt}.`);
    if (doubt && isLandline(phone)) warn(result, 'not_mobile', `${phone.number} ${doubt}.`);
    return phone.number;
  }

  private change(draft: Draft, given: Draft['cells'], result: SyncResult): void {
    const current = (name: string): CellValue | undefined =>
      Object.hasOwn(draft.cells, name) ? draft.cells[name] : storedValue(draft, name);
    const changes = Object.entries(given).filter((cell) => !holds(draft, cell, current(cell[0])));
    if (changes.length === 0) return;
    result.changedFields = changes.map(([name]) => name);
    if (this.options.dryRun)
      result.changes = changes.map(([field, to]) => ({ field, from: current(field) ?? null, to }));
    draft.cells = Object.fromEntries([...Object.entries(draft.cells), ...changes]);
  }

  private create({ values, result }: Entry): Draft {
    const { customId, number, cells, broken, whyNoNumber, consentDoubt } = values;
    const phoneNumber = number.phone?.number;
    if (this.options.mode === 'update' && (customId ?? phoneNumber)) {
      throw new InputError(
        'Contact',
        `"${customId ?? phoneNumber}" is not in the list. Check it, or use Create or Update.`,
        'not_found',
      );
    }
    if (!phoneNumber) {
      const lead = customId
        ? `this is empty for the ID "${customId}", which is not in the list yet, and a new contact needs a number`
        : 'this is empty';
      const fix = 'Fill it in, or map the field that holds the mobile number.';
      throw (
        number.problem ??
        new InputError(this.mobile, whyNoNumber?.() ?? `${lead}. ${fix}`, 'bad_number')
      );
    }
    if (consentDoubt && this.options.policy.refuses('no_consent.unclear'))
      throw new InputError('Consent Field', consentDoubt, 'no_consent');
    const missing = this.columns.find(
      (one) => needsValue(one) && one.name !== this.mobile && !Object.hasOwn(cells, one.name),
    );
    if (missing) {
      const problem = 'this column is required for a new contact. Give a value.';
      throw new InputError(missing.name, broken?.get(missing.name) ?? problem);
    }
    if (consentDoubt) warn(result, 'no_consent', consentDoubt);
    // An ID of our own lets us ask afterwards whether this very contact was saved.
    return this.book.add(customId ? plainId(customId) : randomUUID(), phoneNumber);
  }

  private note(draft: Draft, result: SyncResult): void {
    // A push onto an empty array makes V8 reserve 17 places, which adds up in a long list.
    if (draft.results.length > 0) draft.results.push(result);
    else this.drafts.push(Object.assign(draft, { results: [result] }));
  }
}
