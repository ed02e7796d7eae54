# n8n verifies only packages that were published from GitHub Actions with provenance.
name: Publish

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: check
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    permissions:
      contents: read
      # npm takes this job's identity as its sign-in, and signs the provenance statement with it.
      id-token: write
    strategy:
      # One job for each package, so that a failed one can be run again alone.
      fail-fast: false
      matrix:
        folder: ['.', shared]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          # Its npm is new enough for trusted publishing.
          node-version: 24
          registry-url: https://registry.npmjs.org
      - name: Check that the tag is the package's version
        working-directory: ${{ matrix.folder }}
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm ci
      # It needs no token, as this file is each package's trusted publisher: see docs/internals/releasing.md.
      - run: npm publish --provenance --access public
        working-directory: ${{ matrix.folder }}
