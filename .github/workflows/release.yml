# Builds and tries the executables and packages. For a tag, it then drafts a release, which a person publishes.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  DENO_VERSION: 2.9.6

jobs:
  build:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04, packages: deb npm }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm, packages: deb }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version deno.json)"
      - name: Install libpcap and lintian
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes libpcap0.8t64 lintian
      - name: Compile
        run: deno task compile --no-fallback --target="$TARGET" --output=dist/wiredump
      - name: Try the executable
        run: sudo sh scripts/package/smoke.sh "$PWD/dist/wiredump"
      # An artifact loses its files' modes, and an archive keeps them.
      - name: Archive the executable
        run: |
          mkdir dist/release
          cp LICENSE packaging/wiredump.1 dist/
          tar -czf "dist/release/wiredump-$TARGET.tar.gz" -C dist wiredump wiredump.1 LICENSE
      - name: Build the packages, and try the Debian one
        if: matrix.packages
        env:
          PACKAGES: ${{ matrix.packages }}
        run: |
          read -ra kinds <<<"$PACKAGES"
          deno task package --output=dist/release "${kinds[@]}"
          lintian dist/release/*.deb
          sudo apt-get install --yes ./dist/release/*.deb
          sudo sh scripts/package/smoke.sh /usr/bin/wiredump
      - name: Try the npm package
        if: contains(matrix.packages, 'npm')
        run: |
          npm install --global --prefix "$RUNNER_TEMP/npm" ./dist/release/*.tgz
          sudo sh scripts/package/smoke.sh "$RUNNER_TEMP/npm/bin/wiredump"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist/release/wiredump*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - name: Draft the release, with checksums
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum wiredump* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes wiredump* SHA256SUMS
