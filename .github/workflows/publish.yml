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
      # npm signs the provenance statement with this job's identity.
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
      - run: npm publish --provenance --access public
        working-directory: ${{ matrix.folder }}
        env:
          NODE_AUTH_TOKEN: ${{ secrets.NPM_TOKEN }}
