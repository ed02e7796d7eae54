// What the manual says of each purpose, in the oracle's own words.

const STARTS_WITH = {
  offer: {
    ...{ unsubscribeLink: true, sendingHours: '09:00-20:00' },
    ...{ repeatWindowMinutes: 1_200, mobileOnly: true },
  },
  notice: {
    ...{ unsubscribeLink: false, sendingHours: undefined },
    ...{ repeatWindowMinutes: 10, mobileOnly: true },
  },
  alert: {
    ...{ unsubscribeLink: false, sendingHours: undefined },
    ...{ repeatWindowMinutes: 0, mobileOnly: false },
  },
};

export const PURPOSES = Object.keys(STARTS_WITH);

/**
 * Leaves some of a step's settings to its purpose. `settings` then has what is to apply, and the
 * result names those that the step's rows don't give.
 */
export function leaveToPurpose(random, { operation, settings, store }) {
  if (!settings.purpose) return [];
  const isText = operation === 'send';
  const starts = { ...STARTS_WITH[settings.purpose] };
  if (!isText) starts.mobileOnly = false;
  if (operation === 'schedule') delete starts.unsubscribeLink;
  if (!store && !settings.rememberIn) starts.repeatWindowMinutes = 0;
  const left = Object.keys(starts).filter(
    (name) => settings[name] === undefined || random.chance(60),
  );
  for (const name of left) settings[name] = starts[name];
  settings.skipOptedOut = undefined;
  if (!isText || settings.replaceLookalikes) return left;
  settings.replaceLookalikes = true;
  return [...left, 'replaceLookalikes'];
}

/** Whether a no to offers stops the step's text. A no to all texts stops every one. */
export function isStoppedByLink({ purpose, skipOptedOut }, hasLink) {
  if (purpose) return purpose === 'offer' || (purpose === 'notice' && hasLink);
  return skipOptedOut === 'withLink' ? hasLink : String(skipOptedOut) === 'true';
}

/** With a purpose, a key outranks the window. */
export const windowMinutesOf = ({ settings, keys }) =>
  settings.purpose && keys !== 'none' ? 0 : settings.repeatWindowMinutes;
