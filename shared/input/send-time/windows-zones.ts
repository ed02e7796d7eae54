import { foldWord, glossary, once } from '../words';
import { WINDOWS_ZONES } from './windows-zone-table';

const zones = once(() => glossary(Object.entries(WINDOWS_ZONES)));

/** To Outlook, "Pacific Standard Time" is the clock of Los Angeles all year, summer time included. */
export const windowsZone = (name: string): string | undefined => zones().get(foldWord(name))?.[0];
