const isZapiers = ({ path }) => /[\\/]test[\\/]zapier[\\/]/.test(path);

/**
 * Zapier's tests wait on the real clock, so they start first, and the others run meanwhile. With no
 * cache Jest would go by file size, and leave a short, slow file to run alone at the end.
 */
module.exports = class extends require('@jest/test-sequencer').default {
  sort(tests) {
    return super.sort(tests).sort((a, b) => isZapiers(b) - isZapiers(a));
  }
};
