name: Test and publish

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      # The test recordings are not in the repository. With CI unset, the tests that need them skip.
      - run: env -u CI make test MARKERS=""

  build:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: make book REPOSITORY="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - uses: actions/upload-artifact@v7
        with:
          name: launch
          path: _build/launch
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  # The Binder and Colab buttons open this branch. A run replaces it only if a run made it.
  launch:
    if: github.event_name == 'push'
    needs: [test, build]
    runs-on: ubuntu-latest
    concurrency: launch
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - run: git switch --orphan launch
      - uses: actions/download-artifact@v8
        with:
          name: launch
      - name: Push the branch
        run: |
          bot="github-actions[bot]@users.noreply.github.com"
          subject="Notebooks for Binder and Colab"
          branches=$(git ls-remote origin refs/heads/launch)
          old=""
          if [ -n "$branches" ]; then
            git fetch --quiet origin refs/heads/launch
            old=$(git rev-parse FETCH_HEAD)
            if [ "$(git log --format='%ae %ce %s' "$old")" != "$bot $bot $subject" ]; then
              echo "The branch launch has commits that this workflow did not make. Rename it." >&2
              exit 1
            fi
          fi
          git add --all
          git -c user.name="github-actions[bot]" -c user.email="$bot" commit --message "$subject"
          git push --force-with-lease="launch:$old" origin launch

  publish:
    if: github.event_name == 'push'
    needs: [test, build]
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
