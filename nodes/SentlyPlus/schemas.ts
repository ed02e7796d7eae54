import { outputs } from '../../shared/hosted';

export const SHAPES: Record<string, Record<string, outputs.Shape>> = outputs.operations;

/** Each schema by the path at which n8n looks for it, from the node's own folder. */
export function schemaFiles(versions: number | number[]): [path: string, outputs.JsonSchema][] {
  return [versions].flat().flatMap((version) => {
    const threeParts = [...String(version).split('.'), '0', '0'].slice(0, 3).join('.');
    return Object.entries(SHAPES).flatMap(([resource, operations]) =>
      Object.entries(operations).map(([operation, shape]): [string, outputs.JsonSchema] => [
        `__schema__/v${threeParts}/${resource}/${operation}.json`,
        outputs.schemaOf(shape),
      ]),
    );
  });
}
