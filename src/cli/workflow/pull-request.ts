// The scheduled run's pull request. One job runs the pages and may only read. Another may write, and runs nothing of
// the project's. All that goes from one to the other is a patch.
import { WRITTEN_LIST } from '../../files/written-list.js'
import { ACTIONS, type Step } from './steps.js'

const ARTIFACT = 'guides-update'
const LIST = { [WRITTEN_LIST]: '${{ runner.temp }}/written' }

const MAKE_PATCH = `touch "$${WRITTEN_LIST}"
git reset --quiet
while IFS= read -r -d '' file; do
  if [[ $file == "$(pwd -P)"/* && $file != */node_modules/* ]] && ! git check-ignore --quiet -- "$file"; then
    git update-index --add --remove -- "$file"
  fi
done <"$${WRITTEN_LIST}"
git diff-index --cached --patch --binary HEAD >"$RUNNER_TEMP/update.patch"
if [ -s "$RUNNER_TEMP/update.patch" ]; then echo changed=true >>"$GITHUB_OUTPUT"; fi
`

const PROPOSE = `git apply --index --whitespace=nowarn "$RUNNER_TEMP/update.patch"
git config user.name 'github-actions[bot]'
git config user.email '41898282+github-actions[bot]@users.noreply.github.com'
git commit --quiet --message "$TITLE"
git push --force origin "HEAD:refs/heads/$BRANCH"
open=$(gh pr list --head "$BRANCH" --json isCrossRepository --jq 'any(.isCrossRepository | not)')
if [ "$open" != true ]; then
  gh pr create --head "$BRANCH" --base "$GITHUB_REF_NAME" --title "$TITLE" --body "$BODY"
fi
`

/** @param job one that gets the runner ready for the command. */
export function pullRequestJobs(job: { readonly steps: readonly Step[] }, command: string): object {
  const update: Step[] = [
    // What -u cannot mend fails the other job.
    { run: `${command} -u`, env: LIST, 'continue-on-error': true },
    { name: 'Make a patch of what -u wrote', id: 'patch', 'working-directory': '.', env: LIST, run: MAKE_PATCH },
    {
      if: 'steps.patch.outputs.changed',
      uses: ACTIONS.upload,
      with: { name: ARTIFACT, path: '${{ runner.temp }}/update.patch', overwrite: true },
    },
  ]
  const propose: Step[] = [
    { uses: ACTIONS.checkout },
    { uses: ACTIONS.download, with: { name: ARTIFACT, path: '${{ runner.temp }}' } },
    {
      name: 'Open or update the pull request',
      env: {
        GH_TOKEN: '${{ github.token }}',
        BRANCH: ARTIFACT,
        TITLE: 'Update the output in the docs',
        BODY: 'The commands now print this. Check that it is right. The next scheduled run replaces this branch.',
      },
      run: PROPOSE,
    },
  ]
  return {
    update: {
      if: "github.event_name == 'schedule'",
      outputs: { changed: '${{ steps.patch.outputs.changed }}' },
      ...job,
      steps: [...job.steps, ...update],
    },
    'pull-request': {
      needs: 'update',
      if: 'needs.update.outputs.changed',
      'runs-on': 'ubuntu-latest',
      permissions: { contents: 'write', 'pull-requests': 'write' },
      steps: propose,
    },
  }
}
