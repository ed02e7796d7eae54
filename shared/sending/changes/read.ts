import { refusingAs, toError } from '../../errors';
import type { Finding, OnDoubt } from '../../errors/findings';
import { changeFields as form } from '../../fields/changes';
import { withoutGaps } from '../../input/gaps';
import { readTime } from '../../input/send-time/read-time';
import { readState, stateKey } from '../../input/state';
import {
  EMPTY_MAPPING,
  expectEvaluated,
  ifReadable,
  isBlank,
  onlyValue,
  show,
  whyBroken,
} from '../../input/values';
import type { Remembering } from '../../memory';
import { digest } from '../../memory/identity';
import { NONE } from '../../run/ledger';
import { oldZoneDoubt } from '../../model/old-zone-data';
import type { Run } from '../../run/run';
import { eventTimeText, readEvent } from '../event';
import { readLimitAndSharing } from '../remembering';
import { heedsOptOuts } from '../safeguards/said-no';
import { withPurpose } from '../settings';
import { hasTags } from '../tags';
import type { Change, ChangeResult, ChangeRow } from './change';

/** The row with its purpose's starting values. */
export function withStartingValues(run: Run, row: ChangeRow): ChangeRow {
  const repeatEvery = isBlank(row.repeatEvery) ? undefined : row.repeatEvery;
  return withPurpose(run, { ...row, repeatEvery }, 'change');
}

export function readAbout(row: ChangeRow): string {
  expectEvaluated([row.about]);
  return form.about.read(row);
}

/** Where the row's states are kept. */
export function readPlace(run: Run, row: ChangeRow): Remembering {
  expectEvaluated([row.rememberIn, row.shareWithAllSteps]);
  return { listId: form.rememberIn.read(row), isShared: readLimitAndSharing(row, run).isShared };
}

/** Undefined leaves it to the words. A monitor that gives no state has something to tell, too. */
function readOwnState({ state }: ChangeRow, onDoubt: OnDoubt): string | undefined {
  if (isBlank(state)) return undefined;
  const { label: field } = form.state;
  const text = onlyValue(state) === EMPTY_MAPPING ? '' : readState(state, field);
  const broken = whyBroken(text);
  const message = broken
    ? `${show(text)} ${broken}`
    : 'the mapped field is empty. Check the field that is mapped to it.';
  const warning = (): string => `${field}: ${message} It counts as a state of its own.`;
  if (broken || !text) onDoubt({ check: 'bad_value.brokenState', field, message, warning });
  return text;
}

/** A booking that moves is news, though its message has the same tags. */
function stateOfWords(run: Run, row: ChangeRow): string {
  const words = refusingAs('bad_message', () =>
    readState(withoutGaps(row.message), form.message.label),
  );
  const event = hasTags(words) && ifReadable(() => readEvent(row, run));
  return event ? `${words} ${eventTimeText(event)}` : words;
}

/** A time that can't be read is no reason to hold news back. */
function readChangedAt(run: Run, row: ChangeRow, warnings: Finding[]): number | undefined {
  if (isBlank(row.changedAt)) return undefined;
  const { now, timeZone, howToSetZone } = run;
  const { label } = form.changedAt;
  const soWarn = (message: string): undefined =>
    void warnings.push({
      code: 'bad_time',
      message: `${message} The row is treated as having no ${label}.`,
    });
  try {
    expectEvaluated([row.changedAt]);
    const settings = { timeZone, howToSetZone, dateOrder: row.dateOrder };
    const time = readTime(onlyValue(row.changedAt), label, settings);
    if ('instant' in time && time.oldZone)
      run.policy.for(row).weighing((one) => warnings.push(one))(
        oldZoneDoubt(label, time.oldZone.zone),
      );
    // A time that is still to come would outrank every real change until then.
    if ('instant' in time) return Math.min(time.instant, now);
    return soWarn(`${label}: ${show(row.changedAt)} has no time of day. Map a date with its time.`);
  } catch (error) {
    return soWarn(toError(error).message);
  }
}

const NO_STATE: Finding = {
  code: 'bad_value',
  message: 'State is empty, so Normal State is compared with the whole Message. Fill in State.',
};

/** Fills in the result's `state`. It throws if the state can't be told. */
export function readChange(run: Run, row: ChangeRow, result: ChangeResult): Change {
  const warnings: Finding[] = [];
  const policy = run.policy.for(row);
  const onDoubt = policy.weighing((finding) => warnings.push(finding));
  expectEvaluated([row.state, row.normalState, row.repeatEvery]);
  const own = readOwnState(row, onDoubt);
  result.state = own ?? null;
  if (own === undefined) expectEvaluated([row.message]);
  const key = stateKey(own ?? stateOfWords(run, row));
  const normal = form.normalState.read(row);
  const isNormal = normal?.includes(key) ?? false;
  if (normal && own === undefined && !isNormal) warnings.push(NO_STATE);
  const changedAt = readChangedAt(run, row, warnings);
  const about = result.about ?? '';
  return {
    phoneNumber: result.phoneNumber ?? '',
    about,
    identities: NONE,
    times: NONE,
    state: digest(`${about}\n${key}`).slice(0, 8),
    isNormal,
    repeatMs: form.repeatEvery.read(row) ?? Infinity,
    asOf: changedAt ?? run.execution?.beganAt ?? run.now,
    isDated: changedAt !== undefined,
    isRetry: run.execution?.isRetry === true,
    tellsInDoubt: policy.has('tellsInDoubt'),
    skipsOptedOut: heedsOptOuts(row),
    warnings,
  };
}
