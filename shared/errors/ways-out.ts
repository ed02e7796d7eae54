// The words that tell a builder how to lift a safeguard. An AI model that calls a step as its tool
// would act on them, as by rewording a text or making up a key, so it gets the reason without them.

export const waysOut = {
  sendAnyway: ' To send anyway,',
  anotherTime: ' choose another Send At, or',
  anotherKey: ' use another key.',
  noWindow: ' set Repeat Window to 0.',
  noCap: ' set At Most Once Every to 0.',
  newExecution: ' start a new execution.',
  allowDuplicates: ' Turn on Allow Duplicates to send both.',
  allowEach: ' To send each of them, turn on Allow Duplicates.',
  renameField: " If it is someone else's name, rename that field in an earlier step.",
  raiseLimit: ', or raise the limit',
  raiseMaximum: ', or raise the maximum',
  raiseOrSplit: ' Raise the limit, or split the list.',
  raiseOrWait: ' Raise the limit, or',
  allowCountry: ', or allow its country',
  allowCountries: ', or allow their countries',
  sendWithGap: ', or set the option When a Field Is Empty to Send',
  turnOff: ', or turn this safeguard off',
  removeOptedOut: 'Turn on Remove Opted-Out Contacts to delete them first.',
  lift: ' If they want texts again, use Remove from Do Not Text.',
};

/** What a model reads in their place, if anything. */
const INSTEAD = {
  [waysOut.raiseOrWait]: ' Instead,',
  [waysOut.removeOptedOut]: 'Tell the user.',
};

export const withoutWaysOut = (text: string): string =>
  Object.values(waysOut).reduce((left, way) => left.replaceAll(way, INSTEAD[way] ?? ''), text);
