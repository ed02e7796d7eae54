const ERROR_CELL = /^#(N\/A|NV|NAME\?|(REF|VALUE|DIV\/0|NUM|NULL|ERROR|SPILL|CALC)!)$/;

/** Why a cell's text is not what anyone wrote. It reads on from the value: `"#N/A" ${why}`. */
export function whyBroken(text: string): string | undefined {
  const cell = text.trim();
  if (ERROR_CELL.test(cell)) return "is a sheet's error value. Fix the formula in that cell.";
  if (/^(undefined|null|NaN)$/.test(cell) || cell.includes('[object Object]'))
    return 'comes from a mapped field that holds no text. Check the mapping.';
  if (/\uFFFD|Ã[\u0080-\u00BF]/.test(cell))
    return 'was read in the wrong encoding. Save and read the file as UTF-8.';
  return undefined;
}
