import { RESOURCES } from '../../nodes/SentlyPlus/actions';
import { NEWEST_VERSION } from '../../nodes/SentlyPlus/versions';

test('a field that two operations share stands in the same place in both', () => {
  const places = {};
  for (const { formIn } of RESOURCES.flatMap(({ operations }) => operations)) {
    for (const { name, type, options } of formIn(NEWEST_VERSION).properties) {
      // A filter or a new value means something else than the field of the same name.
      if (['filters', 'updateFields'].includes(name)) continue;
      for (const field of type === 'collection' ? options : [{ name }])
        (places[field.name] ??= new Set()).add(type === 'collection' ? name : 'main');
    }
  }
  expect(places.sendOnceKey).toEqual(new Set(['main']));
  expect(places.sendingHours).toEqual(new Set(['safeguards']));
  // A reminder needs its Event Time. In a single text, that only fills two tags.
  expect(Object.keys(places).filter((name) => places[name].size > 1)).toEqual(['eventTime']);
});
